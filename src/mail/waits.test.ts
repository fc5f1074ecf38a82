import { expect, test } from "vitest";
import { waitAlone } from "./waits.ts";

const at = (seconds: number) => new Date(seconds * 1000);
const job = (attempts: number, expiresAt: Date | null = null) => ({ attempts, createdAt: at(0), expiresAt });
const theAddress = { fault: "recipient", mayBeTheMail: true, isProbe: false } as const;
const unclear = { ...theAddress, fault: "sender" } as const;

test("one address's wait doubles to four hours, and ends when its mail expires", () => {
  const waits: number[] = [];
  for (let now = 0; waits.length < 14; now += waits.at(-1) ?? 0)
    waits.push(waitAlone(job(waits.length), at(now), theAddress) ?? 0);
  expect([...waits.slice(0, 4), ...waits.slice(-2)]).toEqual([5, 10, 20, 40, 14_400, 14_400]);
  expect(waitAlone(job(8, at(900)), at(800), theAddress)).toBe(100);
});

test("an unclear refusal is one mail's own only once it keeps failing while others go", () => {
  expect([
    waitAlone(job(3), at(60), unclear),
    waitAlone(job(4), at(60), { ...unclear, isProbe: true }),
    waitAlone(job(4), at(60), { ...unclear, mayBeTheMail: false }),
    waitAlone(job(4), at(60), unclear),
    waitAlone(job(30), at(60), unclear),
  ]).toEqual([undefined, undefined, undefined, 5, 120]);
});
