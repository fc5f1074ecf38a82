import { homeOf } from "../../src/directory/homes.ts";
import { putMeterPoints } from "../../src/directory/store.ts";
import { askForLetter } from "../../src/letters/asking.ts";
import { takePrintRun } from "../../src/letters/print-runs.ts";
import { lettersOfRun } from "../../src/letters/store.ts";
import { personAt } from "../../src/people/store.ts";
import { newEmail, newMeter } from "./api.ts";

/** Lists a home in the directory, at an address of its own unless one is given. */
export async function listHome(ctx, { mpxns = [newMeter()], address = {} } = {}) {
  const full = { addressLine1: `${mpxns[0]} Sample Street`, townCity: "Sampleton", postcode: "ZZ1 1ZZ", ...address };
  const points = mpxns.map((mpxn) => ({ mpxn, address: full, supplier: null }));
  await putMeterPoints(ctx, "operator", points);
  return await homeOf(ctx, mpxns[0]);
}

/** Someone new asks for a letter to a new home, which is given. */
export async function addWaitingLetter(ctx) {
  const home = await listHome(ctx);
  await askForLetter(ctx, { personId: await personAt(ctx, newEmail()), home, moveInDate: "2020-02-03" });
  return home;
}

/** Prints whatever waits, and gives the code on the letter to this meter's home, if one went. */
export async function printCodeFor(ctx, mpxn: string) {
  const { printRunId } = await takePrintRun(ctx);
  return (await lettersOfRun(ctx, printRunId ?? "")).find(({ home }) => home.mpxns.includes(mpxn))?.code;
}
