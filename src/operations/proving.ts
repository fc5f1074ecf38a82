import { HANDOVER_SECONDS } from "../identity/handover.ts";
import { addProofs } from "../identity/proof-store.ts";
import { type GoodCode, spendLetterCode, type Unspent } from "../letters/redeeming.ts";
import { announceArrival } from "../occupancy/notices.ts";
import { readMeters, saveMeter } from "../occupancy/store.ts";
import { lockPerson, noteProof, reviewPeople } from "../people/store.ts";
import { audit, type Context, londonDate } from "../platform/index.ts";
import { changeHome } from "./home.ts";

/** Makes the proof, which counts as confirming at each meter of the home. Gives what stopped it, if anything did. */
export function proveHome(outer: Context, code: GoodCode): Promise<Unspent | undefined> {
  const { personId, home } = code;
  const printedOn = londonDate(code.printedAt);
  // They can give another date after the printing, but a letter shows nothing of a later day.
  const moveInDate = code.moveInDate < printedOn ? code.moveInDate : printedOn;
  return changeHome(outer, home.mpxns, async (ctx) => {
    const email = (await lockPerson(ctx, personId))?.email;
    if (!email) return "used";
    const problem = await spendLetterCode(ctx, code);
    if (problem) return problem;
    const person = await noteProof(ctx, personId);
    const irs = await addProofs(ctx, home.mpxns, { personId, email, address: home.address, moveInDate, printedOn });
    await audit(ctx, "customer", "identity-record.proved", ...irs);
    // Only the sweep erases a proof, and it goes on looking once it has seen one.
    await reviewPeople(ctx, [personId], HANDOVER_SECONDS);
    for (const meter of (await readMeters(ctx, home.mpxns)).values())
      await saveMeter(ctx, await announceArrival(ctx, meter, person));
    return undefined;
  });
}
