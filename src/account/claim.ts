// Signed in with no address, the code sent to their record's address shows that they are the person whom it names.

import { requireDataUser } from "../data-users/accounts.ts";
import { findOccupant } from "../identity/meter.ts";
import { issueCode } from "../mail/codes.ts";
import { mailBudget, mailJob } from "../mail/queue.ts";
import { changePeople } from "../operations/home.ts";
import { mergePeople } from "../operations/people.ts";
import { enqueue } from "../outbox/jobs.ts";
import { answersFor } from "../passkeys/answering.ts";
import { MOST_PASSKEYS } from "../passkeys/registration.ts";
import { deletePasskeys, passkeysOf } from "../passkeys/store.ts";
import { type Context, maskEmail, sha256, spend } from "../platform/index.ts";
import { lockChallenge, readChallenge } from "../sessions/challenges.ts";
import type { Language } from "../text/index.ts";
import { type Awaited, awaitedOf, enterCode, storeWait } from "./code-wait.ts";
import { claimEmail } from "./emails.ts";
import { asCustomer, type Done, findSession, type Session } from "./sessions.ts";

type Claimable = { ir: string; duid: string; company: string; email?: string; personId?: string | null };

export async function claimableBy(ctx: Context, { person, credentialId }: Session): Promise<Claimable | undefined> {
  if (person.hasAddress) return undefined;
  const passkey = (await passkeysOf(ctx, [person.personId])).find((each) => each.credentialId === credentialId);
  const record = passkey && (await findOccupant(ctx, passkey.ir));
  if (!passkey || !record) return undefined;
  const { ir, duid, email, personId } = record;
  const { displayName: company } = await requireDataUser(ctx, duid);
  return { ir, duid, company, ...(answersFor(passkey, record) && { email, personId }) };
}

function challengeKeyOf({ idHash }: Session): string {
  return sha256(`claim ${idHash}`);
}

/** The address is masked, since whoever holds the passkey has yet to show that it is theirs. */
export async function awaitedClaim(ctx: Context, sessionId: string | undefined): Promise<Awaited | undefined> {
  const session = await findSession(ctx, sessionId);
  if (!session || session.person.hasAddress) return undefined;
  const awaited = awaitedOf(await readChallenge(ctx, "claim", challengeKeyOf(session)));
  return awaited && { ...awaited, email: maskEmail(awaited.email) };
}

export function sendClaimCode(
  outer: Context,
  sessionId: string | undefined,
  language: Language,
  form?: string,
): Promise<Done> {
  return asCustomer(outer, sessionId, async (ctx, session): Promise<Done> => {
    const record = await claimableBy(ctx, session);
    if (!record?.email) return { problem: "gone" };
    const { ir, duid, company, email: to } = record;
    const wait = await lockChallenge(ctx, "claim", challengeKeyOf(session));
    const { problem, changes, until } = await issueCode(ctx, wait, {
      to,
      form,
      // The company may hold the passkey itself, so it spends its own budget and never the sign-in's.
      charge: () => spend(ctx, mailBudget(ctx, duid, to)),
      async queue(code, _, expiry) {
        const email = claimEmail(language, code, company, `${ctx.settings.publicOrigin}/account`);
        await enqueue(ctx, mailJob({ to, email, duid }, expiry, ir));
        return true;
      },
    });
    if (until) await storeWait(ctx, wait, to, { ...changes, expiresAt: until });
    return { problem };
  });
}

export function claimPasskey(
  outer: Context,
  sessionId: string | undefined,
  typed: string,
  form?: string,
): Promise<Done> {
  return asCustomer(outer, sessionId, async (ctx, session): Promise<Done> => {
    // The second tap of a double tap finds it done.
    if (session.person.hasAddress) return {};
    const wait = await lockChallenge(ctx, "claim", challengeKeyOf(session));
    if (!wait.email) return { problem: "code-too-old" };
    const problem = await enterCode(ctx, wait, { typed, form });
    if (problem) return { problem };
    const { personId: from } = session.person;
    const into = (await claimableBy(ctx, session))?.personId ?? "nobody";
    return changePeople(ctx, [from, into], async (inner): Promise<Done> => {
      const { email, personId } = (await claimableBy(inner, session)) ?? {};
      const passkeys = await passkeysOf(inner, [from, into]);
      if (personId !== into || email !== wait.email || passkeys.length > MOST_PASSKEYS) return { problem: "gone" };
      // One that was shut out was kept only as a way to withdraw, and must not come to open everything.
      await deletePasskeys(
        inner,
        "customer",
        passkeys.filter(({ personId, barredBy }) => personId === from && barredBy.length > 0),
      );
      await mergePeople(inner, from, into);
      return {};
    });
  });
}
