// "Change email address", and "Stop this change".

import { issueCode } from "../mail/codes.ts";
import { mailBudget, mailJob } from "../mail/queue.ts";
import { hasRoomAt, moveToAddress } from "../operations/address.ts";
import { changePeople } from "../operations/home.ts";
import { enqueue } from "../outbox/jobs.ts";
import { deletePasskeys, passkeysOf } from "../passkeys/store.ts";
import { addChange, type ChangeState, changeByToken, waitingChangeOf } from "../people/address-changes.ts";
import { stopChange, tellOfChange } from "../people/address-news.ts";
import { warnOfChange } from "../people/address-warning.ts";
import { isEmail, mailboxOf, maskEmail, normaliseEmail } from "../platform/addresses.ts";
import { audit, type Context, inTransaction, sha256, spend } from "../platform/index.ts";
import { lockChallenge, readChallenge } from "../sessions/challenges.ts";
import { endSessions } from "../sessions/sessions.ts";
import type { Language } from "../text/index.ts";
import type { CodeRequest } from "./code-sign-in.ts";
import { type Awaited, awaitedOf, enterCode, storeWait } from "./code-wait.ts";
import { newAddressEmail } from "./emails.ts";
import { asCustomer, type Done, findSession, type Session } from "./sessions.ts";

export type AddressView = {
  email: string | null;
  isShutOut: boolean;
  waiting?: { to: string; dueAt: Date };
  awaited?: Awaited;
};

function challengeKeyOf({ idHash }: Session): string {
  return sha256(`new-address ${idHash}`);
}

/** With an address of their own, whoever holds such a passkey could confirm by mail, or make another. */
async function isShutOut(ctx: Context, { person, credentialId }: Session): Promise<boolean> {
  const passkeys = await passkeysOf(ctx, credentialId ? [person.personId] : []);
  return passkeys.some((each) => each.credentialId === credentialId && each.barredBy.length > 0);
}

export async function addressView(ctx: Context, sessionId: string | undefined): Promise<AddressView | undefined> {
  const session = await findSession(ctx, sessionId);
  if (!session) return undefined;
  const change = await waitingChangeOf(ctx, session.person.personId);
  return {
    email: session.person.email,
    isShutOut: await isShutOut(ctx, session),
    waiting: change && { to: change.to, dueAt: change.dueAt },
    awaited: awaitedOf(await readChallenge(ctx, "new-address", challengeKeyOf(session))),
  };
}

/** Nothing in the answer says whether the address is already someone's. */
export function sendAddressCode(
  outer: Context,
  sessionId: string | undefined,
  { email, form }: CodeRequest,
  language: Language,
): Promise<Done> {
  return asCustomer(outer, sessionId, async (ctx, session): Promise<Done> => {
    const { personId } = session.person;
    if ((await isShutOut(ctx, session)) || (await waitingChangeOf(ctx, personId))) return { problem: "gone" };
    const typed = email === undefined ? undefined : normaliseEmail(email);
    if (typed !== undefined && !isEmail(typed)) return { problem: "email-format" };
    const wait = await lockChallenge(ctx, "new-address", challengeKeyOf(session));
    const to = typed ? mailboxOf(typed) : wait.email;
    if (!to) return { problem: "code-expired" };
    if (to === session.person.email) return { problem: "same-address" };
    const toOneAddress = mailBudget(ctx, "new-address", to);
    const fromOnePerson = { ...toOneAddress, ids: [`new-address ${personId}`] };
    const { problem, changes, until } = await issueCode(ctx, wait, {
      to,
      form,
      charge: async () => (await spend(ctx, fromOnePerson)) && spend(ctx, toOneAddress),
      async queue(code, _, expiry) {
        await enqueue(ctx, mailJob({ to, email: newAddressEmail(language, code) }, expiry));
        return true;
      },
    });
    if (until) await storeWait(ctx, wait, to, { ...changes, expiresAt: until });
    return { problem };
  });
}

async function giveFirstAddress(
  ctx: Context,
  { person, idHash }: Session,
  to: string,
  language: Language,
): Promise<void> {
  // One that was shut out was kept only as a way to withdraw, and must not come to open everything.
  const barred = (await passkeysOf(ctx, [person.personId])).filter(({ barredBy }) => barredBy.length > 0);
  await deletePasskeys(ctx, "customer", barred);
  await moveToAddress(ctx, person.personId, to, idHash);
  await tellOfChange(ctx, to, language, "first", { to, dueAt: ctx.clock.now() });
}

/** "Continue". The change then waits, unless they have no address that could object. */
export function confirmNewAddress(
  outer: Context,
  sessionId: string | undefined,
  { typed, form }: { typed: string; form?: string },
  language: Language,
): Promise<Done> {
  return asCustomer(outer, sessionId, async (unlocked, asking): Promise<Done> => {
    const wait = await lockChallenge(unlocked, "new-address", challengeKeyOf(asking));
    const to = wait.email;
    if (!to) return { problem: "code-expired" };
    const problem = await enterCode(unlocked, wait, { typed, form });
    if (problem) return { problem };
    const { personId } = asking.person;
    return changePeople(unlocked, [personId], async (ctx): Promise<Done> => {
      // Read again under the locks, since its passkey may just have been removed or shut out.
      const session = await findSession(ctx, sessionId);
      if (session?.person.personId !== personId) return { problem: "signed-out" };
      const [from, waiting] = [session.person.email, await waitingChangeOf(ctx, personId)];
      // The second tap of a double tap finds it done.
      if (from === to || waiting?.to === to) return {};
      if (waiting || (await isShutOut(ctx, session))) return { problem: "gone" };
      if (!(await hasRoomAt(ctx, personId, to))) return { problem: "too-many-passkeys" };
      if (!from) return giveFirstAddress(ctx, session, to, language).then(() => ({}));

      const change = await addChange(ctx, { personId, credentialId: session.credentialId, from, to });
      await audit(ctx, "customer", "account.address-change-asked", personId);
      await warnOfChange(ctx, change, language);
      return {};
    });
  });
}

/** The account's button. Whoever asked for the change is signed out, unless it was this browser. */
export function stopOwnChange(outer: Context, sessionId: string | undefined): Promise<Done> {
  return asCustomer(outer, sessionId, async (ctx, { person: { personId }, idHash }): Promise<Done> => {
    const change = await waitingChangeOf(ctx, personId);
    if (change && (await stopChange(ctx, "customer", change)))
      await endSessions(ctx, { personId, idHash: { not: idHash } });
    return {};
  });
}

/** What a mailed link's page shows. The addresses are masked. */
export type LinkedChange = { state: ChangeState; from: string; to: string; dueAt: Date };

export async function linkedChange(ctx: Context, token: string): Promise<LinkedChange | undefined> {
  const change = await changeByToken(ctx, token);
  return change && { state: change.state, dueAt: change.dueAt, from: maskEmail(change.from), to: maskEmail(change.to) };
}

export function stopLinkedChange(outer: Context, token: string): Promise<void> {
  return inTransaction(outer, async (ctx) => {
    const change = await changeByToken(ctx, token);
    if (change && (await stopChange(ctx, "customer", change))) await endSessions(ctx, { personId: change.personId });
  });
}
