import { letterLink } from "../../src/letters/codes.ts";
import { pdfOfRun } from "../../src/letters/pdf.ts";
import { takePrintRun } from "../../src/letters/print-runs.ts";
import { countWaiting, lettersOfRun } from "../../src/letters/store.ts";
import type { Context } from "../../src/platform/context.ts";

export type Delivered = { printRunId: string; to: string; code: string; link: string; receivedAt: Date };
export type Post = { letters: Delivered[]; pdfOf(printRunId: string): Promise<Buffer>; stop(): void };

/** Stands in for the operator and the post: a letter is printed and delivered a second after it is due. */
export function startPost(ctx: Context): Post {
  const letters: Delivered[] = [];
  async function deliver(): Promise<void> {
    if ((await countWaiting(ctx)).letters === 0) return;
    const { printRunId } = await takePrintRun(ctx);
    if (!printRunId) return;
    for (const { home, code = "", printAt } of await lettersOfRun(ctx, printRunId)) {
      const { addressLine1, addressLine2, townCity, postcode } = home.address;
      const to = [addressLine1, addressLine2, townCity, postcode].filter(Boolean).join(", ");
      letters.push({ printRunId, to, code, link: letterLink(ctx.settings.publicOrigin, code), receivedAt: printAt });
    }
  }
  const timer = setInterval(
    () => deliver().catch((error) => ctx.log.warn({ error }, "letters were not printed")),
    1000,
  );
  return {
    letters,
    pdfOf: async (printRunId) => (await pdfOfRun(ctx, "operator", printRunId)).bytes,
    stop: () => clearInterval(timer),
  };
}
