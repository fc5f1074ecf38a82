// The built kit. examples/data-user/tests uses it from a browser.
import { readFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { afterAll, expect, onTestFinished, test } from "vitest";
import { ConsentId, verifyWebhook } from "../../client/index.ts";
import { startConsentId } from "../../testing/index.ts";
import { accessBody, RETURN_URL } from "../support/api.ts";
import { builtCommand } from "../support/processes.ts";
import { startReceiver } from "../support/receiver.ts";

const kit = await startConsentId({ returnUrls: [RETURN_URL] });
const client = new ConsentId(kit);
afterAll(kit.stop);

async function start(mpxn: string, more = {}) {
  const started = await client.reidentify({ mpxn, method: "magic-link", "redirect-url": RETURN_URL, ...more });
  return { tokenRef: started["magic-link"]["token-ref"], matchCode: started["magic-link"]["match-code"] };
}

test("its pages have a sample contact for the operator", async () => {
  expect(await (await fetch(`${kit.url}/occupancy`)).text()).toContain("https://sample-operator.example/contact");
});

test("each press answers its own request, in either language, and gives where the browser goes", async () => {
  const { mpxn } = await kit.addCustomer();
  const terms = { "access-record": accessBody({}) };
  const [declined, refused, agreed] = [
    await start(mpxn),
    await start(mpxn, terms),
    await start(mpxn, { ...terms, language: "cy" }),
  ];
  expect(await kit.confirm(agreed.tokenRef)).toContain(`dar-passkey-token=${agreed.tokenRef}`);
  expect(await kit.decline(declined.tokenRef)).toBe(`${RETURN_URL}?dar-error=declined`);
  expect(await kit.refuse(refused.tokenRef)).toBe(`${RETURN_URL}?dar-error=refused`);
  expect(await client.getStatus(agreed.tokenRef)).toMatchObject({
    "access-keys": [{ mpxn }],
    evidence: { "own-record": false },
  });
  await expect(kit.confirm(declined.tokenRef)).rejects.toThrow(/already ended: declined/);
});

test("a start with no meter is confirmed at the customer's one home, and a choice of homes is an error", async () => {
  const { mpxn, email } = await kit.addCustomer();
  const ask = async () =>
    (await start(undefined, { "expected-email": email, "access-record": accessBody({}) })).tokenRef;
  const tokenRef = await ask();
  await kit.confirm(tokenRef);
  expect(await client.getStatus(tokenRef)).toMatchObject({ mpxn, "access-keys": [{ mpxn, fuel: "electricity" }] });
  await kit.addCustomer({ email });
  await expect(kit.confirm(await ask())).rejects.toThrow(/choice of homes/);
});

test("a home that is added is made up where it is left out, and refused where it is wrong", async () => {
  const [first, second] = [await kit.addHome(), await kit.addHome({ mpxns: ["7412345601"] })];
  expect([first.mpxns.map(({ length }) => length), second.mpxns]).toEqual([[13, 10], ["7412345601"]]);
  expect(first.address.postcode).not.toBe(second.address.postcode);
  await expect(kit.addHome({ mpxns: ["12"] })).rejects.toThrow(/not a meter number/);
});

test("a press that does not confirm is an error, which names the cure", async () => {
  const { mpxn } = await kit.addCustomer();
  const { tokenRef, matchCode } = await start(mpxn, { "number-matching": true });
  await expect(kit.confirm(tokenRef)).rejects.toThrow(/matchCode/);
  await kit.confirm(tokenRef, { matchCode });
  const { passkey } = await client.reidentify({ mpxn, method: "passkey-register" });
  await expect(kit.confirm(passkey["token-ref"])).rejects.toThrow(/addAuthenticator/);
  await expect(kit.addCustomer({ mpxn: "12" })).rejects.toThrow(/not a meter number/);
});

test("moving the clock sends what is due, and strands neither a bearer token nor a webhook's signature", async () => {
  const receiver = await startReceiver();
  onTestFinished(receiver.stop);
  const hook = await client.createWebhook({
    "callback-url": receiver.url,
    "event-types": ["reidentification.expired"],
  });
  const bought = await fetch(`${kit.url}/v1/auth/token`, {
    headers: { Authorization: `Basic ${btoa(`${kit.duid}:${kit.secret}`)}` },
  });
  const headers = { Authorization: `Bearer ${(await bought.json())["bearer-token"]}` };
  const { mpxn, email } = await kit.addCustomer();
  const { tokenRef } = await start(mpxn);
  await kit.linkFor(email);

  await kit.advanceClock(8 * 86_400);
  const status = await fetch(`${kit.url}/v1/identity-records/reidentify/${tokenRef}`, { headers });
  expect(await status.json()).toMatchObject({ reason: "timed-out" });
  await expect
    .poll(() => receiver.received.map((each) => verifyWebhook(hook["signing-secret"], each.body, each.headers).payload))
    .toContainEqual(expect.objectContaining({ "token-ref": tokenRef, reason: "timed-out" }));
  await kit.confirm((await start(mpxn)).tokenRef);
  await expect(kit.advanceClock(-1)).rejects.toThrow(/forwards/);
});

test("`consent-id serve` loads no movable clock", () => {
  const dist = dirname(builtCommand);
  const sourceOf = (entry: string): string => {
    const text = readFileSync(join(dist, entry), "utf8");
    const imported = [...text.matchAll(/(?:from |import[ (])"\.\/([\w-]+\.js)"/g)].map(([, name]) => name);
    return (
      text +
      imported
        .filter((name) => !seen.has(name) && seen.add(name))
        .map(sourceOf)
        .join("")
    );
  };
  const seen = new Set<string>();
  const serve = sourceOf(/serve-\w+\.js/.exec(readFileSync(builtCommand, "utf8"))?.[0] ?? "");
  expect([serve.includes("function startServer"), /setClockOffset|advanceClock/.test(serve)]).toEqual([true, false]);
  seen.clear();
  expect(sourceOf("testing-service.js")).toContain("setClockOffset");
});

test("once stopped, it has let go of its port and says so", async () => {
  await kit.stop();
  await expect(fetch(kit.url)).rejects.toThrow();
  await expect(kit.addCustomer()).rejects.toThrow(/has stopped/);
});
