// The directory and the post, as the demo and the test kit need them.
import { setTimeout as sleep } from "node:timers/promises";
import { meterPoint } from "../../src/api/schemas/meter-points.ts";
import { validate } from "../../src/api/validation.ts";
import { putMeterPoints } from "../../src/directory/store.ts";
import type { Address } from "../../src/identity/personal.ts";
import { asksOf } from "../../src/letters/asking.ts";
import { DAYS_BETWEEN_LETTERS } from "../../src/letters/limits.ts";
import { takePrintRun } from "../../src/letters/print-runs.ts";
import { printedFor } from "../../src/letters/store.ts";
import { findPerson } from "../../src/people/store.ts";
import type { Context } from "../../src/platform/context.ts";
import { PATIENCE_SECONDS } from "./customer.ts";

export type ListedHome = { address: Address; mpxns: readonly string[] };

export async function listHomes(ctx: Context, homes: ListedHome[]): Promise<void> {
  const points = homes.flatMap(({ address, mpxns }) =>
    mpxns.map((mpxn) => ({ ...validate(meterPoint, { mpxn, address }), uprn: undefined, supplier: null })),
  );
  await putMeterPoints(ctx, "operator", points);
}

/** The code for their latest ask that is still open. It waits for one, since a test's press may be on its way. */
export async function letterFor(ctx: Context, email: string): Promise<string> {
  for (const deadline = Date.now() + PATIENCE_SECONDS * 1000; Date.now() < deadline; await sleep(20)) {
    const person = await findPerson(ctx, email);
    const ask = person && (await asksOf(ctx, person.personId)).find(({ state }) => /waiting|printed/.test(state));
    if (!ask) continue;
    const letter = (await printedFor(ctx, [ask.home])).find(({ printAt }) => +printAt === Number(ask.printedAt));
    if (letter?.code) return letter.code;
    if (ask.dueAt > ctx.clock.now())
      throw new Error(
        `A home gets one letter in ${DAYS_BETWEEN_LETTERS} days, so this one waits until ${ask.dueAt.toISOString()}. Call advanceClock first.`,
      );
    await takePrintRun(ctx);
  }
  throw new Error(
    `No letter could be printed for ${email} in ${PATIENCE_SECONDS} seconds. Have they pressed "Post me a code"?`,
  );
}
