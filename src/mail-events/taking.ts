import { setTimeout as sleep } from "node:timers/promises";
import { unsubscribe } from "../campaigns/unsubscribing.ts";
import { type Attempt, noteEvent } from "../mail/fate.ts";
import { findMail, wasSentTo } from "../mail/tracing.ts";
import { findPerson, type Person, peopleById } from "../people/store.ts";
import { type Context, inTransaction } from "../platform/index.ts";
import { noteUndelivered } from "../reidentification/bounces.ts";
import { findRequest } from "../reidentification/finding.ts";
import type { Report } from "./event.ts";
import type { Outcome } from "./outcomes.ts";
import { readRaw } from "./raw.ts";
import { readSes } from "./ses.ts";
import { keepSubscription } from "./subscriptions.ts";

/** The relay's own id for a mail is written with its worker's next round, which a quick bounce can beat. */
const ROUND_MS = 300;

/** Whoever has the address that the mail went to. Its request may be a housemate's by now, or theirs at another address. */
async function readerOf(
  ctx: Context,
  mail: Attempt,
  to: string | undefined,
  asked: string[],
): Promise<Person | undefined> {
  if (to) return findPerson(ctx, to);
  // Of someone who has been swept we keep only a digest, which cannot be compared.
  return [...(await peopleById(ctx, asked)).values()].find(({ email, hasAddress }) =>
    email ? wasSentTo(ctx, mail, email) : hasAddress && asked.length === 1,
  );
}

/** Stops the campaign mail of the company that the mail was sent for, if it was sent for one. False for a repeat. */
function noteComplaint(outer: Context, mail: Attempt, to: string | undefined): Promise<boolean> {
  return inTransaction(outer, async (ctx) => {
    if (!(await noteEvent(ctx, mail, "complained", null))) return false;
    const request = mail.tokenRef ? await findRequest(ctx, mail.tokenRef) : undefined;
    const reader = request && (await readerOf(ctx, mail, to, request.personIds));
    if (request && reader) await unsubscribe(ctx, reader.personId, request.duid);
    return true;
  });
}

async function apply(ctx: Context, { ids, findings }: Report): Promise<Outcome> {
  if (findings.length === 0) return "ignored";
  if (ids.length === 0) return "unknown-mail";
  const mail = (await findMail(ctx, ids)) ?? (await sleep(ROUND_MS).then(() => findMail(ctx, ids)));
  if (!mail) return "unknown-mail";
  for (const { kind, addresses, status } of findings) {
    const to = addresses?.find((address) => wasSentTo(ctx, mail, address));
    if (kind === "complained" && (to || !addresses)) return (await noteComplaint(ctx, mail, to)) ? kind : "repeat";
    if (kind !== "complained" && to) return (await noteUndelivered(ctx, mail, { kind, to, status })) ? kind : "repeat";
  }
  return "unknown-mail";
}

/** SNS labels its JSON as plain text, so whatever is not said to be a mail is read as JSON. */
export async function takeEvent(ctx: Context, contentType: string, bytes: Buffer): Promise<Outcome> {
  const said = /^message\/(rfc822|global)\s*(;|$)/i.test(contentType) ? await readRaw(bytes) : readSes(bytes);
  const outcome =
    "url" in said ? await keepSubscription(ctx, said).then(() => "to-confirm" as const) : await apply(ctx, said);
  ctx.log.info({ outcome, "transaction-id": ctx.transactionId }, "a mail event");
  return outcome;
}
