// Signed in with a record's passkey, the code sent to the record's address makes that passkey the person's.

import { findDataUser } from "../data-users/accounts.ts";
import { findOccupant } from "../identity/meter.ts";
import { issueCode } from "../mail/codes.ts";
import { mailBudget, mailJob } from "../mail/queue.ts";
import { enqueue } from "../outbox/jobs.ts";
import { adoptPasskey } from "../passkeys/credentials.ts";
import type { Customer } from "../people/customers.ts";
import { maskEmail } from "../platform/addresses.ts";
import { spend } from "../platform/budgets.ts";
import type { Context } from "../platform/context.ts";
import { sha256 } from "../platform/ids.ts";
import { lockChallenge, readChallenge } from "../sessions/challenges.ts";
import type { Language } from "../text/index.ts";
import { type Awaited, awaitedOf, enterCode, storeWait } from "./code-wait.ts";
import { claimEmail } from "./emails.ts";
import { asCustomer, type Done, findSession, type Session } from "./sessions.ts";

type Claimable = { ir: string; duid: string; company: string; email: string | undefined };

export async function claimableBy(ctx: Context, customer: Customer): Promise<Claimable | undefined> {
  if ("person" in customer) return undefined;
  const record = await findOccupant(ctx, customer.ir);
  if (!record) return undefined;
  const { ir, duid, email } = record;
  const company = (await findDataUser(ctx, duid))?.displayName ?? "";
  return { ir, duid, company, email: customer.isShutOut ? undefined : email };
}

function ownerOf({ idHash }: Session): string {
  return sha256(`claim ${idHash}`);
}

/** The address is masked, since whoever holds the passkey has yet to show that it is theirs. */
export async function awaitedClaim(ctx: Context, sessionId: string | undefined): Promise<Awaited | undefined> {
  const session = await findSession(ctx, sessionId);
  if (!session || "person" in session.customer) return undefined;
  const awaited = awaitedOf(await readChallenge(ctx, "claim", ownerOf(session)));
  return awaited && { ...awaited, email: maskEmail(awaited.email) };
}

export function sendClaimCode(
  outer: Context,
  sessionId: string | undefined,
  language: Language,
  form?: string,
): Promise<Done> {
  return asCustomer(outer, sessionId, async (ctx, session): Promise<Done> => {
    const record = await claimableBy(ctx, session.customer);
    if (!record?.email) return { problem: "gone" };
    const { ir, duid, company, email: to } = record;
    const wait = await lockChallenge(ctx, "claim", ownerOf(session));
    const { problem, changes, until } = await issueCode(ctx, wait, {
      to,
      form,
      // The company may hold the passkey itself, so it spends its own budget and never the sign-in's.
      charge: () => spend(ctx, mailBudget(ctx, duid, to)),
      async queue(code, _, expiry) {
        const letter = claimEmail(language, code, company, `${ctx.settings.publicOrigin}/account`);
        await enqueue(ctx, mailJob({ to, letter, duid }, expiry, ir));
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
    if ("person" in session.customer) return {};
    const wait = await lockChallenge(ctx, "claim", ownerOf(session));
    if (!wait.email) return { problem: "code-too-old" };
    const problem = await enterCode(ctx, wait, { typed, form });
    if (problem) return { problem };
    return (await adoptPasskey(ctx, session.customer.credentialId, wait.email)) ? {} : { problem: "gone" };
  });
}
