// A person is kept while a record has a use for them, they have active access or await a letter, or a question about a meter is open.

import { countAccessRecords, moveAccess } from "../access/store.ts";
import { emailDigest } from "../identity/personal.ts";
import { hasLiveAsk } from "../letters/asking.ts";
import { householdsOf, isInQuestion, moveNamingsOf } from "../occupancy/store.ts";
import { changePeople } from "../operations/home.ts";
import { dropIdlePasskeys, hasActiveAccess, passkeyUseOf } from "../operations/people.ts";
import { isBeingErased } from "../people/erasures.ts";
import { copyMarks, unsubscribesOf } from "../people/marks.ts";
import { addPerson, deletePerson, type Person, personById, reviewPeople, setAddress } from "../people/store.ts";
import { audit, type Context, DAY } from "../platform/index.ts";
import { REQUEST_DAYS } from "../reidentification/states.ts";
import { countRequestsOf, moveRequests, openRequests } from "../reidentification/store.ts";
import { PROOF_REVIEW_SECONDS, reviewProofs } from "./proofs.ts";

/** Their ended access, requests, namings and unsubscribes stay under the digest of their address, for as long as those are kept. */
async function sweepPerson(ctx: Context, { personId, email, hasProved }: Person): Promise<void> {
  const isNamed = (await householdsOf(ctx, personId)).length > 0;
  const hasHistory =
    isNamed ||
    (await unsubscribesOf(ctx, personId)).length > 0 ||
    (await countAccessRecords(ctx, { personId })) > 0 ||
    (await countRequestsOf(ctx, personId)) > 0;
  if (hasHistory && !email && !hasProved) return reviewPeople(ctx, [personId], REQUEST_DAYS * DAY);

  const heir = hasHistory && email ? await addPerson(ctx) : undefined;
  if (heir) {
    await moveAccess(ctx, { personId }, heir);
    await moveRequests(ctx, personId, heir);
    await moveNamingsOf(ctx, personId, heir);
    await copyMarks(ctx, personId, heir);
  }
  await deletePerson(ctx, personId);
  await audit(ctx, "service", "person.swept", personId);
  if (!heir || !email) return;
  await setAddress(ctx, heir, { digest: emailDigest(email) });
  await reviewPeople(ctx, [heir], REQUEST_DAYS * DAY);
}

async function isNeeded(ctx: Context, personId: string): Promise<boolean> {
  return (
    (await openRequests(ctx, { personIds: [personId] })).some(({ mpxn }) => mpxn === null) ||
    (await hasLiveAsk(ctx, personId)) ||
    (await hasActiveAccess(ctx, personId)) ||
    (await isInQuestion(ctx, personId))
  );
}

async function review(ctx: Context, personId: string): Promise<void> {
  const person = await personById(ctx, personId);
  // Sweeping would keep their history under a digest, where the rest of their erasure would not find it.
  if (!person || (await isBeingErased(ctx, personId))) return;
  if (await reviewProofs(ctx, personId, async () => !(await isNeeded(ctx, personId))))
    return reviewPeople(ctx, [personId], PROOF_REVIEW_SECONDS);
  await dropIdlePasskeys(ctx, "service", personId);
  const { isOnRecord, idle } = await passkeyUseOf(ctx, personId);
  if (isOnRecord) return reviewPeople(ctx, [personId], idle.length > 0 ? DAY : null);
  return (await isNeeded(ctx, personId)) ? reviewPeople(ctx, [personId], DAY) : sweepPerson(ctx, person);
}

export async function sweepPeople(ctx: Context): Promise<void> {
  const where = { reviewAt: { lte: ctx.clock.now() } };
  for (const { personId } of await ctx.db.models.person.findMany({ where, select: { personId: true }, take: 5000 })) {
    await changePeople(ctx, [personId], async (inner) => {
      // Another instance, or a change that held one of their meters, may have put it off.
      if (await inner.db.models.person.count({ where: { ...where, personId } })) await review(inner, personId);
    }).catch((error: unknown) =>
      ctx.log.warn({ error, person: personId }, "a person was not reviewed, and will be next time"),
    );
  }
}
