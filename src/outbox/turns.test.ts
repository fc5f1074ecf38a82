import { expect, test } from "vitest";
import { Turns } from "./turns.ts";

/** Each letter is a job in that lane, and a capital is a bulk job. */
function orderOf(letters: string): string {
  const turns = new Turns<{ lane: string; bulk: boolean; letter: string }>();
  for (const letter of letters) turns.add({ lane: letter.toLowerCase(), bulk: letter < "a", letter });
  return [...letters, "none left"].map(() => turns.next()?.letter ?? "").join("");
}

test.each([
  ["lanes take turns", "aaaabbc", "abcabaa"],
  ["bulk waits, then its lanes take turns", "AAABcc", "ccABAA"],
  ["one lane's flood does not stop another's bulk", `${"a".repeat(19)}BB`, "aaaaaaaaaBaaaaaaaaaBa"],
  ["a lane's bulk never passes its own awaited jobs", `A${"a".repeat(12)}`, `${"a".repeat(12)}A`],
])("%s", (_, queued, started) => expect(orderOf(queued)).toBe(started));
