import { agree } from "../access/agreeing.ts";
import type { AccessKey, ConsentRequest } from "../access/consent-request.ts";
import { receiptWrite } from "../access/store.ts";
import { withoutReference } from "../access/terms.ts";
import { homeProofView } from "../identity/home-proof.ts";
import { bestFirst, type Occupant } from "../identity/meter.ts";
import { sentAtSql } from "../mail/tracing.ts";
import { currentRecordsOf } from "../occupancy/currency.ts";
import type { Meter } from "../occupancy/household.ts";
import { announceArrival } from "../occupancy/notices.ts";
import { homeProofOf } from "../occupancy/proofs.ts";
import { type Occupancy, occupancyOf } from "../occupancy/rule.ts";
import { householdWrites, readMeters, saveMeter } from "../occupancy/store.ts";
import { settlesByOf } from "../occupancy/waiting.ts";
import { unmarkWrite } from "../people/marks.ts";
import { noteProof, type Person } from "../people/store.ts";
import { subjectOf } from "../people/subjects.ts";
import type { SqlContext } from "../platform/context.ts";
import { pluck } from "../platform/lists.ts";
import type { Language } from "../text/index.ts";
import { emitTo } from "../webhooks/events.ts";
import { supersedeOthers } from "./answering.ts";
import type { Proven } from "./proof.ts";
import { signReceipt } from "./receipts.ts";
import { type JourneyRow, openTerms, type Row } from "./row.ts";
import type { Evidence } from "./states.ts";
import { eventPayload, markConfirmed } from "./transitions.ts";

/** `subscribers` are the webhooks that want `reidentification.confirmed`. */
type Request = JourneyRow & { mpxn: string; byAddress: boolean; company: string; subscribers: string[] };

/** `language` is that of the page on which they confirmed. */
type Confirmed = Proven & { personId: string; meter: Meter; browserHash: string | null; language?: Language | null };

type Place = { record: Occupant; occupancy: Occupancy; settlesBy: Date | null };

/**
 * Every method ends here, in one transaction. The caller holds the request's row, which is open, and the lock of each of
 * its meters, and has found that `proof` is still good for `record`.
 */
export async function confirm(ctx: SqlContext, request: Request, proven: Confirmed): Promise<void> {
  const { personId, record, browserHash } = proven;
  const language = proven.language ?? request.language;
  const person = await noteProof(ctx, personId, { language, duid: request.duid });
  const meter = await announceArrival(ctx, proven.meter, person);
  const occupancy = occupancyOf(meter, personId);
  const here = { record, occupancy, settlesBy: settlesByOf(meter, personId) };
  const proof = { ...proven.proof, homeProvedAt: homeProofOf(meter, personId)?.provedAt };
  const consent = openTerms(ctx, request);
  const seenIn = language ?? "en";
  const { accessKeys, settlesBy } = consent
    ? await agreeAtEach(ctx, request, consent, { person, language: seenIn, first: here })
    : { accessKeys: undefined, settlesBy: here.settlesBy };

  const evidence = evidenceOf(request, proven);
  const subject = await subjectOf(ctx, person, request.duid);
  const agreed = consent && { "access-record": withoutReference(consent.terms), language: seenIn };
  const receipt = signReceipt(ctx, request, {
    evidence,
    subject,
    occupancy,
    "home-proof": homeProofView(proof.homeProvedAt),
    agreed,
    "access-keys": accessKeys ?? [],
  });
  const receiptKept = accessKeys && receiptWrite(ctx, pluck(accessKeys, "ak"), receipt);
  const confirmation = { proof, personId, evidence, browserHash, subject, occupancy, settlesBy, accessKeys, receipt };
  const unmarked =
    proof.factor === "email" ? unmarkWrite(personId, sentAtSql(request.mailJobId, ctx.clock.now())) : undefined;
  await markConfirmed(ctx, request, confirmation, { ...householdWrites(ctx, meter), receiptKept, unmarked });
  await supersedeOthers(ctx, request, personId);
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

/** Agreeing counts as confirming at each other meter where the person is current. `settlesBy` ends the longest wait. */
async function agreeAtEach(
  ctx: SqlContext,
  request: Request,
  agreement: ConsentRequest,
  { person, language, first }: { person: Person; language: Language; first: Place },
): Promise<{ accessKeys: AccessKey[]; settlesBy: Date | null }> {
  const { duid, company, tokenRef, byMeter, alsoMpxns } = request;
  const meters = await readMeters(ctx, alsoMpxns);
  const places = [first];
  const leftOut: string[] = [];
  for (const mpxn of alsoMpxns) {
    const meter = meters.get(mpxn);
    const [record] = meter ? currentRecordsOf(meter, person.personId).sort(bestFirst) : [];
    if (!meter || !record) {
      leftOut.push(mpxn);
      continue;
    }
    const arrived = await announceArrival(ctx, meter, person);
    await saveMeter(ctx, arrived);
    places.push({
      record,
      occupancy: occupancyOf(arrived, person.personId),
      settlesBy: settlesByOf(arrived, person.personId),
    });
  }
  const [settlesBy = null] = places.flatMap((place) => place.settlesBy ?? []).sort((a, b) => +b - +a);
  const given = { duid, company, tokenRef, byMeter, agreement, person, language, places, leftOut, settlesBy };
  return { accessKeys: await agree(ctx, given), settlesBy };
}
