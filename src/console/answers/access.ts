// "Why is no data coming?" The providers' check decides, and this only names the cause.

import { standsOn } from "../../access/ownership.ts";
import { pauseOf } from "../../access/pauses.ts";
import type { EndedBy, Grant } from "../../access/store.ts";
import { statusesOf } from "../../data-users/accounts.ts";
import { recordOf } from "../../occupancy/currency.ts";
import type { Meter } from "../../occupancy/household.ts";
import { readMeter } from "../../occupancy/store.ts";
import type { Context } from "../../platform/context.ts";
import type { Member } from "../../staff/members.ts";
import { type Answer, answerOf } from "./causes.ts";
import { obstacleAt } from "./home.ts";

const endings: Record<EndedBy, Answer> = {
  company: answerOf("revoked"),
  "customer-withdrawal": answerOf("withdrawn"),
  "moved-out": answerOf("withdrawn-with", { act: "moved out" }),
  erasure: answerOf("withdrawn-with", { act: "was erased" }),
  "passkey-removed": answerOf("withdrawn-with", { act: "removed their last passkey" }),
};

/** What nobody confirmed follows its record, whomever that names now. */
async function obstacleFor(ctx: Context, meter: Meter, grant: Grant): Promise<Answer | undefined> {
  const on = recordOf(meter, grant.ir);
  const personId = (!grant.isConfirmed && standsOn(grant, on) && on.personId) || grant.personId;
  return personId ? obstacleAt(ctx, meter, personId) : answerOf("no-record");
}

function endOf({ state, expiry, endedBy }: Grant, isDesk: boolean): Answer {
  if (state === "EXPIRED") return answerOf("expired", { at: expiry });
  return isDesk && endedBy ? endings[endedBy] : answerOf("ended");
}

export async function answerForAccess(ctx: Context, member: Member, grant: Grant): Promise<Answer> {
  const isDesk = member.duid === null;
  const meter = await readMeter(ctx, grant.mpxn);
  const status = (await statusesOf(ctx, [grant.duid])).get(grant.duid) ?? "";
  const obstacle = isDesk ? await obstacleFor(ctx, meter, grant) : undefined;
  if (grant.state !== "ACTIVE") {
    const [end, first] = [endOf(grant, isDesk), status === "active" ? obstacle : answerOf("company-stopped")];
    return first ? { ...end, cure: `A new request would not help yet. ${first.why} ${first.cure}` } : end;
  }
  const pause = pauseOf(meter, grant, { status });
  if (!pause) return answerOf("covers");
  switch (pause.cause) {
    case "holder":
      return answerOf("company-stopped");
    case "displaced":
    case "not-current":
      return isDesk ? (obstacle ?? answerOf("on-ended-record")) : answerOf("not-current");
    case "unconfirmed":
      return answerOf("unconfirmed");
    default:
      return answerOf(isDesk ? pause.cause : "unsettled", { at: pause.until });
  }
}
