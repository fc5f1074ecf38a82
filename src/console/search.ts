import { parseMpxn } from "../identity/mpxn.ts";
import { emailHashes } from "../identity/personal.ts";
import { tokenRefPrefixOf } from "../mail/reference.ts";
import { findPerson } from "../people/store.ts";
import { type Context, isEmail, normaliseEmail, sha256 } from "../platform/index.ts";
import type { Member } from "../staff/members.ts";
import { leaveFlash, resumeSession } from "../staff/sessions.ts";
import { auditLookUp, isRefusal, requirePermitted } from "./gate.ts";
import { requestsWithReference } from "./pages/search.ts";
import { tidy } from "./params.ts";

/** The page to go to, or why there is none. */
type Found = { path: string; subject?: string } | { problem: string };

const RESULTS = "/console/search";
/** Transaction ids and subjects have no index, which every request would have to write. */
const LATEST_SEARCHED = 200_000;

function at(section: string, id: string): Found {
  return { path: `/console/${section}/${id}`, subject: id };
}

function meterPage({ mpxn, id }: { mpxn: string; id?: string }): Found {
  return { path: `/console/meters/${mpxn}`, subject: id };
}

function eventsPage(duid: string, name: "wid" | "event", id: string): Found {
  return { path: `/console/webhooks?company=${duid}&${name}=${id}`, subject: id };
}

/** `id` is a whole one, or a range of a primary key, since the console's tables show only the start of each. */
type Finder<Id = string | { gte: string; lt: string }> = (
  models: Context["db"]["models"],
  id: Id,
  duid?: string,
) => Promise<Found[]>;

/** Two are enough to know that there is not just one. */
const take = 2;

function deskOnly<Id>(finder: Finder<Id>): Finder<Id> {
  return async (models, id, duid) => (duid ? [] : finder(models, id));
}

const records: Finder = async (models, ir, duid) =>
  (await models.identityRecord.findMany({ where: { ir, duid }, take })).map((row) => at("records", row.ir));

const passkeys: Finder = async (models, credentialId, duid) => {
  const found = await models.passkey.findMany({ where: { credentialId }, take });
  return (await Promise.all(found.map(({ ir }) => records(models, ir, duid)))).flat();
};

/** By an id's prefix. A company's staff find only their own. */
const byStart: Record<string, Finder> = {
  mlr: async (models, tokenRef, duid) =>
    (await models.reidentification.findMany({ where: { tokenRef, duid }, take })).map((row) =>
      at("requests", row.tokenRef),
    ),
  ir: records,
  ak: async (models, ak, duid) =>
    (await models.accessRecord.findMany({ where: { ak, duid }, take })).map((row) => at("access-records", row.ak)),
  duid: async (models, id, duid) =>
    (await models.dataUser.findMany({ where: { duid: id, AND: { duid } }, take })).map((row) =>
      at("companies", row.duid),
    ),
  wid: async (models, wid, duid) =>
    (await models.webhook.findMany({ where: { wid, duid }, take })).map((row) => eventsPage(row.duid, "wid", row.wid)),
  evt: async (models, eventId, duid) =>
    (await models.webhookEvent.findMany({ where: { eventId, duid }, take })).map((row) =>
      eventsPage(row.duid, "event", row.eventId),
    ),
  cred: deskOnly(passkeys),
  per: deskOnly(async (models, personId) =>
    (await models.person.findMany({ where: { personId }, take })).map((row) => at("people", row.personId)),
  ),
  dis: deskOnly(async (models, id) => (await models.dispute.findMany({ where: { id }, take })).map(meterPage)),
  ntc: deskOnly(async (models, id) => (await models.notice.findMany({ where: { id }, take })).map(meterPage)),
  vid: deskOnly(async (models, vid) =>
    (await models.void.findMany({ where: { vid }, take })).map((row) => ({ path: `/console/voids?vid=${row.vid}` })),
  ),
  staff: deskOnly(async (models, staffId) =>
    (await models.staff.findMany({ where: { staffId }, take })).map((row) => ({
      path: `/console/audit?actor=${row.staffId}`,
    })),
  ),
};

const byWholeId: Record<string, Finder<string>> = {
  ...byStart,
  cred: passkeys,
  async pks(models, id, duid) {
    const secretHash = sha256(id);
    const request = await models.reidentification.findFirst({ where: { secretHash, duid } });
    return request ? [at("requests", request.tokenRef)] : [];
  },
  async sub({ reidentification: requests }, subject, duid) {
    const orderBy = { createdAt: "desc" } as const;
    const oldest = await requests.findFirst({ orderBy, skip: LATEST_SEARCHED, select: { createdAt: true } });
    const latest = await requests.findFirst({
      where: { subject, duid, createdAt: { gte: oldest?.createdAt } },
      orderBy,
    });
    const problem = "No recent request has that subject. Try its token-ref, or the meter number.";
    return [latest ? at("requests", latest.tokenRef) : { problem }];
  },
  tid: deskOnly(async ({ auditEvent: events }, transactionId) => {
    const orderBy = { id: "desc" } as const;
    const oldest = await events.findFirst({ orderBy, skip: LATEST_SEARCHED, select: { id: true } });
    const event = await events.findFirst({ where: { transactionId, id: { gt: oldest?.id } }, orderBy });
    const problem = "No recent audit event has that transaction id. The service's log has every request.";
    return [event ? { path: `/console/audit?subject=${event.subject}`, subject: event.subject } : { problem }];
  }),
};

/** Undefined if nothing that was typed looks like one of our ids, or the start of one. */
async function byId(ctx: Context, member: Member, typed: string): Promise<Found | undefined> {
  const [{ models }, duid] = [ctx.db, member.duid ?? undefined];
  const [id, kind = ""] = /\b([a-z]+)_[0-9a-f]{24}\b/.exec(typed.toLowerCase()) ?? [];
  if (id) {
    const found = Object.hasOwn(byWholeId, kind) ? await byWholeId[kind]?.(models, id, duid) : [];
    return found?.[0] ?? { problem: "Nothing has that id. Check that it is whole." };
  }
  const [start, prefix = ""] = /\b([a-z]+)_[0-9a-f]{8,23}\b/.exec(typed.toLowerCase()) ?? [];
  if (!start || !Object.hasOwn(byStart, prefix)) return undefined;
  const [first, other] = (await byStart[prefix]?.(models, { gte: start, lt: `${start}g` }, duid)) ?? [];
  if (other) return { problem: "More than one id starts like that. Type more of it, or follow its link." };
  // A company's import-id can look like the start of one of our ids.
  const found = first ?? (await chosenId(ctx, member, typed));
  return found ?? { problem: "Nothing has an id that starts like that. Check each character." };
}

/** The ids that callers choose, which have no form of their own: an import's, and a tenancy change's. */
async function chosenId(ctx: Context, member: Member, typed: string): Promise<Found | undefined> {
  if (member.duid) return undefined;
  const { models } = ctx.db;
  const { id = "" } = tidy({ id: typed });
  const imported = await models.import.findFirst({ where: { importId: id } });
  if (imported) return { path: `/console/voids?import=${encodeURIComponent(id)}` };
  const change = await models.tenancyChange.findUnique({ where: { sourceReference: id } });
  return change ? meterPage({ mpxn: change.mpxn }) : undefined;
}

/** The address stays out of the URL, which names one of its records instead. */
async function byEmail(ctx: Context, { duid }: Member, email: string): Promise<Found> {
  const where = { emailHash: { in: emailHashes(ctx, email) } };
  const records = await ctx.db.models.identityRecord.findMany({ where, select: { ir: true, duid: true } });
  const record = records.find((each) => duid === null || each.duid === duid);
  const id = duid ? record?.ir : ((await findPerson(ctx, email))?.personId ?? record?.ir);
  if (id) return duid ? { path: `${RESULTS}?record=${id}`, subject: id } : at("people", id);
  const nobody = duid ? "None of your records has" : "No record has";
  return { problem: `${nobody} that address. Check its spelling, or try the meter number.` };
}

async function byReference(ctx: Context, member: Member, reference: string): Promise<Found> {
  const [first, second] = (await requestsWithReference(ctx, member, { reference })).items;
  if (second) return { path: `${RESULTS}?reference=${reference}` };
  const problem = "No request has that reference. Check each letter. Requests are kept for 90 days.";
  return first ? at("requests", first.tokenRef) : { problem };
}

/** The letters alone, after "ref", or in a whole subject, which has them in brackets. */
function referenceIn(typed: string): string {
  const label = "(?:ref(?:erence)?|cyf(?:eirnod)?)[\\s.:#=-]+";
  const bracketed = [...typed.matchAll(new RegExp(`\\(${label}([a-z\\s]+)\\)`, "gi"))].at(-1);
  const letters = (bracketed ?? new RegExp(`\\b${label}([a-z\\s]+)\\W*$`, "i").exec(typed))?.[1] ?? typed;
  return letters.replace(/[\s\p{P}]/gu, "").toUpperCase();
}

/** As in `Sam <sam@example.com>`, `mailto:sam@example.com`, or a sentence. */
function addressesIn(typed: string): string[] {
  const words = typed.split(/[\s<>"“”()[\],;:]+/).map((word) => normaliseEmail(word).replace(/^'+|[.?!']+$/g, ""));
  return [...new Set(words.filter(isEmail))];
}

/** After a label such as "MPAN" or "Meter number:". With none, the digits in a date or a name would pass for one. */
function labelledMeterIn(typed: string): string | undefined {
  const number = /\b(?:mp[arx]n|meter|supply)\D*(\d.*?)\W*$/is.exec(typed)?.[1];
  return parseMpxn(number ?? typed.replace(/^\W+|\W+$/g, "")).mpxn;
}

function byMeter({ duid }: Member, mpxn: string): Found {
  return { path: duid ? `${RESULTS}?meter=${mpxn}` : `/console/meters/${mpxn}` };
}

/** What is typed is first taken whole. Only then is it searched for what was pasted with other words round it. */
async function find(ctx: Context, member: Member, typed: string): Promise<Found> {
  const email = normaliseEmail(typed);
  if (isEmail(email)) return byEmail(ctx, member, email);
  const identified = await byId(ctx, member, typed);
  if (identified) return identified;
  const { mpxn } = parseMpxn(typed);
  if (mpxn) return byMeter(member, mpxn);
  const reference = referenceIn(typed);
  if (tokenRefPrefixOf(reference)) return byReference(ctx, member, reference);
  const chosen = await chosenId(ctx, member, typed);
  if (chosen) return chosen;
  const [address, another] = addressesIn(typed);
  if (another) return { problem: "That has more than one email address. Search for one at a time." };
  if (address) return byEmail(ctx, member, address);
  const labelled = labelledMeterIn(typed);
  if (labelled) return byMeter(member, labelled);
  if (/^[VWXZ][B-DF-HJ-NP-TV-XZ]{4}$/.test(reference))
    return {
      problem: "That reference is of a sign-in code or a notice, not a request. Try their address or meter number.",
    };
  return {
    problem: "That is not a meter number, an email address, an id or a mail's reference. Check it and try again.",
  };
}

/** Gives the page to go to, or undefined if nobody is signed in. */
export async function search(ctx: Context, sessionId: string | undefined, text: string): Promise<string | undefined> {
  const session = await resumeSession(ctx, sessionId);
  if (!session) return undefined;
  try {
    await requirePermitted(ctx, session.member, RESULTS);
  } catch (error) {
    if (isRefusal(error)) return RESULTS;
    throw error;
  }
  const typed = text.slice(0, 400).toWellFormed().trim();
  if (!typed) return RESULTS;
  const found = await find(ctx, session.member, typed);
  await auditLookUp(ctx, session.member, "searched", "path" in found ? [found.subject] : []);
  if ("path" in found) return found.path;
  await leaveFlash(ctx, session, { problem: found.problem, field: "search", typed: { search: typed } });
  return RESULTS;
}
