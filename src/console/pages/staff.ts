import type { Context } from "../../platform/context.ts";
import { listStaff, type Member } from "../../staff/members.ts";
import { type Params, pageIn } from "../params.ts";

export async function staff(ctx: Context, _member: Member, params: Params) {
  return { subjects: [], ...(await listStaff(ctx, pageIn(params))) };
}
