// What the account's pages show. Each gives undefined if the session has ended.
import { accessOfCustomer, type CustomerAccess } from "../access/customer-access.ts";
import { maskEmail } from "../platform/addresses.ts";
import type { Context } from "../platform/context.ts";
import { claimableBy } from "./claim.ts";
import { hasKey } from "./meter-names.ts";
import { heldMeters, type MeterView, viewMeters } from "./meters.ts";
import { type Numbered, numbered, placeOf } from "./paging.ts";
import { type PasskeyItem, passkeyItems, recordToEnrolOn } from "./passkeys.ts";
import { type RequestItem, requestsOf } from "./requests.ts";
import { findSession } from "./sessions.ts";

const METERS_PER_PAGE = 10;
const ACCESS_PER_PAGE = 20;
const RECENT_REQUESTS = 5;

export type Overview = {
  /** Null for a record's passkey, which has `claim`. Its address is masked. */
  email: string | null;
  claim: { company: string; email: string | null } | null;
  meters: MeterView[];
  page: number;
  pages: number;
  passkeys: PasskeyItem[];
  mayAddPasskey: boolean;
  requests: Numbered<RequestItem>;
};

export async function overview(ctx: Context, sessionId: string | undefined, wanted = 1): Promise<Overview | undefined> {
  const session = await findSession(ctx, sessionId);
  if (!session) return undefined;
  const { customer } = session;
  const held = await heldMeters(ctx, customer);
  const mpxns = held.map(({ mpxn }) => mpxn);
  const { items, page, pages } = numbered(held, wanted, METERS_PER_PAGE);
  const claim = await claimableBy(ctx, customer);
  return {
    email: "person" in customer ? customer.person.email : null,
    claim: claim ? { company: claim.company, email: claim.email ? maskEmail(claim.email) : null } : null,
    meters: await viewMeters(ctx, customer, items, { limit: ACCESS_PER_PAGE }),
    page,
    pages,
    passkeys: await passkeyItems(ctx, session),
    mayAddPasskey: (await recordToEnrolOn(ctx, customer)) !== undefined,
    requests: await requestsOf(ctx, customer, mpxns, { size: RECENT_REQUESTS }),
  };
}

/** One page of a meter's access records. Null if it is not in the account. */
export type MeterPage = { meter: MeterView; page: number; pages: number };

export async function meterPage(
  ctx: Context,
  sessionId: string | undefined,
  key: string,
  wanted = 1,
): Promise<MeterPage | null | undefined> {
  const customer = (await findSession(ctx, sessionId))?.customer;
  if (!customer) return undefined;
  const held = (await heldMeters(ctx, customer)).find(({ mpxn }) => hasKey(ctx, mpxn, key));
  if (!held) return null;
  const { page, pages, skip } = placeOf(held.total, wanted, ACCESS_PER_PAGE);
  const [meter] = await viewMeters(ctx, customer, [held], { limit: ACCESS_PER_PAGE, offset: skip });
  return meter ? { meter, page, pages } : null;
}

export async function requestsPage(
  ctx: Context,
  sessionId: string | undefined,
  page = 1,
): Promise<Numbered<RequestItem> | undefined> {
  const customer = (await findSession(ctx, sessionId))?.customer;
  if (!customer) return undefined;
  const mpxns = (await heldMeters(ctx, customer)).map(({ mpxn }) => mpxn);
  return requestsOf(ctx, customer, mpxns, { page });
}

export async function findAccess(
  ctx: Context,
  sessionId: string | undefined,
  ak: string,
): Promise<{ access: CustomerAccess; meter: MeterView } | null | undefined> {
  const customer = (await findSession(ctx, sessionId))?.customer;
  if (!customer) return undefined;
  const [access] = await accessOfCustomer(ctx, customer, { ak });
  if (!access) return null;
  const [meter] = await viewMeters(ctx, customer, [{ mpxn: access.mpxn, active: 0, total: 0 }], { limit: 1 });
  return meter ? { access, meter } : null;
}

export async function findPasskey(
  ctx: Context,
  sessionId: string | undefined,
  credentialId: string,
): Promise<{ passkey: PasskeyItem; isPerson: boolean } | null | undefined> {
  const session = await findSession(ctx, sessionId);
  if (!session) return undefined;
  const passkey = (await passkeyItems(ctx, session)).find((item) => item.credentialId === credentialId);
  return passkey ? { passkey, isPerson: "person" in session.customer } : null;
}
