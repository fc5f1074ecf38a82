import { decodeJwt } from "jose";
import { describe, expect, test } from "vitest";
import { ADMIN_TOKEN, newMeter, RETURN_URL } from "../support/api.ts";
import { openWorld } from "../support/world.ts";

const world = await openWorld({ REQUESTS_PER_MINUTE: "150" });
const anyRoute = `/v1/identity-records/exists?mpxn=${newMeter()}`;

describe("credentials", () => {
  test("Basic credentials buy a two-hour JWT", async () => {
    const { duid, secret } = await world.addDataUser();
    const { body } = await world.buyToken(duid, secret);
    expect(body.expires).toBe(7200);
    const claims = decodeJwt(body["bearer-token"]);
    expect([claims.sub, Number(claims.exp) - Number(claims.iat)]).toEqual([duid, 7200]);
  });

  test.each([undefined, "Basic", "Basic !!!", `Basic ${btoa("no-colon")}`, "Bearer x"])(
    "Basic header %s is malformed",
    async (value) => {
      expect((await world.raw("/v1/auth/token", { headers: value ? { Authorization: value } : {} })).outcome).toBe(
        "401 AUTH004",
      );
    },
  );

  test("a wrong id and a wrong secret get the same answer", async () => {
    const { duid, secret } = await world.addDataUser();
    const replies = [await world.buyToken(duid, "wrong"), await world.buyToken("duid_\0", secret)];
    expect(replies.map(({ outcome }) => outcome)).toEqual(["401 AUTH005", "401 AUTH005"]);
    expect(replies[0].body.errors).toEqual(replies[1].body.errors);
  });

  test("a missing, forged, unsigned or expired bearer token is refused", async () => {
    const { token, call } = await world.addDataUser();
    const [header, payload] = token.split(".");
    const unsigned = `${Buffer.from('{"alg":"none"}').toString("base64url")}.${payload}.`;
    expect((await world.as()("GET", anyRoute)).outcome).toBe("401 AUTH001");
    for (const bad of ["x", `${header}.${payload}.AAAA`, unsigned, ADMIN_TOKEN])
      expect((await world.as(bad)("GET", anyRoute)).outcome).toBe("401 AUTH002");
    expect((await call("GET", anyRoute)).status).toBe(200);
    world.advance(7200);
    expect((await call("GET", anyRoute)).outcome).toBe("401 AUTH002");
  });

  test("each role keeps to its own routes", async () => {
    const [dataUser, dcc] = [await world.addDataUser(), await world.addDataUser({ role: "dcc" })];
    expect((await dataUser.call("GET", "/v1/admin/data-users")).outcome).toBe("403 AUTH003");
    expect((await dataUser.call("POST", "/v1/cot-events", {})).outcome).toBe("403 AUTH003");
    expect((await dcc.call("GET", anyRoute)).outcome).toBe("403 AUTH003");
    expect((await world.as("x".repeat(48))("GET", "/v1/admin/data-users")).outcome).toBe("401 AUTH002");
    expect((await dcc.ok("GET", `/v1/data-users/${dataUser.duid}`))["data-user"]).toEqual({
      duid: dataUser.duid,
      "display-name": "Sample Energy",
      "contact-url": null,
      status: "active",
      "registered-at": expect.any(String),
      "suspended-at": null,
      "data-types-supported": [],
    });
  });
});

test("a profile says when it was suspended and which data it handles, and only its owner sees its return URLs", async () => {
  const [own, other] = [await world.addDataUser({ "data-types-supported": ["HH-EXPORT"] }), await world.addDataUser()];
  expect((await own.ok("GET", "/v1/data-users/me"))["data-user"]).toMatchObject({
    duid: own.duid,
    "return-urls": [RETURN_URL],
    "data-types-supported": ["HH-EXPORT"],
  });
  const after = async (change: object) => {
    await world.admin("PATCH", `/v1/admin/data-users/${own.duid}`, change);
    return (await other.ok("GET", `/v1/data-users/${own.duid}`))["data-user"];
  };
  const suspended = await after({ status: "suspended" });
  expect(suspended).toMatchObject({ "suspended-at": expect.any(String), "data-types-supported": ["HH-EXPORT"] });
  expect(suspended).not.toHaveProperty("return-urls");
  world.advance(5);
  expect(await after({ status: "suspended" })).toEqual(suspended);
  expect(await after({ status: "active", "data-types-supported": [] })).toMatchObject({
    "suspended-at": null,
    "data-types-supported": [],
  });
});

describe("the operator", () => {
  test("suspending stops tokens and pending confirmations, until the account is active again", async () => {
    const dataUser = await world.addDataUser();
    const { url, tokenRef } = await dataUser.start(await dataUser.addRecord());
    const setStatus = (status: string) => world.admin("PATCH", `/v1/admin/data-users/${dataUser.duid}`, { status });
    await setStatus("suspended");
    expect((await dataUser.call("GET", anyRoute)).outcome).toBe("403 AUTH003");
    expect((await world.buyToken(dataUser.duid, dataUser.secret)).outcome).toBe("403 AUTH003");
    expect(await world.visit(url).confirm()).toEqual({});
    expect((await world.visit(url).view()).ending).toBe("unavailable");
    await setStatus("active");
    expect((await dataUser.status(tokenRef)).status).toBe("pending");
  });

  test.each([0, 600])("rotating a secret with %i seconds of grace", async (grace) => {
    const old = await world.addDataUser();
    const { body } = await world.admin(
      "POST",
      `/v1/admin/data-users/${old.duid}/rotate-secret`,
      grace ? { "grace-seconds": grace } : undefined,
    );
    const oldWorks = async () => [
      (await old.call("GET", anyRoute)).status,
      (await world.buyToken(old.duid, old.secret)).status,
    ];
    expect(await oldWorks()).toEqual(grace ? [200, 200] : [401, 401]);
    const boughtInGrace = grace ? await world.signIn(old.duid, old.secret) : old;
    world.advance(grace);
    expect(await oldWorks()).toEqual([401, 401]);
    expect((await boughtInGrace.call("GET", anyRoute)).status).toBe(401);
    expect((await (await world.signIn(body.duid, body.secret)).call("GET", anyRoute)).status).toBe(200);
  });

  test.each([
    "http://app.example/done",
    "https://u:p@app.example/",
    "https://app.example/#",
    "javascript:alert(1)",
    "/done",
  ])("%s cannot be registered", async (url) => {
    const reply = await world.admin("POST", "/v1/admin/data-users", {
      "display-name": "Sample",
      "return-urls": [RETURN_URL, url],
    });
    expect([reply.outcome, reply.fields]).toEqual(["400 VAL001", ["return-urls[1]"]]);
  });

  test("a name cannot break a mail header, nor a contact URL run a script", async () => {
    const reply = await world.admin("POST", "/v1/admin/data-users", {
      "display-name": "A\r\nBcc: x@example.com",
      "return-urls": [],
      "contact-url": "javascript:alert(1)",
    });
    expect(reply.fields).toEqual(["display-name", "contact-url"]);
  });

  test("lists come in pages, without secrets", async () => {
    const all = (await world.admin("GET", "/v1/admin/data-users")).body["data-users"];
    const paged: unknown[] = [];
    for (let cursor = ""; cursor !== null; ) {
      const { body } = await world.admin("GET", `/v1/admin/data-users?limit=2&cursor=${cursor}`);
      paged.push(...body["data-users"]);
      cursor = body["next-cursor"];
    }
    expect(all.length).toBeGreaterThan(4);
    expect(paged).toEqual(all);
    expect((await world.admin("GET", "/v1/admin/data-users?limit=501&cursor=x")).fields).toEqual(["limit", "cursor"]);
  });

  test("the audit trail says who asked for what, and cannot be changed", async () => {
    const [owner, other] = [await world.addDataUser(), await world.addDataUser()];
    const record = await owner.addRecord();
    const tokenRef = await world.confirmed(other, record);
    const trail = (await world.admin("GET", `/v1/admin/audit-events?subject=${tokenRef}`)).body["audit-events"];
    expect(trail.map(({ actor, action, related }) => [actor, action, related])).toEqual([
      [other.duid, "reidentification.started.magic-link", record.ir],
      ["customer", "reidentification.confirmed", record.ir],
    ]);
    await expect(world.ctx().db.models.auditEvent.deleteMany()).rejects.toThrow(/append-only/);
    await expect(world.ctx().db.models.auditEvent.updateMany({ data: { actor: "x" } })).rejects.toThrow(/append-only/);
  });
});

test("exactly REQUESTS_PER_MINUTE are served, for each Data User", async () => {
  const [busy, quiet] = [await world.addDataUser(), await world.addDataUser()];
  const replies = await Promise.all(Array.from({ length: 170 }, () => busy.call("GET", anyRoute)));
  const refused = replies.filter(({ status }) => status !== 200);
  expect(refused.map(({ outcome }) => outcome)).toEqual(Array(20).fill("429 RATE001"));
  expect((await quiet.call("GET", anyRoute)).status).toBe(200);
  world.advance(Number(refused[0].headers.get("retry-after")));
  expect((await busy.call("GET", anyRoute)).status).toBe(200);
});
