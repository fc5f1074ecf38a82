import { expect } from "vitest";
import { insertRecords } from "../../src/identity/store.ts";
import { personAt } from "../../src/people/store.ts";
import { inTransaction } from "../../src/platform/context.ts";
import { newId } from "../../src/platform/ids.ts";
import { householdTools } from "./household.ts";
import type { World } from "./world.ts";

/** Three companies and the DCC, for tests of who lives at a meter. Call it at the top of a file. */
export async function moveTools(world: World) {
  const companies = [await world.addDataUser(), await world.addDataUser(), await world.addDataUser()];
  const [honest, rival, asker] = companies;
  const dcc = await world.addDataUser({ role: "dcc" });
  const tools = householdTools(world, [...companies, dcc]);
  const { confirm, noticesTo } = tools;

  const occupancy = async (record, more = {}) => (await confirm(asker, record, more)).occupancy;
  const voiding = (body: object) => world.admin("POST", "/v1/admin/voids", { reason: "A sample reason", ...body });

  /** Stores records directly, past the limits of the API. */
  function store({ duid }, records) {
    return inTransaction(world.ctx(), async (ctx) => {
      const added = [];
      for (const record of records) {
        const personId = record.personal.email ? await personAt(ctx, record.personal.email) : null;
        added.push({ ...record, ir: newId("ir"), expressedBy: "data-subject", personId });
      }
      await insertRecords(ctx, duid, added);
    });
  }

  /** One company's occupant, and another company's later record, whose person has confirmed. */
  async function move({ confirmedBefore = false } = {}) {
    const earlier = await honest.addRecord();
    if (confirmedBefore) await confirm(asker, earlier);
    const later = await rival.addRecord({ mpxn: earlier.mpxn, moveIn: "2024-01-01" });
    expect(await noticesTo(earlier.email)).toEqual([]);
    expect(await occupancy(later)).toBe("unsettled");
    const [notice] = await noticesTo(earlier.email);
    return { earlier, later, notice };
  }

  return { ...tools, honest, rival, asker, dcc, occupancy, voiding, store, move };
}
