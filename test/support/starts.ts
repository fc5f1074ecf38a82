import { vi } from "vitest";
import { DAY } from "../../src/platform/clock.ts";
import { accessBody } from "./api.ts";

export const START = "/v1/identity-records/reidentify";
export const link = (mpxn: string, more = {}) => ({ mpxn, method: "magic-link", ...more });

export function startTools(world) {
  const termsUntil = (days: number) =>
    accessBody({ expiry: new Date(world.now().getTime() + days * DAY * 1000).toISOString() });

  async function parties() {
    const [owner, asker] = [await world.addDataUser(), await world.addDataUser()];
    return { owner, asker, record: await owner.addRecord() };
  }

  /** The text of each hand-written statement sent meanwhile outside a transaction. */
  async function statementsOf(work: () => Promise<unknown>): Promise<string[]> {
    const query = vi.spyOn(world.ctx().db, "rows");
    await work();
    const texts = query.mock.calls.map(([given]) => given.text);
    query.mockRestore();
    return texts;
  }

  return { termsUntil, parties, statementsOf };
}
