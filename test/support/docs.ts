import { readFileSync } from "node:fs";
import { join } from "node:path";
import { packageRoot } from "../../src/platform/package-root.ts";

/** The one block of code in a doc that has these words in it, so that a test runs what the reader would. */
export function blockIn(doc: string, words: string): string {
  const text = readFileSync(join(packageRoot, "docs", doc), "utf8");
  const blocks = [...text.matchAll(/^```\w*\n(.*?)^```/gms)].filter(([, code]) => code.includes(words));
  if (blocks.length !== 1) throw new Error(`${doc} has ${blocks.length} blocks with "${words}"`);
  return blocks[0][1];
}
