import { grantsOf } from "../../access/customer-access.ts";
import { tenuresOf } from "../../identity/store.ts";
import { asksOf } from "../../letters/asking.ts";
import { householdsOf, readMeters } from "../../occupancy/store.ts";
import { passkeysOf } from "../../passkeys/store.ts";
import { changesOf } from "../../people/address-changes.ts";
import { type Context, maskEmail, pluck } from "../../platform/index.ts";
import type { Member } from "../../staff/members.ts";
import { answerAt } from "../answers/home.ts";
import { maskPostcode } from "../masking.ts";
import { loaded, paged } from "../paging.ts";
import type { Params } from "../params.ts";
import { requirePerson } from "../people.ts";
import { accessItems } from "./access.ts";
import { changeItem } from "./address-changes.ts";
import { recordItems } from "./records.ts";
import { findRequests } from "./requests.ts";

async function homesAt(ctx: Context, personId: string, mpxns: string[]) {
  const meters = await readMeters(ctx, mpxns);
  const found = mpxns.flatMap((mpxn) => meters.get(mpxn) ?? []);
  return Promise.all(found.map(async (meter) => ({ mpxn: meter.mpxn, answer: await answerAt(ctx, meter, personId) })));
}

export async function person(ctx: Context, _member: Member, params: Params) {
  const { id = "" } = params;
  const { personId, email, hasProved } = await requirePerson(ctx, id);
  const tenures = await tenuresOf(ctx, personId);
  // Any company can name anyone at any number of meters, so those where they have confirmed come first.
  const known = (await householdsOf(ctx, personId)).filter(({ isNamed }) => !isNamed);
  const mpxns = [...new Set([...pluck(known, "mpxn"), ...pluck(tenures, "mpxn")])];
  const named = tenures.filter(({ isNamed }) => isNamed);
  const records = await loaded(paged(named, params, "records"), (rows) => recordItems(ctx, rows));
  const changes = [...(await changesOf(ctx, personId, "waiting")), ...(await changesOf(ctx, personId, "made"))];
  return {
    subjects: [personId, ...pluck(records.items, "ir")],
    id,
    email: email && maskEmail(email),
    hasProved,
    passkeys: (await passkeysOf(ctx, [personId])).length,
    addressChanges: changes.map(changeItem),
    letters: (await asksOf(ctx, personId)).map(({ home, askedAt, printedAt, until, state }) => ({
      ...{ askedAt, printedAt, until, state },
      postcode: maskPostcode(home.address.postcode),
    })),
    homes: await loaded(paged(mpxns, params, "homes"), (some) => homesAt(ctx, personId, some)),
    records,
    access: await loaded(paged(await grantsOf(ctx, personId), params, "access"), (some) => accessItems(ctx, some)),
    requests: await findRequests(ctx, { personIds: { has: personId } }, params),
  };
}
