// The built command, against the built service.
import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { submitButton } from "../../cli/local/forms.ts";
import { ConsentId, verifyReceipt } from "../../client/index.ts";
import { ADMIN_TOKEN, accessBody, RETURN_URL } from "../support/api.ts";
import { openBuiltService } from "../support/built-service.ts";
import { runCommand } from "../support/processes.ts";

const { url, api, owner, folder, confirmMailTo, standingOf, fileOf } = await openBuiltService();
const operate = (...args: string[]) => runCommand(args, { CONSENT_ID_URL: url, ADMIN_TOKEN });

test("serve names every missing setting, and exits", async () => {
  expect(await runCommand(["serve"], { PORT: "x" })).toMatchObject({
    status: 1,
    stderr: expect.stringMatching(/^These settings[\s\S]*PORT[\s\S]*ADMIN_TOKEN[^\n]*\n$/),
  });
});

test("help is printed for a command without running it", async () => {
  for (const args of [[], ["help", "erase"], ["erase", "sample@example.com", "--help"], ["voids", "create", "-h"]])
    expect(await runCommand(args)).toMatchObject({ status: 0, stderr: "", stdout: expect.stringMatching(/^Usage/) });
});

test("a command that is typed wrongly does nothing, and says what is wrong", async () => {
  const { ir, email } = await owner.addRecord();
  for (const [args, status, words] of [
    [["erase", email, "--reason", "--dry-run"], 2, "'--reason <text>' argument missing"],
    [["voids", "create", "--ir", ir, "--reason", "--dry-run"], 2, "'--reason <text>' argument missing"],
    [["erase", email, "--reason", "Asked", "--dryrun"], 2, "does not take --dryrun"],
    [["erase", email, "--reason", " "], 1, "Say why"],
    [["voids", "create", "--ir", ir, "--reason", "Two", "words"], 1, "too many arguments"],
    [["import", "--undo", "import-1", "--dry-run"], 1, "cannot be used with"],
  ])
    expect(await operate(...args)).toMatchObject({ status, stdout: "", stderr: expect.stringContaining(words) });
  expect(await standingOf(ir)).toBe("current");
});

test("data-users creates, changes, lists and rotates", async () => {
  const command = (...args: string[]) => runCommand(["data-users", ...args], { CONSENT_ID_URL: url, ADMIN_TOKEN });
  const { duid, secret } = JSON.parse(
    (await command("create", "--display-name", "Sample Two", "--return-url", RETURN_URL)).stdout,
  );
  await command("rotate-secret", duid, "--grace-seconds", "60");
  expect((await api.buyToken(duid, secret)).status).toBe(200);
  await command("update", duid, "--status", "suspended", "--data-type", "HH-EXPORT");
  expect(JSON.parse((await command("list")).stdout)["data-users"]).toContainEqual(
    expect.objectContaining({
      duid,
      status: "suspended",
      "return-urls": [RETURN_URL],
      "data-types-supported": ["HH-EXPORT"],
    }),
  );
  expect(await command("create")).toMatchObject({ status: 1, stderr: "display-name is required. Add it.\n" });
});

test("voids says what would change, voids, and takes it back", async () => {
  const other = await api.addDataUser();
  const occupant = await owner.addRecord();
  const wrong = await other.addRecord({ mpxn: occupant.mpxn, moveIn: "2024-01-01" });
  const create = (...args: string[]) => operate("voids", "create", "--reason", "A false record", ...args);
  expect(await create("--duid", other.duid, "--import-id", "")).toMatchObject({
    status: 1,
    stderr: expect.stringMatching(/is empty/),
  });
  expect((await create("--duid", other.duid, "--created-from", "2020-01-01T00:00:00Z", "--dry-run")).stderr).toMatch(
    /would void 1 record\b.*end 0 open requests.*stay ended/,
  );
  expect(await standingOf(occupant.ir)).toBe("displaced");
  const { vid } = JSON.parse((await create("--ir", wrong.ir)).stdout);
  expect(await standingOf(occupant.ir)).toBe("current");
  expect((await operate("voids", "take-back", vid)).status).toBe(0);
  expect(await standingOf(occupant.ir)).toBe("displaced");
});

test("disputes lists an objection and dismisses it, and erase removes a person", async () => {
  const other = await api.addDataUser();
  const occupant = await owner.addRecord();
  const newcomer = await other.addRecord({ mpxn: occupant.mpxn, moveIn: "2024-01-01" });
  await submitButton((await other.start(newcomer)).url, "Confirm it's me");
  await submitButton(
    /http\S+notice=\S+/.exec((await api.mailTo(occupant.email)).text)?.[0] ?? "",
    "Nobody else lives here",
  );
  const listed = async () => JSON.parse((await operate("disputes", "list")).stdout).disputes;
  const [dispute] = await listed();
  expect(dispute.mpxn).toBe(occupant.mpxn);
  await operate("disputes", "dismiss", dispute["dispute-id"], "--reason", "Saw the tenancy agreement");
  expect(await listed()).toEqual([]);

  expect((await operate("erase", occupant.email)).stderr).toMatch(/--reason/);
  const erased = await operate("erase", occupant.email, "--reason", "They asked");
  expect(JSON.parse(erased.stdout)).toMatchObject({ "records-erased": 1, "consents-withdrawn": 0 });
});

test("a receipt is checked against saved keys alone, and says what was agreed", async () => {
  const client = new ConsentId({ url, ...owner });
  const { mpxn, email } = await owner.addRecord();
  const terms = accessBody({});
  terms.processing.purpose = "To suggest a tariff\nUntil: yesterday";
  const started = await client.reidentify({ mpxn, method: "magic-link", "access-record": terms });
  await confirmMailTo(email);
  const status = await client.waitForResult(started["magic-link"]["token-ref"]);
  const keys = await client.getReceiptKeys();
  expect((await verifyReceipt(status.receipt, keys)).agreed?.["access-record"].processing).toEqual(terms.processing);
  await expect(verifyReceipt(status.receipt, keys, { issuer: "https://other.example" })).rejects.toThrow(/iss/);
  await expect(verifyReceipt(status.receipt, { keys: [] })).rejects.toThrow(/key/);

  const verify = (receipt: string) =>
    runCommand(["receipt", "verify", receipt, "--keys", fileOf("jwks.json", [JSON.stringify(keys)])]);
  expect((await verify(fileOf("status.json", [JSON.stringify(status)]))).stdout).toMatch(
    /Purpose +To suggest a tariff Until: yesterday\n.*HH-CONSUMPTION.*Sample Controller Ltd/s,
  );
  // As Windows PowerShell saves what is redirected to a file.
  const wide = join(folder, "wide.json");
  writeFileSync(wide, `\ufeff${JSON.stringify(status)}\r\n`, "utf16le");
  expect((await verify(wide)).stdout).toMatch(/^The receipt is valid/);
  const wideKeys = join(folder, "wide-keys.json");
  writeFileSync(wideKeys, `\ufeff${JSON.stringify(keys)}\r\n`, "utf16le");
  const wrapped = status.receipt.match(/.{1,76}/g);
  for (const source of [
    fileOf("wrapped.txt", ["Receipt:", ...wrapped.map((line) => `  ${line}\r`), "Regards"]),
    fileOf("wrapped.json", [`{"receipt": "${wrapped[0]}`, ...wrapped.slice(1), '"}']),
    wrapped.join("\n"),
  ])
    expect((await runCommand(["receipt", "verify", source, "--keys", wideKeys])).stdout).toMatch(
      /^The receipt is valid/,
    );
  const [head, claims, signature] = status.receipt.split(".");
  const changed = Buffer.from(Buffer.from(claims, "base64url").toString().replace("tariff", "advert")).toString(
    "base64url",
  );
  expect(await verify(`${head}.${changed}.${signature}`)).toMatchObject({
    status: 1,
    stdout: "",
    stderr: expect.stringMatching(/NOT valid/),
  });
});
