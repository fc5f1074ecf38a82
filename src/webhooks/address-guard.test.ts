import { expect, test } from "vitest";
import { startReceiver } from "../../test/support/receiver.ts";
import { faultInCallbackUrl, guardedLookup, isPublicAddress } from "./address-guard.ts";
import { post } from "./post.ts";

// These addresses are only classified. Nothing connects to them.
const notPublic =
  "127.0.0.1 0.0.0.0 10.1.2.3 172.16.0.1 192.168.1.1 169.254.1.1 100.64.0.1 198.18.0.1 224.0.0.1 255.255.255.255 :: ::1 ::ffff:10.0.0.1 ::ffff:7f00:1 ::10.0.0.1 fc00::1 fe80::1 fec0::1 64:ff9b::a00:1 2002:a00:1:: 2001::1 nonsense";

test("only global unicast addresses are public", () => {
  expect(notPublic.split(" ").filter(isPublicAddress)).toEqual([]);
  expect(["93.184.216.34", "::ffff:93.184.216.34", "2a00:1450::1"].map(isPublicAddress)).toEqual([true, true, true]);
});

test("a URL is judged however its host is written", () => {
  const hosts = [
    "localhost",
    "LOCALHOST.",
    "a.localhost",
    "intranet",
    "2130706433",
    "0x7f.1",
    "127.1",
    "[::ffff:10.0.0.1]",
    "u:p@app.example",
  ];
  expect(hosts.filter((host) => !faultInCallbackUrl(new URL(`https://${host}/`), []))).toEqual([]);
  expect(faultInCallbackUrl(new URL("http://app.example/"), [])).toMatch(/https/);
  expect(faultInCallbackUrl(new URL("https://app.example:8443/"), [])).toBeUndefined();
  expect(faultInCallbackUrl(new URL("http://localhost:4000/"), ["localhost"])).toBeUndefined();
  expect(faultInCallbackUrl(new URL("file://intranet/x"), ["intranet"])).toMatch(/https/);
});

test("one private answer among public ones refuses the look-up", async () => {
  const look = (...addresses: string[]) =>
    new Promise((resolve) => {
      const lookup = guardedLookup(async () => addresses.map((address) => ({ address, family: 4 })));
      lookup("app.example", {}, (error, address) => resolve(error?.message ?? address));
    });
  expect([await look("93.184.216.34"), await look("93.184.216.34", "10.0.0.1")]).toEqual([
    "93.184.216.34",
    expect.stringMatching(/not public/),
  ]);
});

test("a name that later resolves to loopback is refused at connection", async () => {
  const receiver = await startReceiver();
  const url = new URL(`https://app.example:${new URL(receiver.url).port}/`);
  const toLoopback = guardedLookup(async () => [{ address: "127.0.0.1", family: 4 }]);
  const message = { headers: {}, body: "{}" };
  expect((await post(url, message, [], toLoopback)).error).toMatch(/not public/);
  expect((await post(new URL(receiver.url), message, [])).error).toMatch(/callback-url/);
  expect(receiver.received).toEqual([]);
  expect(await post(new URL(receiver.url), message, ["127.0.0.1"])).toEqual({ statusCode: 200, error: null });
  receiver.stop();
});
