import { type Actor, ApiError, addSeconds, audit, type Context, DAY } from "../platform/index.ts";
import { PDF_DAYS } from "./limits.ts";
import { lettersOfRun } from "./store.ts";

export type Pdf = { name: string; bytes: Buffer };

/** Drawn afresh each time, so that no file of codes is ever stored. */
export async function pdfOfRun(ctx: Context, actor: Actor, printRunId: string): Promise<Pdf> {
  const letters = await lettersOfRun(ctx, printRunId);
  const printedAt = letters[0]?.printAt;
  if (!printedAt || addSeconds(printedAt, PDF_DAYS * DAY) <= ctx.clock.now())
    throw new ApiError(
      "NOT001",
      `No print run of the last ${PDF_DAYS} days has this id. The console lists them, at /console/letters.`,
    );
  await audit(ctx, actor, "print-run.downloaded", printRunId);
  const { drawLetters } = await import("./sheet.ts");
  const sheets = letters.map(({ home, code = "" }) => ({ address: home.address, code }));
  const bytes = await drawLetters(sheets, { origin: ctx.settings.publicOrigin, printedAt });
  return { name: `letters-${printRunId}.pdf`, bytes };
}
