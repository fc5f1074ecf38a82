// Random tenants, partners and two companies act on one home. The model is only a note of whose each thing was when it
// came to be. Nobody may see or change another's, and every active consent must have someone who can withdraw it.
// MODEL_SEED and MODEL_RUNS try other histories.
import fc from "fast-check";
import { expect, test } from "vitest";
import { sweepPeople } from "../../src/chores/people.ts";
import { newEmail, newMeter, recordBody } from "../support/api.ts";
import { SoftPasskey } from "../support/authenticator.ts";
import { enrolling, pathOf } from "../support/household.ts";
import { termsFor, unlimited, verified, whoseTools } from "../support/whose.ts";
import { ORIGIN, openWorld } from "../support/world.ts";

const world = await openWorld(unlimited);
const { owner, asker, dcc, account, byCode, byPasskey, itemOf, check, stateOf, days, drained } =
  await whoseTools(world);
const companies = [owner, asker];
const reached = new Set<string>();

type Company = typeof owner;
type Person = { name: string; email?: string };
type Row = { ir: string; mpxn: string; company: Company; year: number; names?: Person; admits: Set<Person> };
/** `mark` is text that shows only where the thing does. With no `whose`, it was written while its record named nobody. */
type Thing = { mark: string; whose?: Person; record?: Row };
type Access = Thing & { ak: string; company: Company; isConsent: boolean };
/** `namedThen` is whom its record named when it was set up with no address. */
type Key = Thing & { whose: Person; record: Row; passkey: SoftPasskey; namedThen?: Person; isRemoved?: boolean };
type Step = { move: keyof typeof moves; who: number; by: number; pick: number };

/** Counts back from the newest, which is the likeliest to be still of use. */
const picked = <T>(items: T[], pick: number): T | undefined => items.at(-1 - (pick % items.length));

class Home {
  mpxn = newMeter();
  people: Person[] = ["the tenant", "the partner", "the next tenant"].map((name) => ({ name, email: newEmail() }));
  records: Row[] = [];
  access: Access[] = [];
  keys: Key[] = [];
  /** Verifications and subjects. */
  facts: Thing[] = [];
  tokens: { token: string; company: Company; whose: Person; isStale?: boolean }[] = [];
  marks = 0;

  newMark(kind: string) {
    this.marks += 1;
    return `<${kind} ${this.marks}>`;
  }

  /** Everyone, with those who have a passkey and no address. */
  everyone() {
    return [...new Set([...this.people, ...this.keys.map(({ whose }) => whose)])];
  }

  async signIn(person: Person) {
    if (person.email) return byCode(person.email);
    for (const key of this.keys.filter(({ whose }) => whose === person)) {
      const session = await byPasskey(key.passkey);
      if (session) return session;
    }
  }

  async active(): Promise<Access[]> {
    const path = `/v1/meter-points/${this.mpxn}/access-records?state=ACTIVE`;
    const listed = [
      ...(await owner.ok("GET", path))["access-records"],
      ...(await asker.ok("GET", path))["access-records"],
    ];
    return this.access.filter(({ ak }) => listed.some((each) => each.ak === ak));
  }

  becomes(from: Person, into: Person) {
    for (const thing of [...this.access, ...this.keys, ...this.facts, ...this.tokens])
      if (thing.whose === from) thing.whose = into;
    for (const { admits } of this.records) if (admits.has(from)) admits.add(into);
  }
}

/** Undefined if it is refused. */
async function attempt(company: Company, method: string, path: string, body?: object) {
  const reply = await company.call(method, path, body);
  expect(reply.status, reply.text).toBeLessThan(500);
  return reply.status < 300 ? (reply.body ?? {}) : undefined;
}

/** On its owner's route if `company` owns the record, and otherwise by meter number. */
async function begin(company: Company, record: Row, method: string, more = {}) {
  const isOwn = company === record.company;
  const email = record.names?.email;
  const path = isOwn ? `${pathOf(record)}/re-identify` : "/v1/identity-records/reidentify";
  const expected = !isOwn && method === "magic-link" && { "expected-email": email };
  const reply = await attempt(company, "POST", path, { mpxn: record.mpxn, method, ...expected, ...more });
  if (!reply) return undefined;
  const url = reply.passkey?.["redirect-url"] ?? (await world.mailTo(email, /confirm it's you/)).link;
  return { page: world.visit(url), token: (reply.passkey ?? reply["magic-link"])["token-ref"] };
}

/** Notes what a request left behind, if `whose` confirmed it. */
async function settle(home: Home, company: Company, token: string, whose: Person, mark = "") {
  const status = await company.status(token);
  if (status.status !== "confirmed") return false;
  const known = home.facts.find((fact) => fact.mark === status.subject);
  if (known) expect(known.whose, "one subject is one person").toBe(whose);
  else home.facts.push({ mark: status.subject, whose });
  const ak = status["spent-on"];
  if (ak) home.access.push({ ak, mark, company, whose, isConsent: true });
  else home.tokens.push({ token, company, whose });
  return true;
}

async function noteKey(home: Home, passkey: SoftPasskey, key: Pick<Key, "whose" | "record" | "namedThen">) {
  home.keys.push({ ...key, passkey, mark: (await itemOf(passkey)).credentialId });
}

async function edit(home: Home, record: Row | undefined, change: { names?: Person; year?: number }, more = {}) {
  if (!record) return;
  const mark = home.newMark("passport");
  const body = {
    email: "names" in change ? (change.names?.email ?? null) : undefined,
    "move-in-date": change.year && `${change.year}-01-01`,
    ...(more === verified ? verified(mark) : more),
  };
  if (!(await attempt(record.company, "PATCH", pathOf(record), body))) return;
  if (change.names && change.names !== record.names)
    for (const person of record.admits) if (person.email) record.admits.delete(person);
  if (change.names) record.admits.add(change.names);
  Object.assign(record, change);
  if (more === verified) home.facts.push({ mark, whose: record.names, record });
  return true;
}

async function create(home: Home, company: Company, names: Person | undefined, year: number, more = {}) {
  const [{ mpxn }, mark] = [home, home.newMark("passport")];
  const body = recordBody(mpxn, `${year}-01-01`, { email: names?.email, ...verified(mark), ...more });
  const reply = await attempt(company, "POST", "/v1/identity-records", body);
  if (!reply) return undefined;
  const { ir, "passkey-registration-redirect": enrolment } = reply;
  const record = { ir, mpxn, company, year, names, admits: new Set(names ? [names] : []) };
  home.records.push(record);
  home.facts.push({ mark, whose: names, record });
  return { record, enrolment };
}

/** A step's numbers, as the things that they choose. `mayEnd` is set by a move that is entitled to end access. */
function choices(home: Home, { who, by, pick }: Step) {
  return {
    home,
    pick,
    company: companies[by],
    person: home.people[who % 3],
    anyone: picked(home.everyone().toReversed(), who) as Person,
    record: picked(home.records, pick) as Row,
    named: picked(
      home.records.filter(({ names }) => names),
      pick,
    ),
    key: picked(home.keys, pick),
    access: picked(home.access, pick),
    mayEnd: (_: Access) => false,
  };
}

const byLink =
  (agrees: boolean) =>
  async ({ home, company, named }) => {
    const mark = home.newMark("purpose");
    const begun =
      named && (await begin(company, named, "magic-link", agrees ? { "access-record": termsFor(mark) } : {}));
    await begun?.page.confirm();
    return begun && settle(home, company, begun.token, named.names, mark);
  };

const onOwnWord =
  (basis: string) =>
  async ({ home, record }) => {
    const [{ company, names, ir }, mark] = [record, home.newMark("purpose")];
    const reply = await attempt(company, "POST", "/v1/access-records", termsFor(mark, { ir, basis }));
    const isConsent = basis === "uk-consent";
    return reply && home.access.push({ ak: reply["access-token"].key, mark, company, whose: names, record, isConsent });
  };

/** Whether a passkey was set up with no address, on a record that now names this person. */
const isOnTheirRecord = (key: Key, person: Person) => !key.whose.email && key.record.names === person;

/** Each gives something true if it took effect. */
const moves = {
  "agree by link": byLink(true),
  "confirm by link": byLink(false),
  async "make a passkey"({ home, company, named }) {
    const [begun, passkey] = [named && (await begin(company, named, "magic-link")), new SoftPasskey(ORIGIN)];
    await begun?.page.create(passkey);
    if (!begun || !(await settle(home, company, begun.token, named.names))) return;
    await noteKey(home, passkey, { whose: named.names, record: named });
    return true;
  },
  async "agree by passkey"({ home, company, key }) {
    const mark = home.newMark("purpose");
    const begun = key && (await begin(company, key.record, "passkey-assert", { "access-record": termsFor(mark) }));
    await begun?.page.use(key.passkey);
    if (!begun || !(await settle(home, company, begun.token, key.whose, mark))) return;
    const asked = company === key.record.company ? [key.record] : home.records;
    expect(
      asked.some(({ admits }) => admits.has(key.whose)),
      `a record admits ${key.whose.name}`,
    ).toBe(true);
    expect(key.isRemoved, "a removed passkey confirms").toBeUndefined();
    return true;
  },
  async "sign up with a passkey"({ home, company, person, pick }) {
    const names = pick % 2 ? undefined : person;
    const { record, enrolment } = (await create(home, company, names, home.records.at(-1).year, enrolling)) ?? {};
    if (!record) return;
    const [passkey, whose] = [new SoftPasskey(ORIGIN), { name: home.newMark("someone with no address") }];
    await world.visit(enrolment["redirect-url"]).create(passkey);
    if (!(await settle(home, company, enrolment["token-ref"], whose))) return;
    record.admits.add(whose);
    await noteKey(home, passkey, { whose, record, namedThen: names });
    return true;
  },

  "add a record": ({ home, company, person, record, pick }) => create(home, company, person, record.year + (pick % 2)),
  "change the address": ({ home, record, person }) => edit(home, record, { names: person }),
  "remove the address": ({ home, record }) => edit(home, record, { names: undefined }),
  "change the date": ({ home, record }) => edit(home, record, { year: record.year + 1 }),
  "hand over": ({ home, record, person }) => edit(home, record, { names: person, year: record.year + 1 }),
  verify: ({ home, record }) => edit(home, record, {}, verified),
  "give a move-out date": ({ home, record }) => edit(home, record, {}, { "move-out-date": `${record.year}-06-01` }),
  "erase a record": ({ record }) => attempt(record.company, "DELETE", pathOf(record)),
  "delete a passkey": ({ key }) =>
    key && attempt(key.record.company, "DELETE", `${pathOf(key.record)}/credentials/${key.mark}`),
  "register consent": onOwnWord("uk-consent"),
  "register a contract": onOwnWord("uk-contract"),
  async "spend a token-ref"({ home, pick }) {
    const [held, mark] = [picked(home.tokens, pick), home.newMark("purpose")];
    const reply = held && (await attempt(held.company, "POST", "/v1/access-records", termsFor(mark, held)));
    if (!reply) return;
    expect(held.isStale, "a token-ref from before a withdrawal is spent").toBeUndefined();
    return home.access.push({
      ak: reply["access-token"].key,
      mark,
      company: held.company,
      whose: held.whose,
      isConsent: true,
    });
  },
  async renew({ home, access, named }) {
    if (!access || !(await byLink(false)({ home, company: access.company, named }))) return;
    const { token, whose } = home.tokens.at(-1);
    const body = termsFor(access.mark, { token, basis: access.isConsent ? "uk-consent" : "uk-contract" });
    if (!(await attempt(access.company, "PUT", `/v1/access-records/${access.ak}`, body))) return;
    access.whose ??= whose;
    expect(access.whose, `${whose.name} renews ${access.mark}`).toBe(whose);
    return true;
  },
  revoke(chosen) {
    const { access } = chosen;
    chosen.mayEnd = (each) => each === access;
    return access && attempt(access.company, "DELETE", `/v1/access-records/${access.ak}`);
  },

  async withdraw(chosen) {
    const { home, access } = chosen;
    if (!access?.whose || (await stateOf(access.ak)) !== "ACTIVE") return;
    const isSame = ({ whose, company }) => whose === access.whose && company === access.company;
    chosen.mayEnd = isSame;
    if ((await account.withdraw(await home.signIn(access.whose), access.ak)).problem) return;
    for (const token of home.tokens.filter(isSame)) token.isStale = true;
    return true;
  },
  async "remove a passkey"(chosen) {
    const { home, key, company } = chosen;
    const person = key && ((company === owner && key.record.names) || key.whose);
    if (!key || (await account.remove(await home.signIn(person), key.mark)).problem) return;
    expect(key.whose === person || isOnTheirRecord(key, person), `${person.name} removes another's passkey`).toBe(true);
    if (key.whose !== person && key.namedThen !== person) return true;
    key.isRemoved = true;
    chosen.mayEnd = ({ whose }) => whose === key.whose && !whose.email;
    return true;
  },
  async "claim a passkey"({ home }) {
    const key = home.keys.findLast(({ whose, record }) => !whose.email && record.names);
    const session = key && (await byPasskey(key.passkey));
    if (!session || (await account.sendClaimCode(session, "en")).problem) return;
    await drained();
    const { text } = world.inbox.messages.findLast(
      ({ to, subject }) => to === key.record.names.email && /passkey your own/.test(subject),
    );
    if ((await account.claimPasskey(session, /\b\d{6}\b/.exec(text)?.[0])).problem) return;
    home.becomes(key.whose, key.record.names);
    return true;
  },
  async "move out"(chosen) {
    const session = await chosen.home.signIn(chosen.anyone);
    const key = (await account.overview(session))?.meters[0]?.key;
    chosen.mayEnd = ({ whose }) => whose === chosen.anyone;
    return key && !(await account.reportMoveOut(session, key)).problem;
  },
  async "name a housemate"({ home, named, person }) {
    // Only someone who has confirmed there may name one.
    if (!(await byLink(false)({ home, company: owner, named }))) return;
    const session = await home.signIn(named.names);
    const [{ key }] = (await account.overview(session)).meters;
    return !(await account.reportHousemate(session, key, person.email)).problem;
  },

  "change the tenancy": ({ home: { mpxn }, record }) =>
    attempt(dcc, "POST", "/v1/cot-events", {
      mpxn,
      "effective-date": `${record.year}-09-01`,
      "source-reference": `${mpxn} ${record.year}`,
    }),
  async "erase a person"(chosen) {
    const { home, person } = chosen;
    const gone = { name: `${person.name}, erased` };
    expect((await world.admin("POST", "/v1/admin/erasures", { email: person.email, reason: "Asked" })).status).toBe(
      200,
    );
    for (const key of home.keys) if (key.whose === person) key.isRemoved = true;
    home.becomes(person, gone);
    for (const record of home.records) if (record.names === person) record.names = undefined;
    chosen.mayEnd = ({ whose }) => whose === gone;
    return true;
  },
  async wait({ pick }) {
    await days([1, 15, 40, 100][pick]);
    await sweepPeople(world.ctx());
    return true;
  },
  look: ({ home }) => look(home).then(() => true),
};

/** Every way in is tried, and shows only what is its person's. Gives the sessions. */
async function look(home: Home) {
  const sessions: [Person, string | undefined][] = [];
  for (const person of home.people) sessions.push([person, await byCode(person.email)]);
  for (const key of home.keys) {
    sessions.push([key.whose, await byPasskey(key.passkey)]);
    if (key.isRemoved) expect(sessions.at(-1)[1], "a removed passkey signs in").toBeUndefined();
  }
  const open = sessions.filter(([, session]) => session);
  for (const [person, session] of open) {
    const seen = JSON.stringify([await account.overview(session), await account.download(session)]);
    for (const thing of [...home.access, ...home.facts].filter(({ mark }) => seen.includes(mark))) {
      // What was written of nobody goes to one person, who must have been on that record.
      if (thing.record?.admits.has(person)) thing.whose ??= person;
      expect(thing.whose?.name, `${person.name} sees ${thing.mark}`).toBe(person.name);
    }
    for (const key of home.keys.filter(({ mark }) => seen.includes(mark)))
      if (!isOnTheirRecord(key, person)) expect(key.whose.name, `${person.name} sees a passkey`).toBe(person.name);
  }
  return open;
}

/** Everyone tries to change all that is not theirs, and then each active consent is withdrawn by its own person. */
async function finish(home: Home) {
  const [sessions, active] = [await look(home), await home.active()];
  for (const [person, session] of sessions) {
    for (const { ak, mark } of active.filter(({ whose }) => whose !== person))
      expect(await account.withdraw(session, ak), `${person.name} withdraws ${mark}`).toEqual({ problem: "gone" });
    for (const key of home.keys.filter((each) => each.whose !== person && !isOnTheirRecord(each, person)))
      expect(await account.remove(session, key.mark), `${person.name} removes a passkey`).toEqual({ problem: "gone" });
  }
  for (const { ak, mark, whose } of active.filter(({ isConsent }) => isConsent)) {
    if (!whose) {
      expect((await check(ak, home)).covers, `${mark} is nobody's, and covers`).toBe(false);
      continue;
    }
    await account.withdraw(sessions.find(([person]) => person === whose)?.[1], ak);
    expect(await stateOf(ak), `${whose.name} can withdraw ${mark}`).toBe("REVOKED");
    reached.add("withdrawn at the end");
  }
}

async function play(steps: Step[]) {
  const home = new Home();
  await create(home, owner, home.people[0], 2005);
  let active: Access[] = [];
  for (const step of steps) {
    const chosen = choices(home, step);
    if (await moves[step.move](chosen)) reached.add(step.move);
    const now = home.access.length > 0 ? await home.active() : [];
    const ended = active.filter((each) => each.whose && !now.includes(each) && !chosen.mayEnd(each));
    expect(
      ended.map(({ mark }) => mark),
      `"${step.move}" ends another's access`,
    ).toEqual([]);
    active = now;
  }
  await finish(home);
}

const often = [
  "agree by link",
  "make a passkey",
  "agree by passkey",
  "sign up with a passkey",
  "change the address",
  "hand over",
];
const step = fc.record(
  { move: fc.constantFrom(...Object.keys(moves), ...often, ...often), who: fc.nat(4), by: fc.nat(1), pick: fc.nat(3) },
  { noNullPrototype: true },
);

test("nobody sees or changes another's, and every active consent can be withdrawn", {
  timeout: 1_800_000,
}, async () => {
  const [seed, numRuns] = [Number(process.env.MODEL_SEED ?? 1), Number(process.env.MODEL_RUNS ?? 25)];
  await fc.assert(fc.asyncProperty(fc.array(step, { maxLength: 30, size: "max" }), play), { seed, numRuns });
  expect([...Object.keys(moves), "withdrawn at the end"].filter((move) => !reached.has(move))).toEqual([]);
});
