import { tell } from "../people/telling.ts";
import type { Context } from "../platform/index.ts";
import { catalogues } from "../text/index.ts";
import { homeEmail } from "./emails.ts";
import { findFollowUps, noteOutcome } from "./follow-ups.ts";
import type { Meter } from "./household.ts";
import { sendInvitations } from "./invitations.ts";
import { isNews, outcomeOfLook, outcomeOfObjection } from "./outcomes.ts";

/** Mails whatever the people at a settled meter have yet to hear. The caller holds its lock. */
export async function tellHousehold(ctx: Context, meter: Meter): Promise<void> {
  const followUps = await findFollowUps(ctx, { mpxn: meter.mpxn });
  const told = new Set<string>();
  for (const followUp of followUps) {
    const { kind, personId, about } = followUp;
    if (kind === "invitation") continue;
    const outcome = (kind === "look" ? outcomeOfLook : outcomeOfObjection)(meter, personId, about);
    if (!outcome || !isNews(kind, followUp.outcome, outcome)) continue;
    await noteOutcome(ctx, followUp, outcome);
    // Several of one person's objections can end together, and their mails would be the same.
    const news = `${personId} ${kind} ${outcome}`;
    if (told.has(news)) continue;
    told.add(news);
    await tell(ctx, personId, (language) => {
      const { outcomes: text, account: button, help } = catalogues[language].occupancy;
      const { heading, body } = text[outcome];
      const words = { subject: text.subject, heading, before: [text[kind], body], button, after: [help] };
      return homeEmail(ctx, language, words, { meter, personId });
    });
  }
  await sendInvitations(ctx, meter, followUps);
}
