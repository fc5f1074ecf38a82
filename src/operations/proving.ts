import { addProofs } from "../identity/proof-store.ts";
import { type GoodCode, spendLetterCode } from "../letters/redeeming.ts";
import { announceArrival } from "../occupancy/notices.ts";
import { readMeters, saveMeter } from "../occupancy/store.ts";
import { lockPerson, noteProof } from "../people/store.ts";
import { audit, type Context, londonDate } from "../platform/index.ts";
import { changeHome } from "./home.ts";

/** Makes the proof, which counts as confirming at each meter of the home. False if the code was spent meanwhile. */
export function proveHome(outer: Context, code: GoodCode): Promise<boolean> {
  const { personId, home } = code;
  const printedOn = londonDate(code.printedAt);
  // They can give another date after the printing, but a letter shows nothing of a later day.
  const moveInDate = code.moveInDate < printedOn ? code.moveInDate : printedOn;
  return changeHome(outer, home.mpxns, async (ctx) => {
    const email = (await lockPerson(ctx, personId))?.email;
    if (!email || !(await spendLetterCode(ctx, code))) return false;
    const person = await noteProof(ctx, personId);
    const irs = await addProofs(ctx, home.mpxns, { personId, email, address: home.address, moveInDate, printedOn });
    await audit(ctx, "customer", "identity-record.proved", ...irs);
    for (const meter of (await readMeters(ctx, home.mpxns)).values())
      await saveMeter(ctx, await announceArrival(ctx, meter, person));
    return true;
  });
}
