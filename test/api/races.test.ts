// Each race runs in a fixed order: a change to who lives at a meter is held part-way, and the act that
// relies on it is begun. Each is run again with the meter's lock left out, to show that it is the lock that decides it.
import { describe, expect, test } from "vitest";
import { sql } from "../../src/platform/database.ts";
import { SoftPasskey } from "../support/authenticator.ts";
import { until } from "../support/ports.ts";
import { ORIGIN, openWorld } from "../support/world.ts";

/** The same database, with `before` awaited ahead of each hand-written statement. If it gives false, that is left out. */
function intercepted(db, before: (text: string) => Promise<boolean>) {
  return {
    ...db,
    rows: async (statement) => ((await before(statement.text)) ? db.rows(statement) : []),
    transaction: (work) => db.transaction((inner) => work(intercepted(inner, before))),
    sqlTransaction: (work) => db.sqlTransaction((inner) => work(intercepted(inner, before))),
  };
}

function signal() {
  let give = () => {};
  const given = new Promise<void>((resolve) => {
    give = resolve;
  });
  return { give, given };
}

// The embedded database has one connection, so nothing can race there.
describe.runIf(process.env.TEST_DATABASE_URL)("on PostgreSQL", async () => {
  if (!process.env.TEST_DATABASE_URL) return void test("needs PostgreSQL");
  const { service } = await import("../../src/server/service.ts");
  const world = await openWorld();
  const [owner, asker, dcc] = [
    await world.addDataUser(),
    await world.addDataUser(),
    await world.addDataUser({ role: "dcc" }),
  ];
  const dataUser = await world.service.dataUsers.requireDataUser(owner.duid);

  const changes = {
    displacement: (ctx, { mpxn }) =>
      service.operations.createRecord(ctx, dataUser, {
        mpxn,
        moveInDate: "2024-01-01",
        expressedBy: "data-subject",
        personal: {},
      }),
    erasure: (ctx, { ir }) => service.operations.eraseRecord(ctx, owner.duid, ir, false),
    "a tenancy change": (ctx, { mpxn }) =>
      service.operations.recordTenancyChange(ctx, dcc.duid, {
        mpxn,
        effectiveDate: "2024-01-01",
        sourceReference: mpxn,
      }),
  };

  /** Each prepares its act, and gives a function that does it and says whether it took effect. */
  const acts = {
    async confirming(record) {
      const { url } = await asker.start(record);
      return async () => (await world.visit(url).confirm()).finished === true;
    },
    async enrolling(record) {
      const browser = world.visit((await asker.start(record)).url);
      const answer = new SoftPasskey(ORIGIN).create((await browser.press("create-passkey")).options);
      return async () => {
        await browser.press("create-passkey", { answer });
        return (await world.ctx().db.models.passkey.count({ where: { ir: record.ir } })) > 0;
      };
    },
    async spending(record) {
      const tokenRef = await world.confirmed(asker, record);
      return async () => (await asker.spend(tokenRef)).status === 201;
    },
  };

  async function isAnyoneWaiting() {
    const waiting = await world.ctx().db.rows(sql`
      SELECT 1 AS waiting FROM pg_stat_activity WHERE datname = current_database() AND wait_event_type = 'Lock'`);
    return waiting.length > 0;
  }

  async function race(change, prepare, { locked }) {
    const record = await owner.addRecord();
    const act = await prepare(record);
    const [written, released] = [signal(), signal()];
    const db = intercepted(world.ctx().db, async (text) => {
      // An erasure is held once it has dealt with the passkeys, and the others once they have written. None has yet
      // looked for open requests.
      if (text.includes(change === changes.erasure ? "AS records FROM unnest" : "INSERT INTO audit_events")) {
        written.give();
        await released.given;
      }
      return locked || !text.includes("pg_advisory_xact_lock");
    });
    const changing = change({ ...world.ctx(), db }, record);
    await written.given;
    let hasEnded = false;
    const acting = act().finally(() => {
      hasEnded = true;
    });
    await until("the act to wait or end", async () => hasEnded || isAnyoneWaiting());
    // Without the lock, the act has by now read the meter as it was.
    released.give();
    await changing;
    return acting;
  }

  for (const [changeName, change] of Object.entries(changes)) {
    for (const [actName, prepare] of Object.entries(acts)) {
      test(`${actName} waits for ${changeName} and is refused, but only because of the lock`, async () => {
        expect(await race(change, prepare, { locked: true })).toBe(false);
        expect(await race(change, prepare, { locked: false })).toBe(true);
      });
    }
  }

  test("a start whose record changes before it is stored reads again, and mails the new address alone", async () => {
    const [record, email] = [await owner.addRecord(), "sample.changed@example.com"];
    let writes = 0;
    const db = intercepted(world.ctx().db, async (text) => {
      writes += Number(text.includes("INSERT INTO reidentifications"));
      if (writes === 1) await owner.ok("PATCH", `/v1/identity-records/${record.ir}`, { email });
      return true;
    });
    const started = await service.reidentification.startByMeter({ ...world.ctx(), db }, dataUser, record.mpxn, {
      method: "magic-link",
    });
    expect([writes, started]).toMatchObject([2, { dispatchedTo: "s*****d@example.com" }]);
    await world.mailTo(email, /confirm it's you/);
    expect(await world.ctx().db.models.reidentification.count({ where: { mpxn: record.mpxn } })).toBe(1);
  });
});
