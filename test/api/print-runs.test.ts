import { existsSync, mkdtempSync, readFileSync, rmSync, statSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { afterAll, expect, onTestFinished, test, vi } from "vitest";
import { run as lettersCommand } from "../../cli/letters.ts";
import { ConsentIdOperator } from "../../client/index.ts";
import { openPrintRun } from "../../src/console/print-runs.ts";
import { lettersOfRun } from "../../src/letters/store.ts";
import { DAY } from "../../src/platform/clock.ts";
import { scrape } from "../../src/server/metrics.ts";
import { ADMIN_TOKEN } from "../support/api.ts";
import { consoleTools } from "../support/console.ts";
import { addWaitingLetter, listHome } from "../support/letters.ts";
import { ORIGIN, openWorld } from "../support/world.ts";

const world = await openWorld({ LETTERS_PER_DAY: "3" }, { time: "2030-03-01T09:00:00Z" });
const { ctx } = world;
const send = (url, init) => world.send(new URL(url).pathname, init);
const operator = new ConsentIdOperator({ url: ORIGIN, adminToken: ADMIN_TOKEN, fetch: send });
const take = () => world.admin("POST", "/v1/admin/print-runs");
const pagesOf = (pdf) =>
  Buffer.from(pdf)
    .toString("latin1")
    .match(/\/Type \/Page\b/g)?.length;
const folder = mkdtempSync(join(tmpdir(), "consent-id-letters-"));
afterAll(() => rmSync(folder, { recursive: true }));

test("runs share the day's limit, each letter is in one, and the rest wait", async () => {
  expect(await take()).toMatchObject({ status: 200, body: { "print-run-id": null, letters: 0 } });
  for (let n = 0; n < 4; n += 1) await addWaitingLetter(ctx());
  const runs = await Promise.all([take(), take()]);
  expect(runs.map(({ status, body }) => `${status} ${body.letters}`).sort()).toEqual(["200 0", "201 3"]);
  const headers = { Authorization: `Bearer ${ADMIN_TOKEN}` };
  expect(await (await scrape(ctx(), new Request(ORIGIN, { headers }))).text()).toContain("letters_waiting 1\n");
  world.advance(DAY);
  expect((await take()).body.letters).toBe(1);
});

test("a run gives the same PDF for 3 days, to the operator alone", async () => {
  const [home] = [await addWaitingLetter(ctx()), await addWaitingLetter(ctx())];
  await listHome(ctx(), { mpxns: home.mpxns, address: { addressLine1: "Corrected Street" } });
  const id = (await operator.takePrintRun())["print-run-id"];
  expect(JSON.stringify(await lettersOfRun(ctx(), id))).toContain("Corrected Street");
  const pdf = await operator.getPrintRunPdf(id);
  expect(pagesOf(pdf)).toBe(2);
  expect((await (await world.addDataUser()).call("GET", `/v1/admin/print-runs/${id}/pdf`)).status).toBe(403);
  await listHome(ctx(), { mpxns: home.mpxns, address: { addressLine1: "Later Street" } });
  world.advance(3 * DAY - 60);
  expect(Buffer.from(await operator.getPrintRunPdf(id)).equals(pdf)).toBe(true);
  world.advance(60);
  await expect(operator.getPrintRunPdf(id)).rejects.toMatchObject({ status: 404, code: "NOT001" });
});

test("the command loses no letters, whatever fails", async () => {
  let isBroken = true;
  vi.stubGlobal("fetch", (url, init) =>
    isBroken && /pdf$/.test(url) ? Promise.reject(new Error("cut")) : send(url, init),
  );
  vi.stubEnv("ADMIN_TOKEN", ADMIN_TOKEN);
  for (const method of ["log", "error"] as const) vi.spyOn(console, method).mockImplementation(() => {});
  onTestFinished(() => void vi.unstubAllGlobals().unstubAllEnvs().restoreAllMocks());
  const file = join(folder, "letters.pdf");
  expect([await lettersCommand(["print", file]), existsSync(file)]).toEqual([0, false]);

  await addWaitingLetter(ctx());
  await expect(lettersCommand(["print", join(folder, "absent", "a.pdf")])).rejects.toThrow("No letters were taken");
  const id = /--run (\w+)/.exec(await lettersCommand(["print", file]).catch(String))[1];
  isBroken = false;
  await lettersCommand(["print", file, "--run", id]);
  expect([pagesOf(readFileSync(file)), statSync(file).mode & 0o777]).toEqual([1, 0o600]);

  await addWaitingLetter(ctx());
  await expect(lettersCommand(["print", file])).rejects.toThrow("not posted yet");
  await lettersCommand(["print", join(folder, "next.pdf")]);
  expect(pagesOf(readFileSync(join(folder, "next.pdf")))).toBe(1);
});

test("the console prints and downloads under the operator's name, and support cannot", async () => {
  world.advance(3 * DAY);
  const { member, trail } = consoleTools(world);
  const [staff, support] = [await member("operator"), await member("support")];
  expect((await staff.act("print-letters", {}, { reason: "Today's post" })).problem).toMatch(/No letter is waiting/);
  await addWaitingLetter(ctx());
  expect((await staff.data("/console/letters")).waiting.letters).toBe(1);
  expect((await staff.act("print-letters", {}, { reason: "Today's post" })).done).toMatch(/^1 letter taken/);
  const [{ printRunId: run }] = (await staff.data("/console/letters")).runs;
  expect((await openPrintRun(ctx(), support.sessionId, { run })).refusal.status).toBe(403);
  expect(await openPrintRun(ctx(), undefined, { run })).toBeUndefined();
  expect(pagesOf((await openPrintRun(ctx(), staff.sessionId, { run })).data.bytes)).toBe(1);
  expect((await trail(`subject=${run}&actor=${staff.staffId}`)).map(({ action }) => action)).toEqual([
    "print-run.taken",
    "print-run.downloaded",
  ]);
});
