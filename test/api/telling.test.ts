import { describe, expect, test } from "vitest";
import { DAY } from "../../src/platform/clock.ts";
import { newMeter } from "../support/api.ts";
import { householdTools, pathOf } from "../support/household.ts";
import { openWorld } from "../support/world.ts";

const world = await openWorld({ EMAILS_PER_QUARTER_HOUR: "1000" });
const [honest, rival] = [await world.addDataUser(), await world.addDataUser({ "display-name": "Sample Rival" })];
const { wait, confirm, noticesTo, answer, byCode } = householdTools(world, [honest, rival]);
const { account, occupancy } = world.service;

const addressOf = (addressLine1: string) => ({ addressLine1, townCity: "Sampleton", postcode: "ZZ1 1ZZ" });
const at = (line: string, mpxn = newMeter(), moveIn = "2021-06-01") => ({
  mpxn,
  "pii-principal": { mpxn, "move-in-date": moveIn, address: addressOf(line) },
});
const metersOf = async ({ email }) => (await account.overview(await byCode(email))).meters;
const voiding = ({ ir }) => world.admin("POST", "/v1/admin/voids", { ir, reason: "A sample reason" });

describe("the postal address", () => {
  test("is the oldest record's as it stood at the first confirmation, whatever is written later", async () => {
    const home = await honest.addRecord(at("1 Sample Street"));
    await rival.addRecord({ ...at("9 Old Flat", home.mpxn, "2022-01-01"), email: home.email });
    await confirm(honest, home);
    await honest.ok("PATCH", pathOf(home), { address: addressOf("2 Other Road") });
    await confirm(honest, home);
    await confirm(rival, await rival.addRecord({ mpxn: home.mpxn, moveIn: "2024-01-01" }));
    const [notice] = await noticesTo(home.email);
    expect([(await occupancy.viewNotice(notice)).home, (await metersOf(home))[0].address]).toMatchObject([
      { addressLine1: "1 Sample Street" },
      { addressLine1: "1 Sample Street" },
    ]);
  });

  test("is never a later record's, unless the oldest is void", async () => {
    const bare = await rival.addRecord();
    await honest.addRecord({ ...at("1 Sample Street", bare.mpxn), email: bare.email });
    await confirm(honest, bare);
    expect((await metersOf(bare))[0].address).toBeNull();
    await voiding(bare);
    expect((await metersOf(bare))[0].address).toMatchObject({ addressLine1: "1 Sample Street" });
  });
});

test("settles-by is when a newcomer's wait ends, and null for anyone who is not waiting", async () => {
  const earlier = await honest.addRecord();
  expect((await confirm(honest, earlier))["settles-by"]).toBeNull();
  const later = await rival.addRecord({ mpxn: earlier.mpxn, moveIn: "2024-01-01" });
  const first = await confirm(rival, later);
  expect((Date.parse(first["settles-by"]) - Date.parse(first["confirmed-at"])) / 1000).toBe(14 * DAY);
  await wait(DAY);
  expect((await confirm(rival, later))["settles-by"]).toBe(first["settles-by"]);
  await answer((await noticesTo(earlier.email))[0], "nobody-else");
  expect(await confirm(rival, later)).toMatchObject({ occupancy: "disputed", "settles-by": null });
});
