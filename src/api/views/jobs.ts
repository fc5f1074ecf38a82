import type { z } from "zod";
import type { Void, VoidTarget } from "../../identity/void-store.ts";
import type { Erasure } from "../../people/erasures.ts";
import { timestamp } from "../../platform/clock.ts";
import type { erasuresReply, voidsReply } from "../schemas/occupancy.ts";

type ListedVoid = z.input<typeof voidsReply>["voids"][number];

function targetView(target: VoidTarget): ListedVoid["target"] {
  if ("ir" in target) return target;
  if ("sourceReference" in target) return { "source-reference": target.sourceReference };
  if ("disputeId" in target) return { "dispute-id": target.disputeId, irs: target.irs };
  const { duid, importId, createdFrom } = target;
  return { duid, "import-id": importId, "created-from": createdFrom && timestamp(createdFrom) };
}

export function listedVoid(made: Void): ListedVoid {
  const { vid, state, actor, total, voided, takenBack, createdAt, takenBackAt } = made;
  return {
    ...{ vid, state, target: targetView(made.target), actor, total, voided },
    "taken-back": takenBack,
    "created-at": timestamp(createdAt),
    "taken-back-at": takenBackAt && timestamp(takenBackAt),
  };
}

export function voidView({ vid, state, voided, meters, restored, requestsEnded }: Void) {
  return { vid, state, voided, meters, restored, "requests-ended": requestsEnded };
}

export function listedErasure(erasure: Erasure): z.input<typeof erasuresReply>["erasures"][number] {
  return {
    "erasure-id": erasure.id,
    state: erasure.resumeAt ? "running" : "erased",
    meters: erasure.meters,
    "meters-left": erasure.metersLeft,
    "records-erased": erasure.recordsErased,
    "consents-withdrawn": erasure.consentsWithdrawn,
    "created-at": timestamp(erasure.createdAt),
  };
}
