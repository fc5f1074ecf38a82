import { expect, test } from "vitest";
import { newMeter, recordBody } from "../support/api.ts";
import { openWorld } from "../support/world.ts";

const world = await openWorld({ MAX_REQUESTS_IN_FLIGHT: "4" });

/** A request that keeps its place until it is let go, because its body has yet to arrive. */
async function held({ token }) {
  let letGo = () => {};
  let reached = () => {};
  const reading = new Promise<void>((resolve) => {
    reached = resolve;
  });
  const source = {
    pull: (controller) =>
      new Promise<void>((resolve) => {
        letGo = () => {
          controller.enqueue(Buffer.from(JSON.stringify(recordBody(newMeter()))));
          resolve(controller.close());
        };
        reached();
      }),
  };
  const reply = world.raw("/v1/identity-records", {
    method: "POST",
    body: new ReadableStream(source, { highWaterMark: 0 }),
    duplex: "half",
    headers: { Authorization: `Bearer ${token}`, "Content-Type": "application/json" },
  } as RequestInit);
  await reading;
  return async () => {
    letGo();
    return (await reply).status;
  };
}

test("one Data User gets half of the places whatever its tokens, and beyond them all everyone is turned away", async () => {
  const [first, second, third] = [await world.addDataUser(), await world.addDataUser(), await world.addDataUser()];
  world.advance(2);
  const again = await world.signIn(first.duid, first.secret);
  const ask = async ({ call }) => {
    const { outcome, headers } = await call("GET", "/v1/records");
    return `${outcome} ${headers.get("retry-after") ?? ""}`.trim();
  };
  const holding = [await held(first), await held(first)];
  expect([await ask(first), await ask(again), await ask(second)]).toEqual(["503 SRV001 1", "503 SRV001 1", "200"]);
  holding.push(await held(second), await held(second));
  expect(await ask(third)).toBe("503 SRV001 1");
  expect(await Promise.all(holding.map((finish) => finish()))).toEqual([201, 201, 201, 201]);
  expect([await ask(first), await ask(third)]).toEqual(["200", "200"]);
  expect(world.logLines.join("")).not.toContain("database is away");
});

test("statuses that wait take no place", async () => {
  const owner = await world.addDataUser();
  const { url, tokenRef } = await owner.start(await owner.addRecord());
  const waiting = [];
  for (let count = 0; count < 6; count += 1) {
    waiting.push(owner.call("GET", `/v1/identity-records/reidentify/${tokenRef}?wait=20`));
    // Long enough for it to have been read once, and to have begun its wait.
    for (const _ of [1, 2, 3]) expect((await owner.status(tokenRef)).status).toBe("pending");
  }
  await world.visit(url).confirm();
  expect((await Promise.all(waiting)).map(({ body }) => body.status)).toEqual(Array(6).fill("confirmed"));
});
