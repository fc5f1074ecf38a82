import { once } from "node:events";
import { createServer } from "node:http";
import { describe, expect, onTestFinished, test, vi } from "vitest";
import { GET as onRecord } from "../../app/v1/identity-records/[ir]/re-identify/[token-ref]/route.ts";
import { GET as byTokenRef } from "../../app/v1/identity-records/reidentify/[token-ref]/route.ts";
import { answerDirectly } from "../../src/server/api-routes.ts";
import { createListener } from "../../src/server/listener.ts";
import { Turns } from "../../src/server/turns.ts";
import { START, startTools } from "../support/starts.ts";
import { openWorld } from "../support/world.ts";

const world = await openWorld();
const { parties, statementsOf } = startTools(world);

describe("?wait=", () => {
  /** Resolves once it is being held. */
  async function hold(asker, tokenRef: string, signal = new AbortController().signal) {
    const { promise: held, resolve: stopCounting } = withResolvers();
    const status = world.service.reidentification.waitForStatus({ duid: asker.duid, tokenRef }, 25, {
      signal,
      stopCounting,
    });
    await held;
    return { status };
  }
  function withResolvers() {
    let resolve = () => {};
    const promise = new Promise<void>((done) => {
      resolve = done;
    });
    return { promise, resolve };
  }

  test("answers when the customer does, and pending when its time is up", async () => {
    const { owner, asker, record } = await parties();
    const { url, tokenRef } = await asker.start(record, "magic-link");
    const began = performance.now();
    expect((await asker.ok("GET", `${START}/${tokenRef}?wait=1`)).status).toBe("pending");
    expect(performance.now() - began).toBeGreaterThan(990);
    expect((await owner.call("GET", `${START}/${tokenRef}?wait=25`)).outcome).toBe("403 AUTH003");
    for (const wait of ["-1", "1.5", "soon", "26"])
      expect((await asker.call("GET", `${START}/${tokenRef}?wait=${wait}`)).fields).toEqual(["wait"]);
    const { status } = await hold(asker, tokenRef);
    await world.visit(url).confirm();
    expect(await status).toMatchObject({ status: "confirmed", receipt: expect.any(String) });
  });

  test("one shared poll finds what another instance ended, and what timed out", { timeout: 20_000 }, async () => {
    const { asker, record } = await parties();
    const tokenRefs: string[] = [];
    while (tokenRefs.length < 30) tokenRefs.push((await asker.start(record, "passkey-register")).tokenRef);
    const held = await Promise.all(tokenRefs.map((tokenRef) => hold(asker, tokenRef)));
    const statements = await statementsOf(async () => {
      await world.ctx().db.models.reidentification.updateMany({
        where: { tokenRef: { in: tokenRefs.slice(1) } },
        data: { status: "expired", reason: "cancelled" },
      });
      for (const { status } of held.slice(1)) expect((await status).reason).toBe("cancelled");
    });
    expect(statements.filter((text) => text.includes("string_to_array")).length).toBeOneOf([1, 2, 3]);
    world.advance(300);
    expect((await held[0].status).reason).toBe("timed-out");
  });

  test("the server holds it uncounted, and answers it on stopping", { timeout: 20_000 }, async () => {
    const { owner, asker, record } = await parties();
    const { tokenRef } = await owner.start(record, "passkey-register", { own: true });
    const stopping = new AbortController();
    const ctx = { ...world.ctx(), settings: { ...world.ctx().settings, maxRequestsInFlight: 4 } };
    const entrypointFor = (path: string) => ({
      handle: (request, response, scope) =>
        answerDirectly(scope, (path.includes("/ir_") ? onRecord : byTokenRef).definition, request, response),
    });
    const server = createServer(createListener(ctx, { entrypointFor }, new Turns(), stopping.signal, false));
    await once(server.listen(0, "127.0.0.1"), "listening");
    onTestFinished(() => void server.close().closeAllConnections());
    const get = async (token: string, path: string) => {
      const headers = { Authorization: `Bearer ${token}` };
      const reply = await fetch(`http://127.0.0.1:${server.address().port}${path}?wait=25`, { headers });
      return { status: reply.status, body: await reply.json() };
    };
    const paths = [`${START}/${tokenRef}`, `/v1/identity-records/${record.ir}/re-identify/${tokenRef}`];
    const asRoute = async (token: string, path: string) => {
      const { status, body } = await world.as(token)("GET", path);
      return { status, body: { ...body, response: expect.objectContaining({ resource: path }) } };
    };

    const held: Promise<unknown>[] = [];
    for (const path of [...paths, ...paths]) {
      const statements = vi.spyOn(ctx.db, "rows");
      held.push(get(owner.token, path));
      await expect.poll(() => statements.mock.calls.some(([{ text }]) => text.includes("string_to_array"))).toBe(true);
      statements.mockRestore();
    }
    for (const [token, path] of [
      [asker.token, paths[0]],
      ["", paths[0]],
      [asker.token, paths[1]],
      [owner.token, `${START}/mlr_0`],
    ])
      expect(await get(token, path)).toEqual(await asRoute(token, path));
    stopping.abort();
    expect(await Promise.all(held)).toEqual(
      await Promise.all([...paths, ...paths].map((path) => asRoute(owner.token, path))),
    );
  });

  test("ends when the caller hangs up", { timeout: 20_000 }, async () => {
    const { asker, record } = await parties();
    const caller = new AbortController();
    const { status } = await hold(asker, (await asker.start(record, "passkey-register")).tokenRef, caller.signal);
    caller.abort();
    expect((await status).status).toBe("pending");
  });
});
