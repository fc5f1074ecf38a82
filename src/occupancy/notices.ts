import type { Email } from "../mail/email.ts";
import { withReference } from "../mail/reference.ts";
import { meterName } from "../people/emails.ts";
import { type Person, personById } from "../people/store.ts";
import { audit, newSecret, type SqlContext, sha256 } from "../platform/index.ts";
import { fill } from "../text/fill.ts";
import { catalogues, formatDate, type Language } from "../text/index.ts";
import { arrive } from "./arrival.ts";
import { amend, deadlineOf, type Meter, type Notice } from "./household.ts";
import { hasJoined, isSameQuestion } from "./joining.ts";
import { mailNotice } from "./notice-mail.ts";
import { keepAddresses } from "./postal-address.ts";

/** `arrive`, and a mail for each notice that it gives. The caller holds the meter's lock, and stores the result. */
export async function announceArrival(ctx: SqlContext, before: Meter, newcomer: Person): Promise<Meter> {
  let meter = keepAddresses(arrive(before, newcomer));
  for (const notice of meter.notices.slice(before.notices.length)) {
    if (hasJoined(before, notice)) {
      await audit(ctx, "service", "notice.joined", notice.id, notice.ir);
      continue;
    }
    const incumbent = notice.personId ? await personById(ctx, notice.personId) : undefined;
    await audit(ctx, "service", incumbent ? "notice.sent" : "notice.no-address", notice.id, notice.ir);
    if (!incumbent) continue;
    const token = newSecret();
    meter = amend(meter, "notices", [notice], { tokenHash: sha256(token) });
    const email = noticeEmail(ctx, incumbent.language ?? "en", meter.mpxn, notice, token);
    if (incumbent.email) await mailNotice(ctx, notice, token, incumbent.email, email);
  }
  return meter;
}

function noticeEmail(ctx: SqlContext, language: Language, mpxn: string, notice: Notice, token: string): Email {
  const text = catalogues[language].occupancy.email;
  const name = meterName(language, mpxn);
  const names = {
    meter: name.charAt(0).toLowerCase() + name.slice(1),
    date: formatDate(language, deadlineOf(notice)),
    operator: ctx.settings.operatorName,
  };
  const filled = (lines: string[]): string[] => lines.map((line) => fill(line, names));
  return {
    language,
    subject: withReference(language, fill(text.subject, names)),
    heading: fill(text.heading, names),
    before: filled(notice.kind === "passkey" ? text.passkey : text.someone),
    button: { label: text.button, url: `${ctx.settings.publicOrigin}/occupancy?notice=${token}` },
    after: filled(text.after),
  };
}

/** The links that went to a person's earlier address end, and a notice that is still open goes to their new one. */
export async function sendNoticesAgain(ctx: SqlContext, before: Meter, personId: string): Promise<Meter> {
  const mailed = before.notices.filter((notice) => notice.personId === personId && notice.tokenHash);
  const person = mailed.length > 0 ? await personById(ctx, personId) : undefined;
  let meter = before;
  for (const notice of mailed) {
    const token = newSecret();
    meter = amend(meter, "notices", [notice], { tokenHash: sha256(token) });
    // Its own newcomer may have gone, while one who joined it still waits.
    const decides = before.notices.some((each) => !each.closedAt && isSameQuestion(notice, each));
    const isOpen = !notice.answer && !notice.movedOutAt && decides && deadlineOf(notice) > meter.now;
    if (!isOpen || !person?.email) continue;
    const email = noticeEmail(ctx, person.language ?? "en", meter.mpxn, notice, token);
    await mailNotice(ctx, notice, token, person.email, email);
  }
  return meter;
}
