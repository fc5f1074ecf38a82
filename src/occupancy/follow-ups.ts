// The only writer of follow_ups: what someone is waiting to hear of a meter, or has been asked by mail.

import { type Context, newId } from "../platform/index.ts";

export type FollowUp = {
  id: string;
  mpxn: string;
  personId: string;
  kind: "objection" | "look" | "invitation";
  /** The notice, the dispute, or the person who named them. */
  about: string;
  /** Of an invitation's link, and of that link with the address that it went to. */
  tokenHash: string | null;
  addressCheck: string | null;
  /** The ending that they were last mailed, or their answer to an invitation. */
  outcome: string | null;
  createdAt: Date;
};

type Where = Partial<Pick<FollowUp, "mpxn" | "personId" | "tokenHash">>;

/** Oldest first. */
export async function findFollowUps(ctx: Context, where: Where): Promise<FollowUp[]> {
  return (await ctx.db.models.followUp.findMany({ where, orderBy: { createdAt: "asc" } })) as FollowUp[];
}

export async function addFollowUp(
  ctx: Context,
  row: Pick<FollowUp, "mpxn" | "personId" | "kind" | "about"> & Partial<FollowUp>,
): Promise<void> {
  await ctx.db.models.followUp.create({ data: { id: newId("fol"), createdAt: ctx.clock.now(), ...row } });
}

export async function noteOutcome(ctx: Context, { id }: FollowUp, outcome: string): Promise<void> {
  await ctx.db.models.followUp.updateMany({ where: { id }, data: { outcome } });
}

export async function moveFollowUps(ctx: Context, from: string, into: string): Promise<void> {
  await ctx.db.models.followUp.updateMany({ where: { personId: from }, data: { personId: into } });
}
