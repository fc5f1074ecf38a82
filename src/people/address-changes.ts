// The only writer of address_changes. Whoever starts or makes one holds its person's lock.

import type { AddressChange as Row } from "../platform/generated/client.ts";
import { addSeconds, type Context, DAY, newSecret, type PageRequest, pluck, sha256 } from "../platform/index.ts";

export const WAIT_SECONDS = 3 * DAY;
const MOST_FORMER_ADDRESSES = 20;

/** `token` is that of the link which stops it, and is kept so that the link can be mailed again. */
type Sealed = { from: string; to: string; token: string };
export type ChangeState = "waiting" | "stopped" | "made";
export type AddressChange = Omit<Row, "sealed" | "state"> & Sealed & { state: ChangeState };

function open(ctx: Context, { sealed, state, ...row }: Row): AddressChange {
  return { ...row, ...ctx.keyring.open<Sealed>(row.id, sealed), state: state as ChangeState };
}

/** The latest first. */
export async function changesOf(ctx: Context, personId: string, state: ChangeState): Promise<AddressChange[]> {
  const rows = await ctx.db.models.addressChange.findMany({ where: { personId, state }, orderBy: { dueAt: "desc" } });
  return rows.map((row) => open(ctx, row));
}

/** A person has at most one. */
export async function waitingChangeOf(ctx: Context, personId: string): Promise<AddressChange | undefined> {
  return (await changesOf(ctx, personId, "waiting"))[0];
}

/** Everyone's, the soonest first, with one more than the page holds. A cursor's id is the person's. */
export async function waitingChanges(ctx: Context, { limit, after }: PageRequest): Promise<AddressChange[]> {
  const dueAt = after && new Date(after.position);
  const later = after && { OR: [{ dueAt: { gt: dueAt } }, { dueAt, personId: { gt: after.id } }] };
  const rows = await ctx.db.models.addressChange.findMany({
    where: { state: "waiting", ...later },
    orderBy: [{ dueAt: "asc" }, { personId: "asc" }],
    take: limit + 1,
  });
  return rows.map((row) => open(ctx, row));
}

export async function changeByToken(ctx: Context, token: string): Promise<AddressChange | undefined> {
  const row = await ctx.db.models.addressChange.findUnique({ where: { id: sha256(token) } });
  return row ? open(ctx, row) : undefined;
}

export async function dueChanges(ctx: Context): Promise<Pick<Row, "id" | "personId">[]> {
  const where = { state: "waiting", dueAt: { lte: ctx.clock.now() } };
  return ctx.db.models.addressChange.findMany({ where, select: { id: true, personId: true }, take: 1000 });
}

/** Their stopped changes, and their oldest addresses, make room. */
export async function addChange(
  ctx: Context,
  { personId, credentialId, from, to }: Pick<AddressChange, "personId" | "credentialId" | "from" | "to">,
): Promise<AddressChange> {
  const oldest = pluck((await changesOf(ctx, personId, "made")).slice(MOST_FORMER_ADDRESSES - 1), "id");
  await ctx.db.models.addressChange.deleteMany({
    where: { personId, OR: [{ state: "stopped" }, { id: { in: oldest } }] },
  });
  const token = newSecret();
  const [id, dueAt] = [sha256(token), addSeconds(ctx.clock.now(), WAIT_SECONDS)];
  const data = {
    id,
    personId,
    credentialId,
    dueAt,
    state: "waiting",
    sealed: ctx.keyring.seal(id, { from, to, token }),
  };
  return open(ctx, await ctx.db.models.addressChange.create({ data }));
}

/** Starts its wait again. Undefined if it has ended. */
export async function putOffChange(ctx: Context, change: AddressChange): Promise<AddressChange | undefined> {
  const dueAt = addSeconds(ctx.clock.now(), WAIT_SECONDS);
  const where = { id: change.id, state: "waiting" };
  const { count } = await ctx.db.models.addressChange.updateMany({ where, data: { dueAt } });
  return count > 0 ? { ...change, dueAt } : undefined;
}

/** False if it had already ended, so of stopping and making a change only one happens. */
export async function endChange(ctx: Context, id: string, state: "stopped" | "made"): Promise<boolean> {
  const data = { state, credentialId: null, dueAt: ctx.clock.now() };
  return (await ctx.db.models.addressChange.updateMany({ where: { id, state: "waiting" }, data })).count > 0;
}

export async function moveFormerAddresses(ctx: Context, from: string, into: string): Promise<void> {
  await ctx.db.models.addressChange.updateMany({ where: { personId: from, state: "made" }, data: { personId: into } });
}
