import { parseMpxn } from "../identity/mpxn.ts";
import { emailHashes } from "../identity/personal.ts";
import { tokenRefPrefixOf } from "../mail/reference.ts";
import { findPerson } from "../people/index.ts";
import { isEmail, normaliseEmail } from "../platform/addresses.ts";
import type { Context } from "../platform/context.ts";
import { sql } from "../platform/database.ts";
import { secretHashOf } from "../reidentification/row.ts";
import type { Member } from "../staff/members.ts";
import { leaveFlash, resumeSession } from "../staff/sessions.ts";
import { auditLookUp, isRefusal, requirePermitted } from "./gate.ts";
import { requestsWithReference } from "./pages/search.ts";
import { tidy } from "./params.ts";
import { idsStartingWith } from "./short-ids.ts";

/** The page to go to, or why there is none. */
type Found = { path: string; subject?: string } | { problem: string };

const RESULTS = "/console/search";
/** Transaction ids and subjects have no index, which every request would have to write. */
const LATEST_SEARCHED = 200_000;

function at(section: string, id: string | undefined): Found | undefined {
  return id === undefined ? undefined : { path: `/console/${section}/${id}`, subject: id };
}

function meterPage(mpxn: string | undefined, subject?: string): Found | undefined {
  return mpxn === undefined ? undefined : { path: `/console/meters/${mpxn}`, subject };
}

/** What a company's staff may find too, among their own. */
async function companyId(ctx: Context, member: Member, id: string): Promise<Found | undefined> {
  const { models } = ctx.db;
  const duid = member.duid ?? undefined;
  const events = (row: { duid: string } | null, name: "wid" | "event"): Found | undefined =>
    row ? { path: `/console/webhooks?company=${row.duid}&${name}=${id}`, subject: id } : undefined;
  switch (id.split("_")[0]) {
    case "mlr":
      return at("requests", (await models.reidentification.findFirst({ where: { tokenRef: id, duid } }))?.tokenRef);
    case "pks": {
      const secretHash = { in: [secretHashOf(id, false), secretHashOf(id, true)] };
      return at("requests", (await models.reidentification.findFirst({ where: { secretHash, duid } }))?.tokenRef);
    }
    case "sub": {
      const [latest] = await ctx.db.rows<{ tokenRef: string }>(sql`
        SELECT token_ref AS "tokenRef" FROM (
          SELECT token_ref, duid, subject FROM reidentifications ORDER BY created_at DESC LIMIT ${LATEST_SEARCHED}::int) r
        WHERE subject = ${id} AND duid = coalesce(${member.duid}::text, duid) LIMIT 1`);
      const problem = "No recent request has that subject. Try its token-ref, or the meter number.";
      return at("requests", latest?.tokenRef) ?? { problem };
    }
    case "ir":
      return at("records", (await models.identityRecord.findFirst({ where: { ir: id, duid } }))?.ir);
    case "cred": {
      const passkey = await models.passkey.findUnique({ where: { credentialId: id } });
      return passkey ? companyId(ctx, member, passkey.ir) : undefined;
    }
    case "ak":
      return at("access-records", (await models.accessRecord.findFirst({ where: { ak: id, duid } }))?.ak);
    case "duid":
      return at("companies", (await models.dataUser.findFirst({ where: { duid: id, AND: { duid } } }))?.duid);
    case "wid":
      return events(await models.webhook.findFirst({ where: { wid: id, duid } }), "wid");
    case "evt":
      return events(await models.webhookEvent.findFirst({ where: { eventId: id, duid } }), "event");
    default:
      return member.duid ? undefined : deskId(ctx, id);
  }
}

async function deskId(ctx: Context, id: string): Promise<Found | undefined> {
  const { models } = ctx.db;
  switch (id.split("_")[0]) {
    case "per":
      return at("people", (await models.person.findUnique({ where: { personId: id } }))?.personId);
    case "dis":
      return meterPage((await models.dispute.findUnique({ where: { id } }))?.mpxn, id);
    case "ntc":
      return meterPage((await models.notice.findUnique({ where: { id } }))?.mpxn, id);
    case "vid":
      return (await models.void.count({ where: { vid: id } })) ? { path: `/console/voids?vid=${id}` } : undefined;
    case "staff":
      return (await models.staff.count({ where: { staffId: id } }))
        ? { path: `/console/audit?actor=${id}` }
        : undefined;
    case "tid": {
      const [event] = await ctx.db.rows<{ subject: string }>(sql`
        SELECT subject FROM (SELECT subject, transaction_id FROM audit_events ORDER BY id DESC LIMIT ${LATEST_SEARCHED}::int) e
        WHERE transaction_id = ${id} LIMIT 1`);
      return event
        ? { path: `/console/audit?subject=${event.subject}`, subject: event.subject }
        : { problem: "No recent audit event has that transaction id. The service's log has every request." };
    }
    default:
      return undefined;
  }
}

/** The ids that callers choose, which have no form of their own: an import's, and a tenancy change's. */
async function chosenId(ctx: Context, typed: string): Promise<Found | undefined> {
  const { models } = ctx.db;
  const { id = "" } = tidy({ id: typed });
  const imported = await models.import.findFirst({ where: { importId: id } });
  if (imported) return { path: `/console/voids?import=${encodeURIComponent(id)}` };
  return meterPage((await models.tenancyChange.findUnique({ where: { sourceReference: id } }))?.mpxn);
}

/** The address stays out of the URL, which names one of its records instead. */
async function byEmail(ctx: Context, { duid }: Member, email: string): Promise<Found> {
  const where = { emailHash: { in: emailHashes(ctx, email) } };
  const records = await ctx.db.models.identityRecord.findMany({ where, select: { ir: true, duid: true } });
  const record = records.find((each) => duid === null || each.duid === duid);
  const found = duid
    ? record && { path: `${RESULTS}?record=${record.ir}`, subject: record.ir }
    : at("people", (await findPerson(ctx, email))?.personId ?? record?.ir);
  const nobody = duid ? "None of your records has" : "No record has";
  return found ?? { problem: `${nobody} that address. Check its spelling, or try the meter number.` };
}

async function byReference(ctx: Context, member: Member, reference: string): Promise<Found> {
  const [first, second] = await requestsWithReference(ctx, member, reference);
  if (second) return { path: `${RESULTS}?reference=${reference}` };
  const problem = "No request has that reference. Check each letter. Requests are kept for 90 days.";
  return at("requests", first?.tokenRef) ?? { problem };
}

async function byShortId(ctx: Context, member: Member, typed: string, [id, other]: string[]): Promise<Found> {
  if (other) return { problem: "More than one id starts like that. Type more of it, or follow its link." };
  // A company's import-id can look like the start of one of our ids.
  const found = id ? await companyId(ctx, member, id) : member.duid ? undefined : await chosenId(ctx, typed);
  return found ?? { problem: "Nothing has an id that starts like that. Check each character." };
}

async function find(ctx: Context, member: Member, typed: string): Promise<Found> {
  const email = normaliseEmail(typed);
  if (isEmail(email)) return byEmail(ctx, member, email);
  const id = /\b[a-z]+_[0-9a-f]{24}\b/.exec(typed.toLowerCase())?.[0];
  if (id) return (await companyId(ctx, member, id)) ?? { problem: "Nothing has that id. Check that it is whole." };
  const ids = await idsStartingWith(ctx, member, typed);
  if (ids) return byShortId(ctx, member, typed, ids);
  const { mpxn } = parseMpxn(typed);
  if (mpxn) return { path: member.duid ? `${RESULTS}?meter=${mpxn}` : `/console/meters/${mpxn}` };
  // The letters alone, or the whole subject, which ends with them in brackets.
  const letters = (/(?:^|[(\s])(?:ref|cyf)\w*[.:]?\s+([a-z\s]+)\)?$/i.exec(typed)?.[1] ?? typed).replace(/[\s()]/g, "");
  const reference = letters.toUpperCase();
  if (tokenRefPrefixOf(reference)) return byReference(ctx, member, reference);
  const chosen = member.duid ? undefined : await chosenId(ctx, typed);
  if (chosen) return chosen;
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
