// How long a person is kept: while a record names them, they hold active access, or a question about a meter is open.
import { holdsActiveAccess } from "../access/ownership.ts";
import { emailHashes } from "../identity/personal.ts";
import { NOTICE_SECONDS } from "../occupancy/household.ts";
import { customerOf } from "../people/customers.ts";
import { findPerson, type Person, personById } from "../people/people.ts";
import { audit } from "../platform/audit.ts";
import { addSeconds, DAY, HOUR } from "../platform/clock.ts";
import { type Context, inTransaction } from "../platform/context.ts";
import { sql } from "../platform/database.ts";

/** A company that erases a record only to make it again does not cost the customer their subject or their residency. */
const GRACE_SECONDS = HOUR;

async function isNamed(ctx: Context, { email }: Person): Promise<boolean> {
  const where = { emailHash: { in: emailHashes(ctx, email) } };
  return (await ctx.db.models.identityRecord.findFirst({ where, select: { ir: true } })) !== null;
}

/** A notice to them or about them that can still be answered, or an objection. Erasing records must end neither. */
async function isInQuestion(ctx: Context, { personId }: Person): Promise<boolean> {
  const found = await ctx.db.rows(sql`
    SELECT 1 AS found FROM (
      SELECT id, sent_at FROM notices WHERE person_id = ${personId}
      UNION ALL SELECT n.id, n.sent_at FROM residents r JOIN notices n ON n.newcomer_id = r.id WHERE r.person_id = ${personId}) n
    WHERE n.sent_at > ${addSeconds(ctx.clock.now(), -NOTICE_SECONDS)} OR EXISTS (SELECT FROM disputes WHERE notice_id = n.id)`);
  return found.length > 0;
}

/** Their passkeys go, but for any that was made on a record which has since had another address: it stays that record's. */
async function releasePasskeys(ctx: Context, { personId }: Person): Promise<void> {
  await ctx.db.rows(sql`
    UPDATE passkeys p SET person_id = NULL, sealed = NULL, barred_by = '{}' FROM identity_records i
    WHERE p.person_id = ${personId} AND i.ir = p.ir AND i.anonymised_at IS NULL AND i.duid <> ALL (p.barred_by)`);
  await ctx.db.models.passkey.deleteMany({ where: { personId } });
}

/** Call when a record has stopped naming this address. */
export async function reviewPersonLater(ctx: Context, email: string, { wasErased = false } = {}): Promise<void> {
  const person = await findPerson(ctx, email);
  if (!person || (await isNamed(ctx, person))) return;
  const reviewAt = addSeconds(ctx.clock.now(), GRACE_SECONDS);
  await ctx.db.models.person.updateMany({ where: { personId: person.personId }, data: { reviewAt } });
  if (wasErased && !(await holdsActiveAccess(ctx, await customerOf(ctx, person)))) await releasePasskeys(ctx, person);
}

async function review(ctx: Context, personId: string): Promise<void> {
  const [due] = await ctx.db.rows(sql`
    SELECT 1 AS due FROM people WHERE person_id = ${personId} AND review_at <= ${ctx.clock.now()} FOR UPDATE SKIP LOCKED`);
  const person = due ? await personById(ctx, personId) : undefined;
  if (!person) return;
  const keepUntil = (reviewAt: Date | null): Promise<unknown> =>
    ctx.db.models.person.update({ where: { personId }, data: { reviewAt } });
  if (await isNamed(ctx, person)) await keepUntil(null);
  else if ((await holdsActiveAccess(ctx, await customerOf(ctx, person))) || (await isInQuestion(ctx, person)))
    await keepUntil(addSeconds(ctx.clock.now(), DAY));
  else {
    await releasePasskeys(ctx, person);
    await ctx.db.models.person.delete({ where: { personId } });
    await audit(ctx, "service", "person.swept", personId);
  }
}

export async function sweepPeople(ctx: Context): Promise<void> {
  const where = { reviewAt: { lte: ctx.clock.now() } };
  for (const { personId } of await ctx.db.models.person.findMany({ where, select: { personId: true }, take: 5000 }))
    await inTransaction(ctx, (inner) => review(inner, personId));
}
