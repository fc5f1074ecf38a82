// What the account's pages show. Each gives undefined if the session has ended.
import type { CustomerAccess } from "../access/customer-access.ts";
import { findGrants } from "../access/store.ts";
import { type Context, maskEmail } from "../platform/index.ts";
import { claimableBy } from "./claim.ts";
import { type AwaitedLetter, awaitedLetters, offersLetters } from "./letter-asks.ts";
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
  /** Null for someone with no address, who has `claim`. The address there is masked. */
  email: string | null;
  claim: { company: string; email: string | null } | null;
  meters: MeterView[];
  /** Those that they await. Null if no letter can be offered. */
  letters: AwaitedLetter[] | null;
  page: number;
  pages: number;
  passkeys: PasskeyItem[];
  mayAddPasskey: boolean;
  requests: Numbered<RequestItem>;
};

export async function overview(ctx: Context, sessionId: string | undefined, wanted = 1): Promise<Overview | undefined> {
  const session = await findSession(ctx, sessionId);
  if (!session) return undefined;
  const { person } = session;
  const held = await heldMeters(ctx, person);

  const { items, page, pages } = numbered(held, wanted, METERS_PER_PAGE);
  const claim = await claimableBy(ctx, session);
  return {
    email: person.email,
    claim: claim ? { company: claim.company, email: claim.email ? maskEmail(claim.email) : null } : null,
    meters: await viewMeters(ctx, person, items, { limit: ACCESS_PER_PAGE }),
    letters: person.hasAddress && (await offersLetters(ctx)) ? await awaitedLetters(ctx, person) : null,
    page,
    pages,
    passkeys: await passkeyItems(ctx, session),
    mayAddPasskey: (await recordToEnrolOn(ctx, session)) !== undefined,
    requests: await requestsOf(ctx, person.personId, { size: RECENT_REQUESTS }),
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
  const person = (await findSession(ctx, sessionId))?.person;
  if (!person) return undefined;
  const held = (await heldMeters(ctx, person)).find(({ mpxn }) => hasKey(ctx, mpxn, key));
  if (!held) return null;
  const { page, pages, skip } = placeOf(held.grants.length, wanted, ACCESS_PER_PAGE);
  const [meter] = await viewMeters(ctx, person, [held], { limit: ACCESS_PER_PAGE, offset: skip });
  return meter ? { meter, page, pages } : null;
}

export async function requestsPage(
  ctx: Context,
  sessionId: string | undefined,
  page = 1,
): Promise<Numbered<RequestItem> | undefined> {
  const person = (await findSession(ctx, sessionId))?.person;
  if (!person) return undefined;

  return requestsOf(ctx, person.personId, { page });
}

export async function findAccess(
  ctx: Context,
  sessionId: string | undefined,
  ak: string,
): Promise<{ access: CustomerAccess; meter: MeterView } | null | undefined> {
  const person = (await findSession(ctx, sessionId))?.person;
  if (!person) return undefined;
  const grants = await findGrants(ctx, { aks: [ak], personId: person.personId });
  const [meter] = await viewMeters(
    ctx,
    person,
    grants.map(({ mpxn }) => ({ mpxn, grants })),
    {},
  );
  return meter?.access[0] ? { access: meter.access[0], meter } : null;
}

export async function findPasskey(
  ctx: Context,
  sessionId: string | undefined,
  credentialId: string,
): Promise<{ passkey: PasskeyItem; hasAddress: boolean } | null | undefined> {
  const session = await findSession(ctx, sessionId);
  if (!session) return undefined;
  const passkey = (await passkeyItems(ctx, session)).find((item) => item.credentialId === credentialId);
  return passkey ? { passkey, hasAddress: session.person.hasAddress } : null;
}
