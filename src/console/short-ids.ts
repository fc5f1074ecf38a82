// The console's tables show only the start of an id. Each look-up here is a range of a primary key.
import type { Context } from "../platform/context.ts";
import type { Member } from "../staff/members.ts";

type Range = { gte: string; lt: string };
type Finder = (models: Context["db"]["models"], range: Range, duid: string | undefined) => Promise<string[]>;

/** Two are enough to know that there is not just one. */
const take = 2;

const companyIds: Record<string, Finder> = {
  mlr: async (models, tokenRef, duid) =>
    (await models.reidentification.findMany({ where: { tokenRef, duid }, take })).map((row) => row.tokenRef),
  ir: async (models, ir, duid) =>
    (await models.identityRecord.findMany({ where: { ir, duid }, take })).map((row) => row.ir),
  ak: async (models, ak, duid) =>
    (await models.accessRecord.findMany({ where: { ak, duid }, take })).map((row) => row.ak),
  duid: async (models, range, duid) =>
    (await models.dataUser.findMany({ where: { duid: range, AND: { duid } }, take })).map((row) => row.duid),
  wid: async (models, wid, duid) =>
    (await models.webhook.findMany({ where: { wid, duid }, take })).map((row) => row.wid),
  evt: async (models, eventId, duid) =>
    (await models.webhookEvent.findMany({ where: { eventId, duid }, take })).map((row) => row.eventId),
};

const deskIds: Record<string, Finder> = {
  ...companyIds,
  cred: async (models, credentialId) =>
    (await models.passkey.findMany({ where: { credentialId }, take })).map((row) => row.credentialId),
  per: async (models, personId) =>
    (await models.person.findMany({ where: { personId }, take })).map((row) => row.personId),
  dis: async (models, id) => (await models.dispute.findMany({ where: { id }, take })).map((row) => row.id),
  ntc: async (models, id) => (await models.notice.findMany({ where: { id }, take })).map((row) => row.id),
  vid: async (models, vid) => (await models.void.findMany({ where: { vid }, take })).map((row) => row.vid),
  staff: async (models, staffId) =>
    (await models.staff.findMany({ where: { staffId }, take })).map((row) => row.staffId),
};

/** Up to two whole ids that start as typed and that this member may see. Undefined if it is not the start of one of ours. */
export async function idsStartingWith(ctx: Context, { duid }: Member, typed: string): Promise<string[] | undefined> {
  const [prefix, kind = ""] = /\b([a-z]+)_[0-9a-f]{8,23}\b/.exec(typed.toLowerCase()) ?? [];
  if (!prefix || !Object.hasOwn(deskIds, kind)) return undefined;
  const finder = (duid ? companyIds : deskIds)[kind];
  return finder ? finder(ctx.db.models, { gte: prefix, lt: `${prefix}g` }, duid ?? undefined) : [];
}
