import { expect, onTestFinished } from "vitest";
import { describeAccess, grantsOf } from "../../src/access/customer-access.ts";
import { withdrawAccess } from "../../src/access/withdrawal.ts";
import { readMeters } from "../../src/occupancy/store.ts";
import { findPerson } from "../../src/people/store.ts";
import { accessBody, RETURN_URL } from "./api.ts";
import { SoftPasskey } from "./authenticator.ts";
import { startReceiver } from "./receiver.ts";
import { ORIGIN } from "./world.ts";

export function terms({
  expiry = "2090-01-01T00:00:00Z",
  token = undefined,
  ir = undefined,
  basis = undefined,
  ...processing
}: Record<string, unknown> = {}) {
  const body = accessBody({ expiry, token, ir, basis });
  return { ...body, processing: { ...body.processing, ...processing } };
}

export function consentTools(world) {
  const parties = async () => ({
    owner: await world.addDataUser(),
    asker: await world.addDataUser({ "display-name": "Sample Insights" }),
  });
  const inDays = (days: number) => new Date(world.now().getTime() + days * 86_400_000).toISOString();

  async function ask(company, record, more = {}) {
    const { tokenRef, url } = await company.start(record, "magic-link", { "access-record": terms(), ...more });
    return { tokenRef, link: url };
  }

  async function agreed(company, record, more = {}) {
    const { tokenRef, link } = await ask(company, record, more);
    await world.visit(link).confirm();
    const status = await company.status(tokenRef);
    return { status, keys: status["access-keys"], ak: status["spent-on"] as string };
  }

  const registered = async (company, body) =>
    (await company.ok("POST", "/v1/access-records", body))["access-token"].key;
  const shown = async (ak: string) => (await world.as()("GET", `/v1/access-records/${ak}`)).body["access-record"];
  const put = (company, ak: string, changes = {}) => company.call("PUT", `/v1/access-records/${ak}`, terms(changes));
  const check = (company, ak: string, mpxn: string, type = "HH-CONSUMPTION") =>
    company.ok("GET", `/v1/access-records/${ak}/check?mpxn=${mpxn}&data-type=${type}`);
  const person = (email: string) => findPerson(world.ctx(), email).then((found) => found?.personId ?? "nobody");
  const seenBy = async (customer) => (await grantsOf(world.ctx(), await customer)).map(({ ak }) => ak).sort();
  const shownTo = async (customer) => {
    const grants = await grantsOf(world.ctx(), await customer);
    return describeAccess(
      world.ctx(),
      grants,
      await readMeters(
        world.ctx(),
        grants.map(({ mpxn }) => mpxn),
      ),
    );
  };
  const withdraw = async (customer, ak: string) => withdrawAccess(world.ctx(), await customer, ak);

  /** The subjects of all mail to this address that match, once the outbox is empty. */
  async function subjects(email: string, pattern: RegExp) {
    await expect.poll(() => world.ctx().db.models.job.count({ where: { kind: "mail" } })).toBe(0);
    return world.inbox.messages.filter(({ to, subject }) => to === email && pattern.test(subject));
  }

  async function listen(company, types?: string[], answer = undefined) {
    const receiver = await startReceiver(answer);
    onTestFinished(receiver.stop);
    const reply = await company.ok("POST", "/v1/webhooks", { "callback-url": receiver.url, "event-types": types });
    const payloads = async (type: string, count: number) => {
      const ofType = () => receiver.events().filter((event) => event["event-type"] === type);
      await expect.poll(() => ofType().length).toBe(count);
      ofType().forEach(world.conforms.event);
      return ofType().map(({ payload }) => payload);
    };
    return { reply, payloads };
  }

  /** A record with no address, and the passkey that its first enrolment made. */
  async function withOwnPasskey(owner) {
    const record = await owner.addRecord({
      email: null,
      "initiate-passkey-registration": true,
      "passkey-return-url": RETURN_URL,
    });
    const passkey = new SoftPasskey(ORIGIN);
    await world.visit(record.enrolment["redirect-url"]).create(passkey);
    const [{ "credential-id": id }] = (await owner.ok("GET", `/v1/identity-records/${record.ir}`))["identity-record"]
      .credentials;
    const { personId } = await world.ctx().db.models.passkey.findUniqueOrThrow({ where: { credentialId: id } });
    return { record, passkey, id, customer: () => personId };
  }

  return {
    parties,
    inDays,
    ask,
    agreed,
    registered,
    shown,
    put,
    check,
    person,
    seenBy,
    shownTo,
    withdraw,
    subjects,
    listen,
    withOwnPasskey,
  };
}
