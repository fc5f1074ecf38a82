import type { Context } from "../../platform/context.ts";
import type { Member } from "../../staff/members.ts";
import type { Params } from "../params.ts";

/** Gives only what this member may see. `subjects` are the ids under which the look-up is audited. */
export type Loader = (ctx: Context, member: Member, params: Params) => Promise<{ subjects: string[] }>;

export function subjectsOf(...ids: (string | null | undefined)[]): string[] {
  return ids.flatMap((id) => id ?? []);
}
