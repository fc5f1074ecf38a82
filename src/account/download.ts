// "Download my data": everything that we hold on a customer, in the API's own words.

import { Readable } from "node:stream";
import { JsonStreamStringify } from "json-stream-stringify";
import { type CustomerAccess, describeAccess } from "../access/customer-access.ts";
import type { Grant } from "../access/store.ts";
import { leadController } from "../access/terms.ts";
import { companyNames } from "../data-users/accounts.ts";
import { fuelOf } from "../identity/mpxn.ts";
import { openRecord } from "../identity/records.ts";
import { OUR_OWN } from "../identity/standing.ts";
import { tenuresOf } from "../identity/store.ts";
import { countedAsksOf } from "../letters/asking.ts";
import { housematesOf } from "../occupancy/answers.ts";
import { recordOf } from "../occupancy/currency.ts";
import { type FollowUp, findFollowUps } from "../occupancy/follow-ups.ts";
import { type Meter, residentOf } from "../occupancy/household.ts";
import { noticesAbout } from "../occupancy/incumbents.ts";
import { readMeters } from "../occupancy/store.ts";
import { peopleIn } from "../occupancy/views.ts";
import { changesOf } from "../people/address-changes.ts";
import { markedAmong } from "../people/marks.ts";
import type { Person } from "../people/store.ts";
import { columnOf } from "../platform/database.ts";
import { type Context, inSlices, maskEmail, pluck, timestamp } from "../platform/index.ts";
import { sendersTo } from "./campaign-mail.ts";
import { groupByMeter, hasFailed, heldMeters, viewMeters } from "./meters.ts";
import { type PasskeyItem, passkeyItems } from "./passkeys.ts";
import { requestsOf } from "./requests.ts";
import { findSession } from "./sessions.ts";

/** Something at a meter, in the API's words. */
type Item = { mpxn: string } & Record<string, unknown>;

const day = (date: Date | null): string | null => date?.toISOString().slice(0, 10) ?? null;

/** The records that name them. Of one that has passed to someone else, only a verification that was theirs. */
async function recordsOf(ctx: Context, { personId }: Person): Promise<Item[]> {
  const tenures = (await tenuresOf(ctx, personId)).filter(
    ({ isNamed, ownsVerification }) => isNamed || ownsVerification,
  );
  const where = { ir: { in: pluck(tenures, "ir") }, erasedAt: null };
  const rows = await ctx.db.models.identityRecord.findMany({ where, orderBy: { createdAt: "asc" } });
  const meters = await readMeters(ctx, pluck(rows, "mpxn"));
  const companies = await companyNames(ctx, pluck(rows, "duid"));
  const records = rows.map((row) => ({ ...openRecord(ctx, row), ...tenures.find(({ ir }) => ir === row.ir) }));
  return records
    .filter((record) => record.isNamed || (record.verification && !hasFailed(record)))
    .map((record) => {
      const meter = meters.get(record.mpxn) as Meter;
      const verification = record.ownsVerification && !hasFailed(record) ? record.verification : undefined;
      const theirs = {
        mpxn: record.mpxn,
        "held-by": record.duid === OUR_OWN ? ctx.settings.operatorName : companies.get(record.duid),
        "principal-verification": verification ?? null,
      };
      if (!record.isNamed) return theirs;
      // These two stay on a record that passes to someone else, so may be an earlier person's.
      const isFirst = record.emailVersion === 1 && record.handovers === 0;
      const leftThemselves = isFirst || residentOf(meter, personId)?.movedOutAt;
      return {
        ...theirs,
        "created-at": timestamp(record.createdAt),
        standing: hasFailed(record) ? null : recordOf(meter, record.ir)?.standing,
        email: record.email ?? null,
        address: record.address ?? null,
        "customer-reference": isFirst ? record.customerReference : null,
        "expressed-by": record.expressedBy,
        "move-in-date": day(record.moveInDate),
        "move-out-date": day(record.moveOutDate),
        "said-moved-out-on": leftThemselves ? day(record.leftOn) : null,
      };
    });
}

/** Keys in kebab case, and times as the API gives them. */
function inApiWords(fields: object): object {
  const keyOf = (field: string): string => (field === "company" ? "data-user" : columnOf(field).replaceAll("_", "-"));
  return Object.fromEntries(
    Object.entries(fields).map(([field, value]) => [keyOf(field), value instanceof Date ? timestamp(value) : value]),
  );
}

function accessInApiWords(item: CustomerAccess): object {
  const { ak, company, legalBasis, state, createdAt, expiry, revokedAt, endedBy, customerConfirmed, terms } = item;
  const { name: leadControllerName, "contact-url": contactUrl } = leadController(terms);
  const { purpose, "data-types": dataTypes } = terms.processing;
  const agreed =
    item.agreed &&
    inApiWords({ accessRecord: item.agreed.terms, language: item.agreed.language, agreedAt: item.agreed.at });
  return inApiWords({
    ...{ ak, company, leadControllerName, contactUrl, purpose, dataTypes, legalBasis, state, createdAt, expiry },
    ...{ revokedAt, endedBy, customerConfirmed, accessRecord: terms, agreed },
    ...{ dataFrom: item.dataFrom, lastCoveredOn: item.lastCoveredOn },
  });
}

const TERMS_AT_ONCE = 20;

/** Terms can be large, and a company can leave any number behind, so they are opened only as they are sent. */
async function* eachInApiWords(ctx: Context, grants: Grant[], meters: Map<string, Meter>): AsyncGenerator<object> {
  for (const some of inSlices(grants, TERMS_AT_ONCE))
    yield* (await describeAccess(ctx, some, meters)).map(accessInApiWords);
}

function describePasskey({ credentialId, name, provider, company, registeredAt, lastUsedAt }: PasskeyItem): object {
  return inApiWords({ credentialId, name, provider, setUpThrough: company, registeredAt, lastUsedAt });
}

/** Namings either way, and disputes: those that they raised, with what we told them, and any objection to them. */
function householdOf(meter: Meter, personId: string, people: Map<string, Person>, followUps: FollowUp[]): object {
  const namers = meter.namings.filter(({ namedId, typed }) => namedId === personId && typed);
  const about = pluck(noticesAbout(meter, personId), "id");
  const against = meter.disputes.filter(({ noticeId }) => noticeId && about.includes(noticeId));
  const [invitations, raised] = [true, false].map((is) =>
    followUps.filter(({ kind }) => (kind === "invitation") === is),
  );
  return {
    "housemates-named": pluck(housematesOf(meter, personId), "typed"),
    "named-by": namers.flatMap((naming) => people.get(naming.personId ?? "")?.email ?? []).map(maskEmail),
    invitations: invitations?.map(({ createdAt, outcome }) => inApiWords({ sentAt: createdAt, answer: outcome })),
    disputes: [
      ...(raised ?? []).map(({ kind, createdAt, outcome }) => inApiWords({ kind, openedAt: createdAt, outcome })),
      ...against.map(({ createdAt }) =>
        inApiWords({ kind: "objection-to-you", openedAt: new Date(createdAt), outcome: null }),
      ),
    ],
  };
}

/** Sign-ins, and changes to their passkeys and access records. */
async function logOf(ctx: Context, subjects: string[]): Promise<object[]> {
  const kinds = ["account.", "passkey.", "access-record."].map((startsWith) => ({ action: { startsWith } }));
  const events = await ctx.db.models.auditEvent.findMany({
    where: { subject: { in: subjects }, OR: kinds },
    orderBy: { id: "asc" },
  });
  return events.map(({ at, action, subject }) => ({ at: timestamp(at), action, subject }));
}

/** As JSON. */
export async function download(ctx: Context, sessionId: string | undefined): Promise<ReadableStream | undefined> {
  const session = await findSession(ctx, sessionId);
  if (!session) return undefined;
  const { person } = session;
  const { personId } = person;
  const held = await heldMeters(ctx, person);
  const grants = new Map(held.map(({ mpxn, grants }) => [mpxn, grants]));
  const views = await viewMeters(ctx, person, held, { limit: 0 });
  const byMeter = new Map(views.map((view) => [view.mpxn, view]));
  const { items: asked } = await requestsOf(ctx, personId, { size: 2 ** 31 - 1 });
  const requests = groupByMeter(asked.flatMap(({ mpxn, ...request }) => (mpxn === null ? [] : { ...request, mpxn })));
  const records = groupByMeter(await recordsOf(ctx, person));
  // Only what they were told and what they said. What came of it would show who else lives there.
  const stays = groupByMeter(await ctx.db.models.resident.findMany({ where: { personId } }));
  const notices = groupByMeter(
    await ctx.db.models.notice.findMany({ where: { personId }, orderBy: { sentAt: "asc" } }),
  );
  const followUps = groupByMeter(await findFollowUps(ctx, { personId }));
  const mpxns = [...new Set([byMeter, requests, records, followUps].flatMap((each) => [...each.keys()]))];
  const meters = await readMeters(ctx, mpxns);
  const people = await peopleIn(ctx, [...meters.values()]);
  const passkeys = await passkeyItems(ctx, session);
  const own = passkeys.flatMap(({ credentialId, isOwn }) => (isOwn ? credentialId : []));
  const data = {
    "downloaded-at": timestamp(ctx.clock.now()),
    email: person.email,
    "former-addresses": (await changesOf(ctx, personId, "made")).map(({ from, dueAt }) =>
      inApiWords({ email: from, until: dueAt }),
    ),
    "changing-to": (await changesOf(ctx, personId, "waiting"))[0]?.to ?? null,
    language: person.language,
    "email-status": (await markedAmong(ctx, [personId])).size > 0 ? "undeliverable" : null,
    "unsubscribed-from": (await sendersTo(ctx, personId))
      .filter(({ stoppedAt }) => stoppedAt)
      .map(({ company, stoppedAt }) => inApiWords({ company, since: stoppedAt })),
    passkeys: passkeys.map(describePasskey),
    // Only what they said. Even the day of printing could show which address goes with which meter.
    "letters-asked-for": (await countedAsksOf(ctx, personId)).map(({ askedAt, moveInDate, mpxn, picked, state }) =>
      inApiWords({ askedAt, moveInDate, mpxn: mpxn ?? null, address: picked ?? null, codeEntered: state === "used" }),
    ),
    "reidentifications-with-no-meter": asked
      .filter(({ mpxn }) => mpxn === null)
      .map(({ company, startedAt, outcome }) => inApiWords({ company, startedAt, outcome })),
    meters: mpxns.map((mpxn) => {
      const { othersAccess = [], household, address } = byMeter.get(mpxn) ?? {};
      return {
        mpxn,
        fuel: fuelOf(mpxn),
        "identity-records": records.get(mpxn) ?? [],
        "access-records": Readable.from(eachInApiWords(ctx, grants.get(mpxn) ?? [], meters)),
        "access-without-consent": othersAccess.map(inApiWords),
        passkeys: passkeys.filter((item) => !item.company || item.mpxn === mpxn).map(describePasskey),
        reidentifications: (requests.get(mpxn) ?? []).map(
          ({ company, method, startedAt, outcome, confirmedAt, factor, subject }) =>
            inApiWords({ company, method, startedAt, outcome, confirmedAt, factor, subject }),
        ),
        "lived-here": (stays.get(mpxn) ?? []).map((stay) =>
          inApiWords({ moveInDate: day(stay.movedInOn), saidMovedOutAt: stay.movedOutAt }),
        ),
        notices: (notices.get(mpxn) ?? []).map(({ sentAt, answer }) => inApiWords({ sentAt, answer })),
        "postal-address": address ?? null,
        ...householdOf(meters.get(mpxn) as Meter, personId, people, followUps.get(mpxn) ?? []),
        "asked-for-a-look": household?.hasAsked ?? false,
      };
    }),
    log: await logOf(ctx, [personId, ...own, ...pluck([...grants.values()].flat(), "ak")]),
  };
  return Readable.toWeb(new JsonStreamStringify(data, undefined, 2).map((text) => Buffer.from(text))) as ReadableStream;
}
