import { withParameters } from "../data-users/return-urls.ts";
import { meterLockSql, type Occupant, type OccupantRow, occupantsSql, openOccupants } from "../identity/meter.ts";
import type { CeremonyOptions } from "../passkeys/credentials.ts";
import type { SqlContext } from "../platform/context.ts";
import { columnOf, join, raw, type Sql, sql } from "../platform/database.ts";
import { gathered } from "../platform/gather.ts";
import { sha256 } from "../platform/ids.ts";
import type { Language, Problem } from "../text/index.ts";
import { emitTo, subscribersSql } from "../webhooks/events.ts";
import { type Proof, provenRecord, stillEligible } from "./proof.ts";
import { openSealed, type SessionRow, sessionColumns } from "./row.ts";
import { type Method, stateAt } from "./states.ts";
import { confirm, eventPayload, expire } from "./transitions.ts";

/** Who is at one of the three pages. `secret` is the link token or passkey session id, and `browser` our cookie. */
export type Visitor = { method: Method; secret: string; browser?: string; language?: Language };

type Loaded = SessionRow & {
  company: string;
  contactUrl: string | null;
  companyActive: boolean;
  subscribers: string[];
};

/** A re-identification as one visitor finds it. */
export type Session = Loaded & { eligible: Occupant[]; visitorHash: string | null; sameBrowser: boolean };

/** Where a press leads: back to the Data User, into a ceremony, or to the same page, which shows whatever now stands. */
export type Outcome = { returnTo?: string; problem?: Problem; finished?: boolean; options?: CeremonyOptions };

type Found = Loaded & { occupants: OccupantRow[] };

function select(ctx: SqlContext, secretHashes: string[]): Sql {
  return sql`
    SELECT r.secret_hash AS key, ${sessionColumns},
      d.display_name AS company, d.contact_url AS "contactUrl", d.status = 'active' AS "companyActive",
      ${subscribersSql(sql`r.duid`, "reidentification.confirmed")} AS subscribers,
      ${occupantsSql(ctx, sql`r.mpxn`)} AS occupants
    FROM reidentifications r JOIN data_users d USING (duid) WHERE r.secret_hash = ANY (${secretHashes}::text[])`;
}

function sessionOf(ctx: SqlContext, { method, browser }: Visitor, row: Found | undefined): Session | undefined {
  if (row?.method !== method) return undefined;
  const visitorHash = browser ? sha256(browser) : null;
  return {
    ...row,
    eligible: stillEligible(row, openOccupants(ctx, row.occupants)),
    visitorHash,
    sameBrowser: visitorHash !== null && visitorHash === row.browserHash,
  };
}

const findRow = gathered<Found>(select);

export async function readSession(ctx: SqlContext, visitor: Visitor): Promise<Session | undefined> {
  return sessionOf(ctx, visitor, await findRow(ctx, sha256(visitor.secret)));
}

/**
 * Runs one button press, if the re-identification is still open. Presses at one meter take turns. A refusal is
 * returned rather than thrown, so that a counted try or a used challenge is committed.
 */
export function press(
  outer: SqlContext,
  visitor: Visitor,
  act: (ctx: SqlContext, session: Session) => Promise<Outcome>,
): Promise<Outcome> {
  return outer.db.sqlTransaction(async (db) => {
    const secretHash = sha256(visitor.secret);
    await db.rows(sql`SELECT ${meterLockSql(sql`mpxn`)} FROM reidentifications WHERE secret_hash = ${secretHash}`);
    const [row] = await db.rows<Found>(sql`${select(outer, [secretHash])} FOR UPDATE OF r`);
    const session = sessionOf(outer, visitor, row);
    if (!session) return {};
    // One moment for the whole press, so that it cannot run out of time halfway.
    const now = outer.clock.now();
    const ctx = { ...outer, db, clock: { now: () => now } };
    if (stateAt(now, session).status !== "pending") return session.sameBrowser ? wayBack(ctx, session) : {};
    if (session.eligible.length === 0) return expire(ctx, session, "record-ended", "service").then(() => ({}));
    return session.companyActive ? act(ctx, session) : {};
  });
}

/** The end of the journey for the browser that ended it. */
export function wayBack(ctx: SqlContext, session: SessionRow): Outcome {
  const { status, reason, returnUrl, tokenRef, method } = session;
  const confirmed = status === "confirmed";
  if (!confirmed && reason !== "declined" && reason !== "cancelled") return {};
  if (!returnUrl) return { finished: true };
  const returnTo = withParameters(returnUrl, {
    "dar-passkey-token": confirmed ? tokenRef : undefined,
    "dar-reid-token": confirmed && method === "magic-link" ? tokenRef : undefined,
    "dar-error": reason ?? undefined,
    "dar-state": openSealed(ctx, session).state,
  });
  return { returnTo, finished: true };
}

/** Every method ends here: it has only to decide that the proof was given. */
export async function confirmWith(
  ctx: SqlContext,
  session: Session,
  proof: Proof | null,
  proven?: Occupant,
): Promise<Outcome> {
  const record = proven ?? provenRecord(proof, session.eligible);
  if (!proof || !record) return expire(ctx, session, "record-ended", "service").then(() => ({}));
  if (!(await confirm(ctx, session, proof, record, session.visitorHash))) return {};
  for (const wid of session.subscribers)
    await emitTo(ctx, wid, "reidentification.confirmed", eventPayload(ctx, session));
  return wayBack(ctx, { ...session, status: "confirmed" });
}

/** The proof that lets this visitor register a passkey: one given in this browser, or a first enrolment. */
export function enrolmentProof({
  proof,
  sameBrowser,
  eligible,
}: Session): { proof: Proof; record: Occupant } | undefined {
  const record = provenRecord(proof, eligible);
  return proof && record && (sameBrowser || proof.factor === "first-enrolment") ? { proof, record } : undefined;
}

type Changes = Partial<
  Pick<SessionRow, "codeHash" | "challenge" | "wrongTries" | "browserHash" | "expiresAt" | "mailJobId" | "mailFailed">
> & {
  proof?: Proof;
  mailedProof?: Proof;
};

/** Progress within `pending`. `press` holds the row's lock. */
export async function save(ctx: SqlContext, { tokenRef }: Session, changes: Changes): Promise<void> {
  const assignments = Object.entries(changes).map(([field, value]) => sql`${raw(columnOf(field))} = ${value}`);
  await ctx.db.rows(sql`UPDATE reidentifications SET ${join(assignments)} WHERE token_ref = ${tokenRef}`);
}

/** Counts a wrong answer, and ends the request if it was the last allowed. */
export async function wrongAnswer(ctx: SqlContext, session: Session, most: number, problem: Problem): Promise<Outcome> {
  await save(ctx, session, { wrongTries: session.wrongTries + 1 });
  if (session.wrongTries + 1 < most) return { problem };
  await expire(ctx, session, "too-many-attempts", "customer");
  return {};
}
