import { randomBytes } from "node:crypto";
import { findPerson } from "../../src/people/store.ts";
import { RETURN_URL } from "./api.ts";
import { SoftPasskey } from "./authenticator.ts";
import { until } from "./ports.ts";
import { ORIGIN, type World } from "./world.ts";

export const enrolling = { "initiate-passkey-registration": true, "passkey-return-url": RETURN_URL };

/** What tests of people and occupancy do again and again. `companies` get fresh bearer tokens as the clock moves. */
export function householdTools(world: World, companies) {
  const newBrowser = () => randomBytes(24).toString("hex");
  const drained = () => until("the outbox to drain", async () => (await world.ctx().db.models.job.count()) === 0);
  return {
    drained,
    person: async (email: string) => (await findPerson(world.ctx(), email))?.personId ?? "nobody",
    async wait(seconds: number) {
      world.advance(seconds);
      for (const company of companies) Object.assign(company, await world.signIn(company.duid, company.secret));
    },
    /** The status after a magic link is confirmed. */
    confirm: async (asker, record, more = {}) => asker.status(await world.confirmed(asker, record, more)),
    async assert(asker, record, passkey: SoftPasskey, more = {}) {
      const { url, tokenRef } = await asker.start(record, "passkey-assert", more);
      await world.visit(url).use(passkey);
      return asker.status(tokenRef);
    },
    /** A record with a passkey of its own, made without proof. */
    async firstEnrolment(owner, fields = {}) {
      const [record, passkey] = [await owner.addRecord({ ...fields, ...enrolling }), new SoftPasskey(ORIGIN)];
      await world.visit(record.enrolment["redirect-url"]).create(passkey);
      return { record, passkey, status: await owner.status(record.enrolment["token-ref"]) };
    },
    /** The tokens of every notice that has been mailed to an address. */
    async noticesTo(email: string): Promise<string[]> {
      await drained();
      return world.inbox.messages.flatMap(({ to, text }) => (to === email && /notice=(\w+)/.exec(text)?.[1]) || []);
    },
    answer: (token: string, answer: string, email?: string) =>
      world.service.operations.answerNotice(token, { answer, email }),
    async byCode(email: string): Promise<string | undefined> {
      const [browser, seen] = [newBrowser(), world.inbox.messages.length];
      await world.service.account.sendSignInCode(browser, { email }, "en");
      await until(
        "the mail to go",
        async () => (await world.ctx().db.models.job.count({ where: { kind: "mail" } })) === 0,
      );
      const mail = world.inbox.messages.slice(seen).find(({ to, subject }) => to === email && /sign in/.test(subject));
      return mail && (await world.service.account.signInByCode(browser, /\b\d{6}\b/.exec(mail.text)?.[0])).sessionId;
    },
    async byPasskey(passkey: SoftPasskey): Promise<string | undefined> {
      const browser = newBrowser();
      const { options } = await world.service.account.beginPasskeySignIn(browser);
      return (await world.service.account.signInByPasskey(browser, passkey.get(options))).sessionId;
    },
  };
}

export const pathOf = ({ ir }) => `/v1/identity-records/${ir}`;
export const read = async (owner, record) => (await owner.ok("GET", pathOf(record)))["identity-record"];
