import { expect, test } from "vitest";
import { newMeter } from "../support/api.ts";
import { consentTools, terms } from "../support/consents.ts";
import { START } from "../support/starts.ts";
import { openWorld } from "../support/world.ts";

const world = await openWorld({ EMAILS_PER_QUARTER_HOUR: "100" });
const { parties, ask, agreed } = consentTools(world);
const viewOf = (link: string) => world.visit(link).view();

test("a renewal says what it replaces, and so does its refusal, for as long as that stands", async () => {
  const { owner, asker } = await parties();
  const record = await owner.addRecord();
  const { ak } = await agreed(asker, record, { "access-record": terms({ expiry: "2080-01-01T00:00:00Z" }) });
  const { link } = await ask(asker, record, { renews: [ak] });
  const earlier = { until: new Date("2080-01-01T00:00:00Z") };
  expect(await viewOf(link)).toMatchObject({ step: "landing", earlier });
  await world.visit(link).press("refuse");
  expect(await viewOf(link)).toMatchObject({ ending: "refused", earlier });
  await asker.ok("DELETE", `/v1/access-records/${ak}`);
  expect((await viewOf(link)).earlier).toBeNull();
});

test("a cancelled or expired link is already answered only by one that asked as much", async () => {
  const { owner, asker } = await parties();
  const record = await owner.addRecord();
  const [cancelled, late] = [await ask(asker, record), await ask(asker, record, { "expires-in": 60 })];
  const wider = await ask(asker, record, { "expires-in": 60, "also-mpxns": [newMeter()] });
  await asker.ok("DELETE", `${START}/${cancelled.tokenRef}`);
  world.advance(61);
  await world.confirmed(asker, record);
  await agreed(owner, record);
  expect(await viewOf(cancelled.link)).toMatchObject({
    ending: "cancelled",
    contactUrl: "https://app.example/contact",
  });
  await agreed(asker, record);
  const endings = await Promise.all([cancelled, late, wider].map(async ({ link }) => (await viewOf(link)).ending));
  expect(endings).toEqual(["superseded", "superseded", "timed-out"]);
});

test("a used link says what has become of the consent at each meter", async () => {
  const { owner, asker } = await parties();
  const first = await owner.addRecord();
  const [second, third] = [
    await owner.addRecord({ email: first.email }),
    await owner.addRecord({ email: first.email }),
  ];
  const { link, tokenRef } = await ask(asker, first, { "also-mpxns": [second.mpxn, third.mpxn] });
  await world.visit(link).confirm();
  await owner.addRecord({ mpxn: second.mpxn, moveIn: "2024-01-01" });
  await asker.ok("DELETE", `/v1/access-records/${(await asker.status(tokenRef))["access-keys"][2].ak}`);
  const [active, paused, ended] = [first, second, third].map(({ mpxn }) => [{ lastFour: mpxn.slice(-4) }]);
  expect(await viewOf(link)).toMatchObject({ ending: "spent", consent: { active, paused, ended } });
});

test("a link says that its customer moved out, but not when they were only displaced", async () => {
  const { owner, asker } = await parties();
  const [left, displaced] = [await owner.addRecord(), await owner.addRecord()];
  const links = [await ask(asker, left), await ask(asker, displaced)];
  await owner.ok("PATCH", `/v1/identity-records/${left.ir}`, { "move-out-date": "2024-01-01" });
  await owner.addRecord({ mpxn: displaced.mpxn, moveIn: "2024-01-01" });
  expect(await viewOf(links[0].link)).toMatchObject({ ending: "record-ended", hasMovedOut: true });
  expect(await viewOf(links[1].link)).toMatchObject({ ending: "record-ended", hasMovedOut: false });
});

test("someone who agreed in Welsh gets the next link in Welsh, unless its start says otherwise", async () => {
  const { owner, asker } = await parties();
  const record = await owner.addRecord();
  await agreed(asker, record, { language: "cy" });
  const { mail, url } = await owner.start(record);
  expect([mail.subject.slice(0, 4), (await viewOf(url)).language]).toEqual(["Mae ", "cy"]);
  expect((await owner.start(record, "magic-link", { language: "en" })).mail.subject).toContain("asks you");
});
