// The built service sends through a real Postfix, and the built command feeds its bounces back.
import { simpleParser } from "mailparser";
import { afterAll, expect, test } from "vitest";
import { submitButton } from "../../cli/local/forms.ts";
import { baseSettings, connectApi } from "../support/api.ts";
import { read } from "../support/household.ts";
import { MAIL_EVENTS_TOKEN } from "../support/mail-events.ts";
import { freePort } from "../support/ports.ts";
import { freshStorage } from "../support/postgres.ts";
import { serve, startCommand } from "../support/processes.ts";
import { link, START } from "../support/starts.ts";
import { startPostfix } from "./postfix.ts";

const [storage, postfix, port] = [await freshStorage(), await startPostfix(), await freePort()];
afterAll(postfix.stop);
const url = `http://localhost:${port}`;
const server = await serve(port, { ...baseSettings(url, postfix.port), ...storage.env, MAIL_EVENTS_TOKEN });
afterAll(async () => {
  await server.stop();
  await storage.remove();
});
const api = await connectApi((path, init) => fetch(url + path, init), { messages: [] });
const company = await api.addDataUser();

function feed(mail: Buffer | string, env = {}) {
  const { child, exited } = startCommand(["mail-events"], { CONSENT_ID_URL: url, MAIL_EVENTS_TOKEN, ...env });
  child.stdin.on("error", () => {}).end(mail);
  return exited;
}

/** The customers' addresses on the lines of Postfix's log that match. */
const logged = (pattern: RegExp) =>
  postfix
    .log()
    .split("\n")
    .flatMap((line) => (pattern.test(line) && /to=<(\w+-\d+@.*?)>/.exec(line)?.[1]) || [])
    .sort();
const [delivered, failed] = [() => logged(/status=sent/), () => logged(/status=bounced|reject: RCPT/)];

test("a campaign over a list with dead addresses ends with counts that match what Postfix did", async () => {
  const some = (count: number, name: string, domain = "example.com") =>
    Array.from({ length: count }, (_, index) => `${name}-${index}@${domain}`);
  const list = [...some(12, "live"), ...some(4, "gone"), ...some(2, "refused"), ...some(1, "lost", "nowhere.invalid")];
  const records = [];
  for (const email of list) records.push(await company.addRecord({ email }));
  const run = async (campaign: string) => {
    for (const { mpxn, email } of records) await company.ok("POST", START, link(mpxn, { campaign, state: email }));
  };
  const counts = async (campaign: string) => (await company.ok("GET", `/v1/campaigns/${campaign}`)).campaign;

  await run("spring");
  await expect.poll(() => [delivered().length, failed().length, postfix.mailbox("bounces").length]).toEqual([12, 7, 5]);
  await expect.poll(() => counts("spring")).toMatchObject({ pending: 17, reasons: { undeliverable: 2 } });
  for (const bounce of postfix.mailbox("bounces")) {
    const { status, stdout, stderr } = await feed(bounce);
    expect([status, stderr, JSON.parse(stdout).outcome]).toEqual([0, "", "bounced"]);
  }
  expect(JSON.parse((await feed(postfix.mailbox("bounces")[0])).stdout).outcome).toBe("repeat");

  expect(await counts("spring")).toEqual({
    started: list.length,
    pending: delivered().length,
    confirmed: 0,
    expired: failed().length,
    reasons: { undeliverable: failed().length },
  });
  const ended = (await company.ok("GET", `${START}?campaign=spring&reason=undeliverable`)).reidentifications;
  expect(ended.map(({ state }) => state).sort()).toEqual(failed());
  for (const record of records)
    expect((await read(company, record))["email-status"]).toBe(
      failed().includes(record.email) ? "undeliverable" : null,
    );

  // One customer confirms, and another's mail provider unsubscribes them.
  const [first, second] = await Promise.all(postfix.mailbox("customers").map((mail) => simpleParser(mail)));
  await submitButton(/http\S+token=\w+/.exec(first.text)[0], ["Confirm it's me"]);
  const oneClick = /<(.*)>/.exec(second.headerLines.find(({ key }) => key === "list-unsubscribe").line)[1];
  const body = new URLSearchParams({ "List-Unsubscribe": "One-Click" });
  expect((await fetch(oneClick, { method: "POST", body, redirect: "manual" })).status).toBe(200);
  expect(await counts("spring")).toMatchObject({ confirmed: 1, pending: 11 });

  await run("autumn");
  await expect.poll(() => delivered().length).toBe(12 + 11);
  expect(failed().length).toBe(7);
  expect(await counts("autumn")).toMatchObject({ pending: 11, reasons: { undeliverable: 8 } });
});

test("the command tells a mail server whether to try again", async () => {
  const mail = "From: sample@example.com\nSubject: Away\n\nBack on Monday.\n";
  expect(await feed(mail)).toMatchObject({ status: 0, stdout: expect.stringContaining('"ignored"') });
  expect(await feed("no mail")).toMatchObject({ status: 1, stderr: expect.stringContaining("not a mail") });
  expect(await feed(mail + "x".repeat(2 ** 20))).toMatchObject({ status: 1, stderr: expect.stringContaining("1 MiB") });
  for (const env of [{ MAIL_EVENTS_TOKEN: "wrong" }, { MAIL_EVENTS_TOKEN: "" }])
    expect(await feed(mail, env)).toMatchObject({ status: 75, stderr: expect.stringContaining("MAIL_EVENTS_TOKEN") });
});
