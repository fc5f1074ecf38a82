import { type AccessRecord, findAccessRecords } from "../access/records.ts";
import { type AccessState, type DataType, isConsent, type LegalBasis, leadController } from "../access/terms.ts";
import { addresseeAmong, type Occupant, occupantsOf } from "../identity/meter.ts";
import { lastFour } from "../identity/mpxn.ts";
import { emailHashes } from "../identity/personal.ts";
import { nameOf, passkeysOf } from "../passkeys/credentials.ts";
import { providerOf } from "../passkeys/providers.ts";
import type { Context } from "../platform/context.ts";
import { sql } from "../platform/database.ts";
import { type Method, type Reason, type State, stateAt } from "../reidentification/states.ts";
import type { Customer } from "./sessions.ts";

export type AccessItem = {
  ak: string;
  company: string;
  controller: string;
  controllerUrl: string;
  purpose: string;
  dataTypes: DataType[];
  legalBasis: LegalBasis;
  state: AccessState;
  canWithdraw: boolean;
  expiry: Date | null;
  revokedAt: Date | null;
};

export type PasskeyItem = {
  credentialId: string;
  name: string | null;
  provider: string | null;
  registeredAt: Date;
  lastUsedAt: Date | null;
  openedThisSession: boolean;
};

export type RequestItem = {
  company: string;
  method: Method;
  startedAt: Date;
  outcome: Reason | "pending" | "confirmed";
};

export type MeterOverview = {
  mpxn: string;
  lastFour: string;
  records: Occupant[];
  isPast: boolean;
  /** The record that a new passkey would belong to. */
  enrolIr: string | null;
  access: AccessItem[];
  passkeys: PasskeyItem[];
  requests: RequestItem[];
};

export type Overview = { email: string | null; meters: MeterOverview[]; companies: Map<string, string> };

/** Found by record and by address, never by meter alone, so nothing of another occupant's can appear. */
export function accessRecordsOf(ctx: Context, { records, email }: Customer): Promise<AccessRecord[]> {
  const byAddress = email ? [{ customerHash: { in: emailHashes(ctx, email) } }] : [];
  return findAccessRecords(ctx, { OR: [...records.map(({ ir, mpxn }) => ({ ir, mpxn })), ...byAddress] });
}

export async function overviewOf(ctx: Context, customer: Customer): Promise<Overview> {
  const access = await accessRecordsOf(ctx, customer);
  const held = [...customer.records, ...access];
  const dataUsers = await ctx.db.models.dataUser.findMany({ where: { duid: { in: held.map(({ duid }) => duid) } } });
  const companies = new Map(dataUsers.map(({ duid, displayName }) => [duid, displayName]));
  const meters: MeterOverview[] = [];
  for (const mpxn of new Set(held.map((each) => each.mpxn))) {
    const records = (await occupantsOf(ctx, mpxn)).filter(({ ir }) => customer.records.some((own) => own.ir === ir));
    const irs = records.map(({ ir }) => ir);
    meters.push({
      mpxn,
      lastFour: lastFour(mpxn),
      records,
      isPast: records.length > 0 && records.every(({ standing }) => standing === "ended" || standing === "displaced"),
      enrolIr: recordForNewPasskey(records)?.ir ?? null,
      access: access.filter((record) => record.mpxn === mpxn).map((record) => accessItem(record, companies)),
      passkeys: await passkeyItems(ctx, irs, customer),
      requests: await requestItems(ctx, mpxn, irs),
    });
  }
  return { email: customer.email ?? null, meters, companies };
}

function recordForNewPasskey(records: Occupant[]): Occupant | undefined {
  const current = records.filter(({ standing }) => standing === "current");
  const usable = current.length > 0 ? current : records.filter(({ standing }) => standing !== "ended");
  return addresseeAmong(usable) ?? usable[0];
}

function accessItem(
  { ak, duid, terms, state, expiry, revokedAt }: AccessRecord,
  companies: Map<string, string>,
): AccessItem {
  const controller = leadController(terms);
  const { purpose, "legal-basis": legalBasis, "data-types": dataTypes } = terms.processing;
  return {
    ak,
    company: companies.get(duid) ?? controller.name,
    controller: controller.name,
    controllerUrl: controller["contact-url"],
    purpose,
    dataTypes,
    legalBasis,
    state,
    canWithdraw: state === "ACTIVE" && isConsent(legalBasis),
    expiry,
    revokedAt,
  };
}

async function passkeyItems(ctx: Context, irs: string[], customer: Customer): Promise<PasskeyItem[]> {
  return (await passkeysOf(ctx, irs)).map((passkey) => ({
    credentialId: passkey.credentialId,
    name: nameOf(ctx, passkey),
    provider: providerOf(passkey.aaguid),
    registeredAt: passkey.registeredAt,
    lastUsedAt: passkey.lastUsedAt,
    openedThisSession: passkey.credentialId === customer.credentialId,
  }));
}

/** A request that was put to several records, and confirmed by someone else's, is that person's business. */
async function requestItems(ctx: Context, mpxn: string, irs: string[]): Promise<RequestItem[]> {
  const rows = await ctx.db.rows<Omit<RequestItem, "outcome"> & State & { expiresAt: Date }>(sql`
    SELECT d.display_name AS company, r.method, r.created_at AS "startedAt", r.status, r.reason, r.expires_at AS "expiresAt"
    FROM reidentifications r JOIN data_users d USING (duid)
    WHERE r.mpxn = ${mpxn} AND r.candidate_irs && ${irs}::text[]
      AND (r.status <> 'confirmed' OR r.proof ->> 'ir' = ANY (${irs}::text[]))
    ORDER BY r.created_at DESC`);
  return rows.map(({ company, method, startedAt, ...stored }) => {
    const { status, reason } = stateAt(ctx.clock.now(), stored);
    return { company, method, startedAt, outcome: reason ?? (status === "confirmed" ? "confirmed" : "pending") };
  });
}
