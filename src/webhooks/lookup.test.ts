import { createSocket } from "node:dgram";
import { Resolver } from "node:dns/promises";
import { once } from "node:events";
import { expect, onTestFinished, test } from "vitest";
import { retryDelay } from "./handler.ts";
import { askDns, askSystem } from "./lookup.ts";

test("names whose DNS hangs hold up no other name", async () => {
  // A DNS server on loopback, which is silent about any name with "hangs" in it. Nothing connects to what it answers.
  const server = createSocket("udp4").on("message", (query, { port, address }) => {
    if (query.includes("hangs")) return;
    const question = query.subarray(12, query.indexOf(0, 12) + 5);
    const wantsIpv4 = question.readUInt16BE(question.length - 4) === 1;
    const header = Buffer.from([query[0], query[1], 0x81, 0x80, 0, 1, 0, Number(wantsIpv4), 0, 0, 0, 0]);
    const answer = Buffer.from(wantsIpv4 ? [0xc0, 12, 0, 1, 0, 1, 0, 0, 0, 0, 0, 4, 127, 0, 0, 1] : []);
    server.send(Buffer.concat([header, question, answer]), port, address);
  });
  await once(server.bind(0, "127.0.0.1"), "listening");
  const resolver = new Resolver({ timeout: 30_000, tries: 1 });
  resolver.setServers([`127.0.0.1:${server.address().port}`]);
  onTestFinished(() => {
    resolver.cancel();
    server.close();
  });
  const resolve = askDns(resolver);
  let ended = 0;
  for (let count = 0; count < 20; count += 1) resolve(`hangs${count}.example`).catch(() => ended++);
  expect(await resolve("app.example")).toEqual([{ address: "127.0.0.1", family: 4 }]);
  expect(ended).toBe(0);
});

test("an allowed host has one system look-up at a time", async () => {
  const asked: string[] = [];
  const resolve = askSystem(async (name) => [{ address: String(asked.push(name)), family: 4 }]);
  await Promise.all(["a", "a", "b", "a"].map(resolve));
  await resolve("a");
  expect(asked).toEqual(["a", "b", "a"]);
});

test.each([
  ["600", 600],
  ["Fri, 25 Dec 2026 12:05:00 GMT", 300],
  ["1", 60],
  ["-5", 60],
  ["soon", 60],
  ["9".repeat(400), 86_400],
])("Retry-After, case %#, is waited for within our limits", (retryAfter, seconds) => {
  const answer = { statusCode: 429, error: "Answered 429", retryAfter };
  expect(retryDelay(answer, 0, new Date("2026-12-25T12:00:00Z"))).toBe(seconds);
});
