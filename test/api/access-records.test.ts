import { describe, expect, onTestFinished, test } from "vitest";
import { applyTodaysDates } from "../../src/chores/dates.ts";
import { londonDate } from "../../src/platform/clock.ts";
import { accessBody } from "../support/api.ts";
import { startReceiver } from "../support/receiver.ts";
import { openWorld } from "../support/world.ts";

const world = await openWorld({ EMAILS_PER_QUARTER_HOUR: "100" });
const parties = async () => ({
  owner: await world.addDataUser(),
  asker: await world.addDataUser(),
  dcc: await world.addDataUser({ role: "dcc" }),
});
const keyOf = (reply) => reply.body["access-token"].key;
const inSeconds = (seconds: number) => new Date(world.now().getTime() + seconds * 1000);

describe("spending a token-ref", () => {
  test("makes a record that anyone can check, and that shows nothing personal", async () => {
    const { owner, asker } = await parties();
    const record = await owner.addRecord();
    const tokenRef = await world.confirmed(asker, record);
    const created = await asker.spend(tokenRef, { expiry: "2090-01-01T01:00:00+01:00" });
    const ak = keyOf(created);
    expect([created.status, created.headers.get("location"), created.body["access-token"].expiry]).toEqual([
      201,
      `/v1/access-records/${ak}`,
      "2090-01-01T00:00:00Z",
    ]);
    expect((await asker.status(tokenRef))["spent-on"]).toBe(ak);

    const shown = await world.as()("GET", `/v1/access-records/${ak}`);
    expect(shown.body["access-record"]).toMatchObject({
      state: "ACTIVE",
      processing: accessBody({}).processing,
      notice: accessBody({}).notice,
    });
    for (const secret of [record.mpxn, record.ir, tokenRef, "customer-ref-42"])
      expect(shown.text).not.toContain(secret);
    const own = await asker.call("GET", "/v1/records");
    expect(own.body).toMatchObject({
      total: 1,
      records: [{ ak, mpxn: record.mpxn, "controller-reference": "customer-ref-42" }],
    });
    expect(own.text).not.toContain("identity-record-ref");
    const atMeter = async (who) =>
      (await who.ok("GET", `/v1/meter-points/${record.mpxn}/access-records`))["access-records"];
    expect(await atMeter(asker)).toMatchObject([
      { ak, "lead-controller-name": "Sample Controller Ltd", "controller-count": 1 },
    ]);
    expect(await atMeter(owner)).toEqual([]);
  });

  test("of 50 parallel attempts, exactly one wins", async () => {
    const { owner, asker } = await parties();
    const tokenRef = await world.confirmed(asker, await owner.addRecord());
    const replies = await Promise.all(Array.from({ length: 50 }, () => asker.spend(tokenRef)));
    expect(replies.map(({ outcome }) => outcome).sort()).toEqual(["201", ...Array(49).fill("409 CON001")]);
    expect((await asker.ok("GET", "/v1/records")).total).toBe(1);
  });

  test("is refused if unknown, another's, unconfirmed or over an hour old, and a bad body spends nothing", async () => {
    const { owner, asker } = await parties();
    const record = await owner.addRecord();
    const [tokenRef, late] = [await world.confirmed(asker, record), await world.confirmed(asker, record)];
    expect((await asker.spend(`mlr_${"0".repeat(24)}`)).outcome).toBe("404 NOT001");
    expect((await owner.spend(tokenRef)).outcome).toBe("403 AUTH003");
    expect((await asker.spend((await asker.start(record)).tokenRef)).outcome).toBe("422 VAL002");
    expect((await asker.spend(tokenRef, { expiry: "soon" })).outcome).toBe("400 VAL001");
    world.advance(3570);
    expect((await asker.spend(tokenRef)).status).toBe(201);
    world.advance(31);
    expect((await asker.spend(late)).outcome).toBe("422 VAL002");
  });
});

describe("the rules of a record", async () => {
  const arrangement = "record-metadata.controller-arrangement";
  const controllers = (...roles: string[]) =>
    roles.map((role) => ({ name: "Sample", role, "contact-url": "https://app.example" }));

  test.each([
    [{ "reidentification-token": "mlr_1" }, ["reidentification-token"]],
    [{ "record-metadata.identity-record-ref": null }, ["reidentification-token"]],
    [
      { notice: null, "access-event.consent": null, "processing.purpose": "x".repeat(501) },
      ["processing.purpose", "notice", "access-event.consent"],
    ],
    [{ "processing.legal-basis": "uk-contract" }, ["notice", "access-event.consent"]],
    [
      { "processing.legal-basis": "whim", "processing.data-types": ["HH"] },
      ["processing.legal-basis", "processing.data-types[0]"],
    ],
    [{ notice: {} }, ["notice"]],
    [
      { [`${arrangement}.arrangement-type`]: "joint" },
      [`${arrangement}.art26-reference`, `${arrangement}.controllers`],
    ],
    [{ [`${arrangement}.art26-reference`]: "A26" }, [`${arrangement}.art26-reference`]],
    [{ [`${arrangement}.controllers`]: controllers("lead", "sole") }, [`${arrangement}.controllers`]],
    [
      { [`${arrangement}.controllers.0.contact-url`]: "javascript:alert(1)" },
      [`${arrangement}.controllers[0].contact-url`],
    ],
    [{ "access-event.state": "REVOKED" }, ["access-event.state"]],
    [
      {
        [arrangement]: {
          "arrangement-type": "joint",
          "art26-reference": "A26",
          controllers: controllers("joint", "lead"),
        },
      },
      [],
    ],
  ])("%j", async (changes, fields) => {
    const owner = await world.addDataUser();
    const body = accessBody({ ir: (await owner.addRecord()).ir });
    for (const [path, value] of Object.entries(changes)) {
      const keys = path.split(".");
      keys.slice(0, -1).reduce((inner, key) => inner[key], body)[keys.at(-1) ?? ""] = value;
    }
    const reply = await owner.call("POST", "/v1/access-records", body);
    expect([reply.status, reply.fields]).toEqual([fields.length > 0 ? 400 : 201, fields]);
  });

  test("identity-record-ref must be the caller's own, and not ended", async () => {
    const { owner, asker } = await parties();
    const { ir } = await owner.addRecord();
    expect((await asker.call("POST", "/v1/access-records", accessBody({ ir }))).outcome).toBe("404 NOT001");
    await owner.ok("PATCH", `/v1/identity-records/${ir}`, { "move-out-date": "2022-01-01" });
    expect((await owner.call("POST", "/v1/access-records", accessBody({ ir }))).outcome).toBe("409 CON001");
  });
});

test("records expire and are revoked, and lists filter by state and basis", async () => {
  const { owner, asker } = await parties();
  const { ir } = await owner.addRecord();
  const create = async (more) => keyOf(await owner.call("POST", "/v1/access-records", accessBody({ ir, ...more })));
  const [active, expired, revoked] = [
    await create({ basis: "uk-contract" }),
    await create({ expiry: inSeconds(60).toISOString() }),
    await create({}),
  ];
  expect((await asker.call("DELETE", `/v1/access-records/${revoked}`)).outcome).toBe("404 NOT001");
  await owner.ok("DELETE", `/v1/access-records/${revoked}`);
  world.advance(60);
  const listed = async (query: string) => (await owner.ok("GET", `/v1/records?${query}`)).records.map(({ ak }) => ak);
  expect(
    await Promise.all(["state=ACTIVE", "state=EXPIRED", "state=REVOKED", "legal-basis=uk-contract"].map(listed)),
  ).toEqual([[active], [expired], [revoked], [active]]);
  expect(await owner.ok("GET", "/v1/records?limit=1")).toMatchObject({
    total: 3,
    "next-cursor": expect.any(String),
    records: [{ "record-metadata": { "identity-record-ref": ir } }],
  });
  for (const ak of [expired, revoked])
    expect((await owner.call("PUT", `/v1/access-records/${ak}`, accessBody({}))).outcome).toBe("409 CON001");
  expect((await owner.call("DELETE", `/v1/access-records/${revoked}`)).outcome).toBe("409 CON001");
});

test("a renewal needs the same record, or the same meter and email", async () => {
  const { owner, asker } = await parties();
  const record = await owner.addRecord();
  const path = `/v1/access-records/${keyOf(await asker.spend(await world.confirmed(asker, record)))}`;
  const renew = async (token?: string) =>
    (await asker.call("PUT", path, accessBody({ token, expiry: "2091-01-01T00:00:00Z" }))).outcome;
  const fresh = await world.confirmed(asker, record);
  expect([await renew(), await renew(fresh), await renew(fresh)]).toEqual(["200", "200", "409 CON001"]);
  expect(
    await renew(
      await world.confirmed(
        asker,
        await owner.addRecord({ mpxn: record.mpxn, email: record.email, moveIn: "2021-07-01" }),
      ),
    ),
  ).toBe("200");
  for (const someoneElse of [{ email: record.email }, { mpxn: record.mpxn, moveIn: "2024-01-01" }]) {
    const tokenRef = await world.confirmed(asker, await owner.addRecord(someoneElse));
    expect([await renew(tokenRef), (await asker.status(tokenRef))["spent-on"]]).toEqual(["409 CON001", null]);
  }
});

describe("a tenancy change", () => {
  test("ends the old occupant, leaves access records, and tells their holders", async () => {
    const { owner, asker, dcc } = await parties();
    const receiver = await startReceiver();
    onTestFinished(receiver.stop);
    await asker.ok("POST", "/v1/webhooks", { "callback-url": receiver.url, "event-types": ["tenancy.change"] });
    const record = await owner.addRecord();
    await owner.ok("POST", "/v1/access-records", accessBody({ ir: record.ir }));
    const ak = keyOf(await asker.spend(await world.confirmed(asker, record)));
    const [unspent, open] = [await world.confirmed(asker, record), await asker.start(record)];

    const change = { mpxn: record.mpxn, "effective-date": "2025-01-01", "source-reference": "cot-1" };
    const replies = [
      await dcc.call("POST", "/v1/cot-events", change),
      await dcc.call("POST", "/v1/cot-events", change),
    ];
    expect(replies).toMatchObject(
      [201, 200].map((status) => ({ status, body: { "active-records-affected": 2, "data-users-notified": 2 } })),
    );
    expect((await dcc.call("POST", "/v1/cot-events", { ...change, mpxn: "123456" })).outcome).toBe("409 CON001");
    const event = await receiver.event("tenancy.change");
    world.conforms.event(event);
    expect(event.payload).toEqual({ ...change, "affected-aks": [ak] });

    expect(await world.visit(open.url).confirm()).toEqual({});
    expect((await asker.status(open.tokenRef)).reason).toBe("record-ended");
    expect((await asker.spend(unspent)).outcome).toBe("422 VAL002");
    expect((await asker.ok("GET", `/v1/access-records/${ak}`))["access-record"].state).toBe("ACTIVE");
    const exists = async () => (await asker.ok("GET", `/v1/identity-records/exists?mpxn=${record.mpxn}`)).exists;
    await owner.addRecord({ mpxn: record.mpxn, moveIn: "2024-12-31" });
    expect(await exists()).toBe(false);
    await owner.addRecord({ mpxn: record.mpxn, moveIn: "2025-01-01" });
    expect(await exists()).toBe(true);
  });

  test("dated tomorrow takes effect at midnight in London", async () => {
    const { owner, asker, dcc } = await parties();
    const record = await owner.addRecord();
    const today = londonDate(world.now());
    let seconds = 0;
    while (londonDate(inSeconds(seconds)) === today) seconds += 30;
    const { tokenRef } = await asker.start(record, "magic-link", { "expires-in": 86_400 });
    await dcc.ok("POST", "/v1/cot-events", {
      mpxn: record.mpxn,
      "effective-date": londonDate(inSeconds(seconds)),
      "source-reference": "cot-2",
    });
    expect((await asker.status(tokenRef)).status).toBe("pending");
    world.advance(seconds);
    await applyTodaysDates(world.ctx());
    expect((await (await world.signIn(asker.duid, asker.secret)).status(tokenRef)).status).toBe("expired");
  });
});
