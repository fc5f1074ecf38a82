import type { AccessKey } from "../../access/consent-request.ts";
import { expiryOf } from "../../access/terms.ts";
import { lockMeters, meterLockSql, type Occupant } from "../../identity/meter.ts";
import type { Meter } from "../../occupancy/household.ts";
import { type MeterJson, meterSql, openMeter } from "../../occupancy/store.ts";
import {
  addSeconds,
  DAY,
  gathered,
  MINUTE,
  pluck,
  type Sql,
  type SqlContext,
  sha256,
  sql,
} from "../../platform/index.ts";
import {
  type Challenge,
  type ChallengeJson,
  challengeSql,
  openChallenge,
  saveChallenge,
} from "../../sessions/challenges.ts";
import type { Language } from "../../text/index.ts";
import { subscribersSql } from "../../webhooks/events.ts";
import { type Home, homesOf, type Place, placesIn } from "../homes.ts";
import { emailProof, stillEligible } from "../proof.ts";
import { type JourneyRow, journeyColumns, openTerms } from "../row.ts";
import { type Method, REQUEST_DAYS, stateAt } from "../states.ts";
import type { Deadlines } from "../store.ts";

/** A browser at a method's page. `cookie` is our random one, and `language` the customer's own choice. */
export type Browser = { method: Method; secret: string; cookie?: string; language?: Language };

type Stored = JourneyRow & {
  firstExpiresAt: Date | null;
  accessKeys: AccessKey[] | null;
  company: string;
  contactUrl: string | null;
  companyActive: boolean;
  subscribers: string[];
};

/** A re-identification as one browser finds it. `sameBrowser` says that this one gave its proof, or ended it. */
export type Request = Stored & {
  challenge: Challenge;
  /** If it has no meter: the homes that its customer can choose from, and the meters that this submit chose. */
  homes: Home[] | null;
  chosen: Place[];
  /** Its own, or else the first that was chosen. */
  meter: Meter | undefined;
  eligible: Occupant[];
  cookieHash: string | null;
  sameBrowser: boolean;
};

type Found = Stored & { challenge: ChallengeJson | null; meter: MeterJson };

const foundColumns = sql`r.secret_hash AS key, ${journeyColumns},
  ${challengeSql(sql`r.token_ref`)} AS challenge,
  r.first_expires_at AS "firstExpiresAt", r.access_keys AS "accessKeys",
  d.display_name AS company, d.contact_url AS "contactUrl", d.status = 'active' AS "companyActive",
  ${subscribersSql(sql`r.duid`, "reidentification.confirmed")} AS subscribers,
  ${meterSql(sql`r.mpxn`)} AS meter`;

function select(_ctx: SqlContext, secretHashes: string[]): Sql {
  return sql`
    SELECT ${foundColumns}
    FROM reidentifications r JOIN data_users d USING (duid) WHERE r.secret_hash = ANY (${secretHashes}::text[])`;
}

async function open(
  ctx: SqlContext,
  { method, secret, cookie }: Browser,
  row: Found | undefined,
  homeKeys: string[] = [],
): Promise<Request | undefined> {
  if (row?.method !== method) return undefined;
  const cookieHash = cookie ? sha256(cookie) : null;
  const request = {
    ...row,
    challenge: openChallenge(ctx, "request", row.tokenRef, row.challenge),
    cookieHash,
    sameBrowser: cookieHash !== null && cookieHash === row.browserHash,
  };
  if (row.mpxn !== null) {
    const meter = await openMeter(ctx, row.meter);
    return { ...request, homes: null, chosen: [], meter, eligible: stillEligible(row, meter) };
  }
  const isOpen = stateAt(ctx.clock.now(), row).status === "pending";
  const homes = isOpen ? await homesOf(ctx, row.personIds[0] ?? "nobody", secret) : [];
  const chosen = placesIn(homes, homeKeys);
  // The link proves the mailbox, and so the record that names its person at the first meter. `mpxn` stays null, since
  // any ending but a confirmation tells it to the company.
  const { meter, record } = chosen[0] ?? {};
  return {
    ...request,
    homes,
    chosen,
    meter,
    eligible: record ? [record] : [],
    mailedProof: record ? emailProof(record) : null,
  };
}

const findRow = gathered<Found>(select);

export async function readRequest(ctx: SqlContext, browser: Browser): Promise<Request | undefined> {
  return open(ctx, browser, await findRow(ctx, sha256(browser.secret)));
}

/** Takes the locks of the request's meters, in order, then its row. The second statement sees what the first waited for. */
export async function lockRequest(
  ctx: SqlContext,
  browser: Browser,
  homeKeys: string[] = [],
): Promise<Request | undefined> {
  const hashes = [sha256(browser.secret)];
  if (homeKeys.length > 0) {
    const { chosen = [] } = (await open(ctx, browser, await findRow(ctx, sha256(browser.secret)), homeKeys)) ?? {};
    await lockMeters(ctx, pluck(chosen, "mpxn"));
    // A key that was no home's a moment ago has had none of its meters locked.
    if (chosen.length === 0) return lockRequest(ctx, browser);
  }
  await ctx.db.rows(sql`
    SELECT ${meterLockSql(sql`meter`)} FROM (
      SELECT unnest(r.also_mpxns || r.mpxn) COLLATE "C" AS meter FROM reidentifications r WHERE r.secret_hash = ${hashes[0]}
      ORDER BY 1) meters`);
  const [row] = await ctx.db.rows<Found>(sql`${select(ctx, hashes)} FOR UPDATE OF r`);
  return open(ctx, browser, row, homeKeys);
}

/** Its codes and tries, under `lockRequest`. They are kept as long as the request, since the console shows the tries. */
export function saveTries(ctx: SqlContext, request: Request, changes: Partial<Challenge>): Promise<void> {
  const expiresAt = addSeconds(request.createdAt, REQUEST_DAYS * DAY);
  return saveChallenge(ctx, { ...request.challenge, ...changes, expiresAt });
}

/** With the usual five minutes, a passkey session so lasts an hour at most. */
const LONGEST_EXTENSION_SECONDS = 55 * MINUTE;

/** The latest that codes and passkey prompts can keep a request open. It is never after its terms' expiry. */
export function lastMomentOf(ctx: SqlContext, request: Request): Date {
  const last = addSeconds(request.firstExpiresAt ?? request.expiresAt, LONGEST_EXTENSION_SECONDS);
  const consent = openTerms(ctx, request);
  const termsEnd = consent && expiryOf(consent.terms);
  return termsEnd && termsEnd < last ? termsEnd : last;
}

export function extendedTo(ctx: SqlContext, request: Request, until: Date): Deadlines {
  const { expiresAt, firstExpiresAt } = request;
  const allowed = new Date(Math.min(until.getTime(), lastMomentOf(ctx, request).getTime()));
  return allowed > expiresAt
    ? { expiresAt: allowed, firstExpiresAt: firstExpiresAt ?? expiresAt }
    : { expiresAt, firstExpiresAt };
}
