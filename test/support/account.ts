import { randomBytes } from "node:crypto";
import { accessBody, RETURN_URL } from "./api.ts";
import { SoftPasskey } from "./authenticator.ts";
import { ORIGIN, type World } from "./world.ts";

export const newBrowser = () => randomBytes(24).toString("hex");

export function accountTools(world: World, owner, asker) {
  const { account } = world.service;
  const ask = (browser: string, email?: string, form?: string) =>
    account.sendSignInCode(browser, { email, form }, "en");
  const nextCode = async (email: string) => (await world.mailTo(email, /sign in/)).code;

  async function askForCode(email: string, browser = newBrowser()) {
    await ask(browser, email);
    return { browser, code: await nextCode(email) };
  }

  async function byCode(email: string) {
    const { browser, code } = await askForCode(email);
    return (await account.signInByCode(browser, code)).sessionId;
  }

  async function tryPasskey(passkey: SoftPasskey, quirks = {}) {
    const browser = newBrowser();
    const { options } = await account.beginPasskeySignIn(browser);
    return account.signInByPasskey(browser, passkey.get(options, quirks));
  }

  const byPasskey = async (passkey: SoftPasskey, quirks = {}) => (await tryPasskey(passkey, quirks)).sessionId;
  const overview = (sessionId: string, page = 1) => account.overview(sessionId, page);
  const metersOf = async (sessionId: string) => (await overview(sessionId))?.meters;
  const aksOf = async (sessionId: string) =>
    (await metersOf(sessionId)).flatMap(({ access }) => access.map(({ ak }) => ak));
  const grant = async (record) => (await asker.spend(await world.confirmed(asker, record))).body["access-token"].key;
  const register = async (ir: string, more = {}) =>
    (await owner.ok("POST", "/v1/access-records", accessBody({ ir, ...more })))["access-token"].key;

  /** A record with a passkey of its own, made with no proof. */
  async function firstEnrolment(more = {}) {
    const record = await owner.addRecord({
      "initiate-passkey-registration": true,
      "passkey-return-url": RETURN_URL,
      ...more,
    });
    const passkey = new SoftPasskey(ORIGIN);
    await world.visit(record.enrolment["redirect-url"]).create(passkey);
    return { record, passkey };
  }

  return {
    ask,
    nextCode,
    askForCode,
    byCode,
    tryPasskey,
    byPasskey,
    overview,
    metersOf,
    aksOf,
    grant,
    register,
    firstEnrolment,
  };
}
