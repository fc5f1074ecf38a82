import type { Job } from "../outbox/jobs.ts";
import type { Handler } from "../outbox/worker.ts";
import { type Context, messageOf, type Sql } from "../platform/index.ts";
import { storableAnswer } from "../platform/log.ts";
import { type Attempt, attemptOf, attemptsWrite, type MailFate } from "./fate.ts";
import { type Finding, RelayGate } from "./gate.ts";
import { isCampaign, type StoredMail } from "./queue.ts";
import { faultOf, isAboutOneMail, isPermanent, type SmtpError, UnsendableAddress } from "./refusals.ts";
import type { Relay } from "./relay.ts";
import { waitAlone } from "./waits.ts";

/** With "held", `wait` is given if this mail is to wait by itself, and not with all the rest. */
type Tried = Pick<MailFate, "state" | "answer"> & { finding: Finding; wait?: number };

async function send(ctx: Context, relay: Relay, job: Job, mail: StoredMail, isProbe: boolean): Promise<Tried> {
  const about = { job: job.id, "token-ref": mail.tokenRef, relay: relay.name };
  const hasExpired = job.expiresAt !== null && job.expiresAt <= ctx.clock.now();
  if (hasExpired) ctx.log.warn(about, "a mail expired before the relay took it");
  if (hasExpired || job.isMoot) return { state: "expired", answer: null, finding: { shows: "unused" } };
  try {
    const answer = await relay.send(job.id, mail, isCampaign(job));
    return { state: "sent", answer: storableAnswer(answer), finding: { shows: "working" } };
  } catch (error) {
    const { response, responseCode = 0, code } = error as SmtpError;
    const [fault, answer] = [faultOf(error), storableAnswer(response ?? messageOf(error))];
    if (isPermanent(error)) ctx.metrics.mailRefusals.inc({ fault });
    if (fault === "sender" && responseCode >= 500) ctx.log.error({ ...about, error }, "the relay refuses our mail");
    else ctx.log.warn({ ...about, error }, "the relay did not take a mail");
    if (fault === "recipient" && isPermanent(error))
      return {
        state: "refused",
        answer,
        finding: { shows: error instanceof UnsendableAddress ? "unused" : "nothing" },
      };
    const mayBeTheMail = isAboutOneMail(error);
    const wait = waitAlone(job, ctx.clock.now(), { fault, mayBeTheMail, isProbe });
    if (wait !== undefined) return { state: "held", answer, wait, finding: { shows: "nothing" } };
    return { state: "held", answer, finding: { shows: "failure", answer, isLogin: code === "EAUTH", mayBeTheMail } };
  }
}

/** What the handler needs of the requests that mail is sent for. */
export type Requests = {
  hasEndedSql(tokenRef: Sql): Sql;
  /** For a mail that was given up: refused, or expired. */
  onFailure(ctx: Context, mail: Attempt, to: string): Promise<void>;
};

export function mailHandler(relay: Relay, { hasEndedSql, onFailure }: Requests): Handler<Attempt> {
  const gate = new RelayGate(relay, hasEndedSql);
  return {
    kind: "mail",
    // Enough in hand to keep the relay busy between rounds.
    shares: { perQueue: relay.connections * 10, inAll: relay.connections * 30 },
    concurrency: relay.connections,
    gate,
    keep: (attempts) => ({ kept: attemptsWrite(attempts) }),
    async run(ctx, job) {
      let [mail, tried]: [StoredMail?, Tried?] = [];
      try {
        mail = ctx.keyring.open<StoredMail>(job.id, job.sealed);
        tried = await send(ctx, relay, job, mail, gate.isProbe(job));
      } finally {
        // Whatever happens, since all other mail may be waiting on this one.
        gate.note(job, tried?.finding ?? { shows: "unused" });
      }
      const { state, wait } = tried;
      const note = attemptOf(ctx, job, mail, tried);
      if (state === "sent") return { outcome: "sent", note };
      // Mail that waits with the rest is due at once, so that it can be first when the gate opens.
      if (state === "held") return { outcome: "retry", seconds: wait ?? 0, setAside: wait !== undefined, note };
      await onFailure(ctx, note, mail.to);
      return { outcome: "given-up", note };
    },
  };
}
