import { type AddressChange, waitingChanges } from "../../people/address-changes.ts";
import { type Context, maskEmail, pageOf, pluck } from "../../platform/index.ts";
import type { Member } from "../../staff/members.ts";
import { type Params, pageIn } from "../params.ts";

export type ChangeItem = ReturnType<typeof changeItem>;

export function changeItem({ personId, from, to, state, dueAt }: AddressChange) {
  return { personId, from: maskEmail(from), to: maskEmail(to), state, dueAt };
}

export async function addressChanges(ctx: Context, _member: Member, params: Params) {
  const page = pageIn(params);
  const waiting = (await waitingChanges(ctx, page)).map(changeItem);
  const found = pageOf(waiting, page, ({ dueAt, personId }) => ({ position: dueAt.getTime(), id: personId }));
  return { subjects: pluck(found.items, "personId"), ...found };
}
