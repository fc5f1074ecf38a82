import { enqueue, type Job, type NewJob } from "../outbox/jobs.ts";
import {
  addSeconds,
  type Budget,
  DAY,
  drawEach,
  MINUTE,
  mailboxOf,
  type Sql,
  type SqlContext,
  sql,
} from "../platform/index.ts";
import { catalogues, fill } from "../text/index.ts";
import type { Email } from "./email.ts";

/** What is stored, in the shape that every release reads. `tokenRef` is the re-identification that it belongs to. */
export type StoredMail = { to: string; email: Email; tokenRef?: string };

export type Mail = StoredMail & {
  /** The company that it is sent for. Companies take turns at the relay, and the service's own codes have a turn too. */
  duid?: string;
  /** A campaign's mail waits behind mail that a customer is waiting for. */
  campaign?: boolean;
};

export function mailJob({ to, email, tokenRef, duid, campaign }: Mail, expiresAt: Date, ir?: string): NewJob {
  const payload: StoredMail = { to, email, tokenRef };
  return { kind: "mail", payload, lane: duid ?? "codes", bulk: campaign, expiresAt, ir, about: tokenRef };
}

/** A company's other bulk mail is in lanes with a second word. */
export function isCampaign({ lane, bulk }: Pick<Job, "lane" | "bulk">): boolean {
  return bulk && !lane.includes(" ");
}

/** The same, of the queue `q`. */
export const isCampaignSql: Sql = sql`(q.bulk AND q.lane NOT LIKE '% %')`;

/** The job for news. It is outside the budget for links and codes, or using that up would be a way to hide it. */
export function announcementJob(ctx: SqlContext, to: string, email: Email, ir?: string): NewJob {
  return { ...mailJob({ to, email }, addSeconds(ctx.clock.now(), 3 * DAY), ir), lane: "news" };
}

/**
 * For what is always sent, such as a copy of what was agreed. With `duid` it takes a turn of that company's, apart from
 * the news of its writes, which goes by `announceWrite`.
 */
export function announce(ctx: SqlContext, to: string, email: Email, ir?: string, duid?: string): Promise<void> {
  const job = announcementJob(ctx, to, email, ir);
  return enqueue(ctx, duid ? { ...job, lane: `${duid} copies` } : job);
}

/** Of one company's writes, to one address. Each company has its own count, so none can use up another's. */
const MAILS_A_DAY = 3;

/** A company's write. The day's first mail that `isAboutAddress` is not counted, so no flood can hide it. */
export type Write = { duid: string; ir?: string; isAboutAddress?: boolean; bulk?: boolean };

/** The day's last mail says that it is the last, and where to look instead. */
export async function announceWrite(ctx: SqlContext, to: string, email: Email, write: Write): Promise<void> {
  const { duid, ir, isAboutAddress, bulk } = write;
  const countOf = async (what: string): Promise<number> => {
    const ids = ctx.keyring.hashes(`${what} ${duid} ${mailboxOf(to)}`);
    return Math.max(...(await drawEach(ctx, ids, DAY)).values());
  };
  const nth = isAboutAddress && (await countOf("address-news")) === 1 ? 0 : await countOf("news");
  if (nth > MAILS_A_DAY) return;
  const { language } = email;
  const url = `${ctx.settings.publicOrigin}/account${language === "en" ? "" : `?lang=${language}`}`;
  const last = nth === MAILS_A_DAY ? [fill(catalogues[language].mail.lastToday, { url })] : [];
  const job = announcementJob(ctx, to, { ...email, after: [...email.after, ...last] }, ir);
  await enqueue(ctx, { ...job, lane: `${duid} news`, bulk });
}

/** The mail that `asker`, such as a DUID or the account's sign-in, may have sent to one address. */
export function mailBudget(ctx: SqlContext, asker: string, email: string): Budget {
  return {
    ids: ctx.keyring.hashes(`mail ${asker} ${mailboxOf(email)}`),
    limit: ctx.settings.emailsPerQuarterHour,
    periodSeconds: 15 * MINUTE,
  };
}
