// What the two mailboxes are told of a change of address. Either may be a stranger's, so each sees the other masked.

import type { Email } from "../mail/email.ts";
import { announce } from "../mail/queue.ts";
import { withReference } from "../mail/reference.ts";
import { type Actor, audit, type Context, maskEmail } from "../platform/index.ts";
import { catalogues, fill, formatDate, type Language } from "../text/index.ts";
import { type AddressChange, endChange } from "./address-changes.ts";
import { personById } from "./store.ts";

type News = keyof (typeof catalogues)["en"]["address"]["news"];
type About = Pick<AddressChange, "to" | "dueAt"> & { from?: string; token?: string };

export function changeEmail(ctx: Context, language: Language, news: News, { from, to, dueAt, token }: About): Email {
  const { publicOrigin, operatorName } = ctx.settings;
  const text = catalogues[language].address;
  const { subject, happened, advice } = text.news[news];
  const names = {
    from: from && maskEmail(from),
    to: maskEmail(to),
    date: formatDate(language, dueAt, true),
    url: `${publicOrigin}/account`,
    operator: operatorName,
  };
  const canStop = news === "askedOld" || news === "askedNew";
  return {
    language,
    subject: withReference(language, subject),
    heading: subject,
    before: [fill(happened, names)],
    button: canStop ? { label: text.seeOrStop, url: `${publicOrigin}/account/address/stop?token=${token}` } : undefined,
    after: [fill(advice, names)],
  };
}

export function tellOfChange(
  ctx: Context,
  address: string,
  language: Language,
  news: News,
  about: About,
): Promise<void> {
  return announce(ctx, address, changeEmail(ctx, language, news, about));
}

/** False if it had already ended. */
export async function stopChange(ctx: Context, actor: Actor, change: AddressChange): Promise<boolean> {
  if (!(await endChange(ctx, change.id, "stopped"))) return false;
  await audit(ctx, actor, "account.address-change-stopped", change.personId);
  const language = (await personById(ctx, change.personId))?.language ?? "en";
  await tellOfChange(ctx, change.from, language, "stoppedOld", change);
  await tellOfChange(ctx, change.to, language, "stoppedNew", change);
  return true;
}
