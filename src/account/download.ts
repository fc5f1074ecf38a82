// "Download my data": everything that we hold on a customer, in the API's own words.

import type { CustomerAccess } from "../access/customer-access.ts";
import { leadController } from "../access/terms.ts";
import { companyNames } from "../data-users/accounts.ts";
import { openRecord } from "../identity/records.ts";
import { tenuresOf } from "../identity/store.ts";
import { recordOf } from "../occupancy/currency.ts";
import { type Meter, residentOf } from "../occupancy/household.ts";
import { readMeters } from "../occupancy/store.ts";
import type { Person } from "../people/store.ts";
import { type Context, optionalTimestamp, pluck, timestamp } from "../platform/index.ts";
import { meterNameOf } from "./meter-names.ts";
import { groupByMeter, hasFailed, heldMeters, type MeterView, viewMeters } from "./meters.ts";
import { type PasskeyItem, passkeyItems } from "./passkeys.ts";
import { type RequestItem, requestsOf } from "./requests.ts";
import { findSession } from "./sessions.ts";

type ByMeter = Map<string, object[]>;

function byMeter<T extends { mpxn: string }>(items: T[], describe: (item: T) => object): ByMeter {
  return new Map([...groupByMeter(items)].map(([mpxn, group]) => [mpxn, group.map(describe)]));
}

const day = (date: Date | null): string | null => date?.toISOString().slice(0, 10) ?? null;

/** The records that name them. Of one that has passed to someone else, only a verification that was theirs. */
async function recordsOf(ctx: Context, { personId }: Person): Promise<ByMeter> {
  const tenures = (await tenuresOf(ctx, personId)).filter(
    ({ isNamed, ownsVerification }) => isNamed || ownsVerification,
  );
  const where = { ir: { in: pluck(tenures, "ir") }, erasedAt: null };
  const rows = await ctx.db.models.identityRecord.findMany({ where, orderBy: { createdAt: "asc" } });
  const meters = await readMeters(ctx, pluck(rows, "mpxn"));
  const companies = await companyNames(ctx, pluck(rows, "duid"));
  const records = rows.map((row) => ({ ...openRecord(ctx, row), ...tenures.find(({ ir }) => ir === row.ir) }));
  return byMeter(
    records.filter((record) => record.isNamed || (record.verification && !hasFailed(record))),
    (record) => {
      const meter = meters.get(record.mpxn) as Meter;
      const verification = record.ownsVerification && !hasFailed(record) ? record.verification : undefined;
      const theirs = { "held-by": companies.get(record.duid), "principal-verification": verification ?? null };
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
    },
  );
}

/** Only what they were told and what they said. What came of it would show who else lives there. */
async function staysAndNoticesOf(ctx: Context, { personId }: Person): Promise<{ stays: ByMeter; notices: ByMeter }> {
  const { resident, notice } = ctx.db.models;
  return {
    stays: byMeter(await resident.findMany({ where: { personId } }), ({ movedInOn, movedOutAt }) => ({
      "move-in-date": day(movedInOn),
      "said-moved-out-at": optionalTimestamp(movedOutAt),
    })),
    notices: byMeter(
      await notice.findMany({ where: { personId }, orderBy: { sentAt: "asc" } }),
      ({ sentAt, answer }) => ({
        "sent-at": timestamp(sentAt),
        answer,
      }),
    ),
  };
}

function describeAccess(item: CustomerAccess): object {
  const controller = leadController(item.terms);
  return {
    ak: item.ak,
    "data-user": item.company,
    "lead-controller-name": controller.name,
    "contact-url": controller["contact-url"],
    purpose: item.terms.processing.purpose,
    "data-types": item.terms.processing["data-types"],
    "legal-basis": item.legalBasis,
    state: item.state,
    "created-at": timestamp(item.createdAt),
    expiry: optionalTimestamp(item.expiry),
    "revoked-at": optionalTimestamp(item.revokedAt),
    "ended-by": item.endedBy,
    "customer-confirmed": item.customerConfirmed,
    "access-record": item.terms,
    agreed: item.agreed && {
      "access-record": item.agreed.terms,
      language: item.agreed.language,
      "agreed-at": timestamp(item.agreed.at),
    },
  };
}

function describePasskey(item: PasskeyItem): object {
  return {
    "credential-id": item.credentialId,
    name: item.name,
    provider: item.provider,
    "set-up-through": item.company,
    "registered-at": timestamp(item.registeredAt),
    "last-used-at": optionalTimestamp(item.lastUsedAt),
  };
}

function describeRequest(item: RequestItem): object {
  return {
    "data-user": item.company,
    method: item.method,
    "started-at": timestamp(item.startedAt),
    outcome: item.outcome,
    "confirmed-at": optionalTimestamp(item.confirmedAt),
    factor: item.factor,
    subject: item.subject,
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

export async function download(ctx: Context, sessionId: string | undefined): Promise<object | undefined> {
  const session = await findSession(ctx, sessionId);
  if (!session) return undefined;
  const { person } = session;
  const held = await heldMeters(ctx, person);
  const mpxns = pluck(held, "mpxn");
  const views = new Map<string, MeterView>((await viewMeters(ctx, person, held, {})).map((view) => [view.mpxn, view]));
  const requests = byMeter((await requestsOf(ctx, person.personId, { size: 2 ** 31 - 1 })).items, describeRequest);
  const passkeys = await passkeyItems(ctx, session);
  const records = await recordsOf(ctx, person);
  const occupancy = await staysAndNoticesOf(ctx, person);
  const ids = [
    person.personId,
    ...passkeys.flatMap(({ credentialId, isOwn }) => (isOwn ? credentialId : [])),
    ...[...views.values()].flatMap(({ access }) => pluck(access, "ak")),
  ];
  return {
    "downloaded-at": timestamp(ctx.clock.now()),
    email: person.email,
    language: person.language,
    passkeys: passkeys.map(describePasskey),
    meters: [...new Set([...mpxns, ...requests.keys(), ...records.keys()])].map((mpxn) => {
      const { access = [], othersAccess = [], household } = views.get(mpxn) ?? {};
      return {
        mpxn,
        fuel: meterNameOf(mpxn).fuel,
        "identity-records": records.get(mpxn) ?? [],
        "access-records": access.map(describeAccess),
        "access-without-consent": othersAccess.map(({ company, legalBasis, dataTypes }) => ({
          "data-user": company,
          "legal-basis": legalBasis,
          "data-types": dataTypes,
        })),
        passkeys: passkeys.filter((item) => !item.company || item.mpxn === mpxn).map(describePasskey),
        reidentifications: requests.get(mpxn) ?? [],
        "lived-here": occupancy.stays.get(mpxn) ?? [],
        notices: occupancy.notices.get(mpxn) ?? [],
        "housemates-named": household?.namings.map(({ email }) => email) ?? [],
        "named-by": household?.namedBy ?? [],
        "asked-for-a-look": household?.hasAsked ?? false,
      };
    }),
    log: await logOf(ctx, ids),
  };
}
