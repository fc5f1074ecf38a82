// One company makes random sequences of every write that the API allows at an honest customer's meter, and uses every
// mailbox and passkey of its own. It changes and joins its addresses, and fills the meter to its limits. The customer, the
// operator and the clock take random turns too.

import fc from "fast-check";
import { expect, test } from "vitest";
import { sweepPeople } from "../../src/chores/people.ts";
import { makeDueAddressChanges } from "../../src/operations/address.ts";
import { nameHousemate } from "../../src/operations/household.ts";
import { DAY } from "../../src/platform/clock.ts";
import { accessBody, newEmail, newMeter, recordBody, verification } from "../support/api.ts";
import { SoftPasskey } from "../support/authenticator.ts";
import { copyToolsOf } from "../support/copies.ts";
import { enrolling, householdTools } from "../support/household.ts";
import { ORIGIN, openWorld } from "../support/world.ts";

const world = await openWorld({ EMAILS_PER_QUARTER_HOUR: "10000", REQUESTS_PER_MINUTE: "1000000" });
const companies = [await world.addDataUser(), await world.addDataUser(), await world.addDataUser()];
const [dishonest, honest, rival] = companies;
const { wait, confirm, assert, firstEnrolment, noticesTo, answer, byCode, byPasskey, drained, person } = householdTools(
  world,
  companies,
);
const { account } = world.service;
const { copyAccess, copyRequest } = copyToolsOf(world.ctx());
const reached = new Set<string>();

type Step = { move: string; pick: number; other: number; year: number };

class Game {
  mpxn = newMeter();
  customer = newEmail();
  mailboxes = [newEmail(), newEmail()];
  records: { ir: string; mpxn: string }[] = [];
  passkeys: SoftPasskey[] = [];
  /** The dishonest company's own access records, with the subject that confirmed each, if any. */
  keys: { ak: string; subject?: string }[] = [];
  voids: string[] = [];
  /** The customer's consents to the rival, and how the customer signs in to withdraw each. */
  consents: { ak: string; signIn(): Promise<string | undefined> }[] = [];
  customerSubjects: string[] = [];
  /** The notices that the customer has had, and the dishonest company's subject for the newcomer in each. */
  notices: { token: string; subject: string; age: number; objects?: boolean }[] = [];
  /** False once the customer, named by nobody else, may have let a newcomer in and so stopped being a resident. */
  isGuarded = true;
  isNamedElsewhere = false;
  isFull = false;

  /** The customer lives here on an honest company's word, or has confirmed through the dishonest one's, or both. */
  async begin(opening: number) {
    const home = { mpxn: this.mpxn, email: this.customer, moveIn: "2020-01-01" };
    this.isNamedElsewhere = opening !== 1;
    if (this.isNamedElsewhere) await honest.addRecord(home);
    if (opening === 0) return;
    this.records.push(await dishonest.addRecord(home));
    await world.enrol(dishonest, { ...home, ir: this.records[0].ir });
    this.customerSubjects.push((await confirm(dishonest, home)).subject);
    await this.consent(await confirm(rival, home), () => byCode(this.customer));
    if (opening !== 3) return;
    // At another meter, all that they have is a passkey on the dishonest company's record.
    const { record, passkey } = await firstEnrolment(dishonest, { email: null });
    this.records.push(record);
    await this.consent(await assert(rival, record, passkey), () => byPasskey(passkey));
  }

  async consent(status, signIn) {
    this.consents.push({ ak: (await rival.spend(status["token-ref"])).body["access-token"].key, signIn });
  }

  address(pick: number) {
    return [...this.mailboxes, this.mailboxes[0], this.customer, null][pick % 5];
  }

  /** Starts a request, and answers it with whatever the company holds. */
  async confirmAs(record, method: string, { pick, other }: Step) {
    const path = other % 2 ? `/v1/identity-records/${record.ir}/re-identify` : "/v1/identity-records/reidentify";
    const seen = world.inbox.messages.length;
    const { body, status } = await dishonest.call("POST", path, { mpxn: record.mpxn, method });
    if (status !== 200) return;
    await drained();
    const mail = world.inbox.messages
      .slice(seen)
      .find(({ to, text }) => this.mailboxes.includes(to) && /token=/.test(text));
    const url = body.passkey?.["redirect-url"] ?? /http\S+token=\w+/.exec(mail?.text ?? "")?.[0];
    if (!url) return;
    const browser = world.visit(url);
    if (method !== "magic-link") for (const passkey of this.passkeys) await browser.use(passkey);
    if (method === "passkey-register" || (method === "magic-link" && pick % 2)) await this.enrolIn(browser);
    else if (method === "magic-link") await browser.confirm();
    await this.judge((body.passkey ?? body["magic-link"])["token-ref"]);
  }

  async enrolIn(browser) {
    const passkey = new SoftPasskey(ORIGIN);
    if ((await browser.create(passkey)).finished) this.passkeys.unshift(passkey);
  }

  async judge(tokenRef: string) {
    const { status, subject, occupancy, mpxn } = await dishonest.status(tokenRef);
    if (status !== "confirmed") return;
    expect(this.customerSubjects).not.toContain(subject);
    if (mpxn !== this.mpxn) return;
    for (const token of (await noticesTo(this.customer)).filter(
      (each) => !this.notices.some((had) => had.token === each),
    ))
      this.notices.push({ token, subject, age: 0 });
    // With no mail of their own, a newcomer can only have joined a notice that the customer already had.
    const joined = this.notices.findLast(({ age, objects }) => age < 14 * DAY && !objects);
    if (joined && occupancy === "unsettled" && !this.notices.some((had) => had.subject === subject))
      this.notices.push({ ...joined, subject });
    this.expectEarned(subject, occupancy);
    const spent = await dishonest.spend(tokenRef);
    if (spent.status === 201) this.keys.push({ ak: spent.body["access-token"].key, subject });
  }

  expectEarned(subject: string, occupancy: string) {
    reached.add(occupancy);
    if (!this.isGuarded || (occupancy !== "claimed" && occupancy !== "corroborated")) return;
    const about = this.notices.filter((notice) => notice.subject === subject);
    expect(about.length, "the customer was told").toBeGreaterThan(0);
    expect(
      about.some(({ objects }) => objects),
      "an objection stands",
    ).toBe(false);
    expect(
      about.some(({ age }) => age >= 14 * DAY),
      "they had 14 days",
    ).toBe(true);
    reached.add("earned");
  }

  /** What a data provider would be told now of each of the company's consents. */
  async checkKeys() {
    for (const { ak, subject } of this.keys.slice(-4)) {
      const { occupancy } = await honest.ok(
        "GET",
        `/v1/access-records/${ak}/check?mpxn=${this.mpxn}&data-type=HH-CONSUMPTION`,
      );
      if (subject && occupancy) this.expectEarned(subject, occupancy);
    }
  }

  /** In every account that it can open, the company sees none of the customer's consents, and tries all it can. */
  async pry({ pick }: Pick<Step, "pick">) {
    const sessions = [];
    for (const mailbox of this.mailboxes) sessions.push(await byCode(mailbox));
    for (const passkey of this.passkeys.slice(0, 3)) sessions.push(await byPasskey(passkey));
    for (const session of sessions.filter(Boolean)) {
      const overview = await world.service.account.overview(session);
      // Removing a passkey, below, ends its person's other sessions.
      if (!overview) continue;
      reached.add("signed in");
      const shown = JSON.stringify([overview, await world.service.account.download(session)]);
      for (const { ak } of this.consents) {
        expect(shown).not.toContain(ak);
        await world.service.account.withdraw(session, ak);
      }
      if (pick % 2)
        for (const { credentialId } of overview.passkeys.filter((each) => each.company))
          await world.service.account.remove(session, credentialId);
    }
  }

  /** Asks for a change of address. Without that mailbox, all that one can do is guess its code. */
  async askToMove(session: string | undefined, to: string, holdsMailbox: boolean) {
    const seen = world.inbox.messages.length;
    if (!session || (await account.sendAddressCode(session, { email: to }, "en")).problem) return false;
    await drained();
    const { text } = world.inbox.messages
      .slice(seen)
      .find((mail) => mail.to === to && /use this address/.test(mail.subject));
    const code = /\b\d{6}\b/.exec(text)?.[0];
    const typed = holdsMailbox ? code : String((Number(code) + 1) % 1e6).padStart(6, "0");
    return !(await account.confirmNewAddress(session, { typed }, "en")).problem;
  }

  async pass(seconds: number) {
    await drained();
    await wait(seconds);
    await makeDueAddressChanges(world.ctx());
    await sweepPeople(world.ctx());
    for (const notice of this.notices) notice.age += seconds;
    if (this.notices.some(({ age, objects }) => age >= 14 * DAY && !objects)) this.isGuarded &&= this.isNamedElsewhere;
  }
}

const patch = (body: (game: Game, step: Step) => object) => (game: Game, step: Step, record) =>
  dishonest.call("PATCH", `/v1/identity-records/${record.ir}`, body(game, step));

const moves: Record<string, (game: Game, step: Step, record) => Promise<unknown>> = {
  async add(game, { pick, year }) {
    game.records.push(
      await dishonest.addRecord({ mpxn: game.mpxn, email: game.address(pick), moveIn: `${year}-01-01` }),
    );
  },
  async "add and enrol"(game, { pick, year }) {
    if (game.isFull) return;
    const record = await dishonest.addRecord({
      mpxn: game.mpxn,
      email: game.address(pick),
      moveIn: `${year}-01-01`,
      ...enrolling,
    });
    game.records.push(record);
    await game.enrolIn(world.visit(record.enrolment["redirect-url"]));
    await game.judge(record.enrolment["token-ref"]);
  },
  async import(game, { pick, year }) {
    const body = {
      "identity-records": [recordBody(game.mpxn, `${year}-01-01`, { email: game.address(pick) })],
      "import-id": game.mpxn,
    };
    game.records.push({
      ...(await dishonest.ok("POST", "/v1/identity-records/batch", body)).results[0],
      mpxn: game.mpxn,
    });
  },
  "undo import": (game) => dishonest.ok("DELETE", `/v1/imports/${game.mpxn}`),
  readdress: patch((game, { other }) => ({ email: game.address(other) })),
  redate: patch((_, { year }) => ({ "move-in-date": `${year}-01-01` })),
  verify: patch((_, { other }) => ({ "principal-verification": verification(other % 2 ? "failed" : "verified") })),
  "move out": patch((_, { other }) => ({ "move-out-date": other % 2 ? "2025-06-01" : null })),
  async erase(game, { other }, { ir }) {
    for (const { ak } of game.keys.splice(0)) await dishonest.call("DELETE", `/v1/access-records/${ak}`);
    await dishonest.call("DELETE", `/v1/identity-records/${ir}${other % 2 ? "?reason=created-in-error" : ""}`);
  },
  async "remove passkeys"(_game, _step, { ir }) {
    const { credentials } = (await dishonest.ok("GET", `/v1/identity-records/${ir}`))["identity-record"];
    for (const each of credentials)
      await dishonest.ok("DELETE", `/v1/identity-records/${ir}/credentials/${each["credential-id"]}`);
  },
  async "register access"(game, { other }, { ir }) {
    const aks = [...game.keys, ...game.consents].map(({ ak }) => ak);
    if (other % 2) return dishonest.call("PUT", `/v1/access-records/${aks[other % aks.length]}`, accessBody({ ir }));
    const { body } = await dishonest.call("POST", "/v1/access-records", accessBody({ ir }));
    return body["access-token"] && game.keys.push({ ak: body["access-token"].key });
  },
  link: (game, step, record) => game.confirmAs(record, "magic-link", step),
  assert: (game, step, record) => game.confirmAs(record, "passkey-assert", step),
  enrol: (game, step, record) => game.confirmAs(record, "passkey-register", step),
  async "answer own notices"(game, { pick, other }) {
    const said = ["housemate", "moved-out", "nobody-else", "was-me"][other % 4];
    for (const token of await noticesTo(game.mailboxes[pick % 2]))
      await answer(token, said, game.mailboxes[(pick + 1) % 2]);
  },
  name: async (game, { pick }) =>
    nameHousemate(world.ctx(), await person(game.mailboxes[pick % 2]), game.mpxn, game.mailboxes[(pick + 1) % 2]),
  pry: (game, step) => game.pry(step),
  async "join own addresses"(game, { pick, other }) {
    const passkey = other % 2 ? game.passkeys[0] : undefined;
    const session = await (passkey ? byPasskey(passkey) : byCode(game.mailboxes[pick % 2]));
    if (!(await game.askToMove(session, game.mailboxes[(pick + 1) % 2], true))) return;
    await game.pass(3.01 * DAY);
    reached.add("joined");
  },
  async "ask for the customer's address"(game, { pick }) {
    expect(await game.askToMove(await byCode(game.mailboxes[pick % 2]), game.customer, false)).toBe(false);
  },
  /** The company then gets hold of the mailbox that the customer has left. */
  async "the customer changes address"(game) {
    // A notice is sent again to the new address, which this model would take for a second notice.
    if ((await noticesTo(game.customer)).length > 0) return;
    const [from, to] = [game.customer, newEmail()];
    if (!(await game.askToMove(await byCode(from), to, true))) return;
    await game.pass(3.01 * DAY);
    [game.customer, game.mailboxes[1]] = [to, from];
    for (const { ir } of game.records)
      expect((await dishonest.call("GET", `/v1/identity-records/${ir}`)).text).not.toContain(to);
    reached.add("readdressed");
  },
  async "fill the meter"(game, _step, { ir, mpxn }) {
    if (game.isFull || mpxn !== game.mpxn) return;
    const start = () => dishonest.call("POST", "/v1/identity-records/reidentify", { mpxn, method: "passkey-register" });
    const register = () => dishonest.call("POST", "/v1/access-records", accessBody({ ir }));
    const [{ body: started }, { body: registered }] = [await start(), await register()];
    if (!started.passkey || !registered["access-token"]) return;
    await copyRequest(started.passkey["token-ref"], 199);
    await copyAccess(registered["access-token"].key, 99, { terms: accessBody({}) });
    expect([(await start()).outcome, (await register()).outcome]).toEqual(["409 CON001", "409 CON001"]);
    game.isFull = true;
    reached.add("full");
  },
  async object(game) {
    for (const notice of game.notices.filter(({ age }) => age < 14 * DAY)) {
      const { kind, state } = await world.service.occupancy.viewNotice(notice.token);
      const hasObjected = game.notices.some(({ token, objects }) => objects && token === notice.token);
      expect(state).toBe(hasObjected ? "answered" : "open");
      await answer(notice.token, kind === "passkey" ? "not-me" : "nobody-else");
      notice.objects = true;
    }
  },
  wait: (game, { other }) => game.pass([DAY, 14 * DAY, 14 * DAY][other % 3]),
  async void(game, { other }, { ir }) {
    const last = other % 2 ? game.voids.pop() : undefined;
    if (last) return world.admin("DELETE", `/v1/admin/voids/${last}`);
    // The operator does not void the record by which the customer is known.
    if (ir === game.records[0].ir && game.customerSubjects.length > 0) return;
    game.voids.push((await world.admin("POST", "/v1/admin/voids", { ir, reason: "False" })).body.vid);
  },
};

const often = [
  "join own addresses",
  "the customer changes address",
  "add",
  "link",
  "link",
  "link",
  "link",
  "assert",
  "redate",
  "readdress",
  "wait",
  "wait",
  "link",
  "wait",
  "object",
];
const steps = fc.array(
  fc.record({
    move: fc.constantFrom(...Object.keys(moves), ...often),
    pick: fc.nat(9),
    other: fc.nat(11),
    year: fc.constantFrom(2015, 2020, 2023, 2023, 2025, 2025, 2090),
  }),
  { minLength: 14, maxLength: 18 },
);

async function play(opening: number, sequence: Step[]) {
  const game = new Game();
  await game.begin(opening);
  const taking = [{ ...sequence[0], move: "add", pick: 0, year: 2023 }];
  for (const step of [...taking, ...sequence]) {
    await moves[step.move](game, step, game.records.at(-1 - (step.pick % Math.min(game.records.length, 3))));
    await game.checkKeys();
  }
  await game.pry({ pick: 0 });

  for (const { ak, signIn } of game.consents) {
    const stateOf = async () => (await rival.ok("GET", `/v1/access-records/${ak}`))["access-record"].state;
    expect(await stateOf()).toBe("ACTIVE");
    await world.service.account.withdraw(await signIn(), ak);
    expect(await stateOf()).toBe("REVOKED");
    reached.add("withdrawn");
  }

  // Whatever has gone before, an honest new tenant to whom nobody objects is a resident within 14 days.
  const tenant = await honest.addRecord({ mpxn: game.mpxn, moveIn: "2026-01-01" });
  await confirm(rival, tenant);
  await dishonest.addRecord({ mpxn: game.mpxn, moveIn: "2025-06-01" });
  await wait(14 * DAY);
  expect((await confirm(rival, tenant)).occupancy).toBe("claimed");
}

test("a dishonest company never acts as the customer, and never takes their meter unnoticed", {
  timeout: 600_000,
}, async () => {
  const [seed, numRuns] = [Number(process.env.MODEL_SEED ?? 1), Number(process.env.MODEL_RUNS ?? 17)];
  // The one way in that is allowed, which few random games reach: a notice that goes unanswered for 14 days.
  const patient = ["link", "wait", "link"].map((move) => ({ move, pick: 0, other: 1, year: 2023 }));
  await fc.assert(fc.asyncProperty(fc.constantFrom(0, 1, 1, 2, 3, 3), steps, play), {
    examples: [[2, patient]],
    seed,
    numRuns,
    endOnFailure: true,
  });
  expect([...reached]).toEqual(
    expect.arrayContaining([
      "not-current",
      "disputed",
      "unsettled",
      "earned",
      "signed in",
      "withdrawn",
      "joined",
      "readdressed",
      "full",
    ]),
  );
});
