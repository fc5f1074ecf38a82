import { agree } from "../access/agreeing.ts";
import type { AccessKey, ConsentRequest } from "../access/consent-request.ts";
import { withoutReference } from "../access/terms.ts";
import { bestFirst, type Occupant } from "../identity/meter.ts";
import { arrive } from "../occupancy/arrival.ts";
import type { Meter } from "../occupancy/household.ts";
import { householdWrites, readMeters, saveMeter } from "../occupancy/meter.ts";
import { type Occupancy, occupancyOf, recordsNaming, whoIs } from "../occupancy/rule.ts";
import { type Prover, subjectOf } from "../people/subjects.ts";
import type { SqlContext } from "../platform/context.ts";
import type { Language } from "../text/index.ts";
import { emitTo } from "../webhooks/events.ts";
import { type Proof, proverOf } from "./proof.ts";
import { signReceipt } from "./receipts.ts";
import { type JourneyRow, openTerms, type Row } from "./row.ts";
import type { Evidence } from "./states.ts";
import { eventPayload, markConfirmed } from "./transitions.ts";

/** `subscribers` are the webhooks that want `reidentification.confirmed`. */
type Request = JourneyRow & { company: string; subscribers: string[] };

/** `language` is that of the page on which they confirmed. */
type Proven = { meter: Meter; proof: Proof; record: Occupant; browserHash: string | null; language?: Language | null };

type Place = { record: Occupant; occupancy: Occupancy };

/**
 * Every method ends here, in one transaction. The caller holds the request's row, which is open, and the lock of each of
 * its meters, and has found that `proof` is still good for `record`.
 */
export async function confirm(ctx: SqlContext, request: Request, proven: Proven): Promise<void> {
  const { meter, record, browserHash } = proven;
  const language = proven.language ?? request.language;
  const prover = await proverOf(ctx, proven.proof, record, language);
  await arrive(ctx, meter, prover);
  const occupancy = occupancyOf(meter, whoIs(prover));
  const consent = openTerms(ctx, request);
  const seenIn = language ?? "en";
  const accessKeys =
    consent && (await agreeAtEach(ctx, request, consent, { prover, language: seenIn, first: { record, occupancy } }));

  const evidence = evidenceOf(request, proven);
  const subject = await subjectOf(ctx, prover, request.duid);
  const agreed = consent && { "access-record": withoutReference(consent.terms), language: seenIn };
  const receipt = await signReceipt(ctx, request, { evidence, subject, occupancy, agreed });
  const person = "person" in prover ? prover.person : undefined;
  const theirs = person ? meter.records.filter(({ mailbox }) => mailbox === person.email) : [record];
  const confirmation = {
    proof: { ...proven.proof, personId: person?.personId },
    theirIrs: theirs.map(({ ir }) => ir),
    evidence,
    browserHash,
    subject,
    occupancy,
    accessKeys,
    receipt,
  };
  if (!(await markConfirmed(ctx, request, confirmation, await householdWrites(ctx, meter))))
    throw new Error("A request ended while its row was locked");
  const payload = { ...eventPayload(ctx, request), "access-keys": accessKeys ?? [] };
  for (const wid of request.subscribers) await emitTo(ctx, wid, "reidentification.confirmed", payload);
}

function evidenceOf({ duid }: Row, { proof, record }: Proven): Evidence {
  const outcome = record.verificationOutcome;
  return {
    factor: proof.factor,
    "record-verification": outcome === "verified" || outcome === "partial" ? outcome : "none",
    "own-record": record.duid === duid,
  };
}

/** Agreeing counts as confirming at each other meter where the person is current. A record's passkey has no other. */
async function agreeAtEach(
  ctx: SqlContext,
  request: Request,
  agreement: ConsentRequest,
  { prover, language, first }: { prover: Prover; language: Language; first: Place },
): Promise<AccessKey[]> {
  const { duid, company, tokenRef, byMeter, alsoMpxns } = request;
  const meters = await readMeters(ctx, alsoMpxns);
  const places = [first];
  const leftOut: string[] = [];
  for (const mpxn of alsoMpxns) {
    const meter = meters.get(mpxn);
    const [record] = meter && "person" in prover ? recordsNaming(meter, prover.person.email).sort(bestFirst) : [];
    if (!meter || !record) {
      leftOut.push(mpxn);
      continue;
    }
    await arrive(ctx, meter, prover);
    await saveMeter(ctx, meter);
    places.push({ record, occupancy: occupancyOf(meter, whoIs(prover)) });
  }
  return agree(ctx, { duid, company, tokenRef, byMeter, agreement, prover, language, places, leftOut });
}
