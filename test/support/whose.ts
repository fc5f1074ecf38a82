import { afterAll, expect } from "vitest";
import { DAY } from "../../src/platform/clock.ts";
import { accessBody, verification } from "./api.ts";
import { householdTools, pathOf } from "./household.ts";
import { startReceiver } from "./receiver.ts";
import type { World } from "./world.ts";

export const unlimited = { EMAILS_PER_QUARTER_HOUR: "10000", REQUESTS_PER_MINUTE: "1000000" };

/** Terms that can be told from any others by their purpose. */
export function termsFor(purpose: string, more: Parameters<typeof accessBody>[0] = {}) {
  const body = accessBody({ expiry: "2090-01-01T00:00:00Z", ...more });
  return { ...body, processing: { ...body.processing, purpose } };
}

export const verified = (reference: string) => ({
  "principal-verification": { ...verification("verified"), reference },
});

/** For tests of whose a thing is. They go through the API, the journeys and the account alone. Call it at the top of a file. */
export async function whoseTools(world: World) {
  const owner = await world.addDataUser();
  const asker = await world.addDataUser({ "display-name": "Sample Insights" });
  const dcc = await world.addDataUser({ role: "dcc" });
  const household = householdTools(world, [owner, asker, dcc]);
  const { account } = world.service;
  const receiver = await startReceiver();
  afterAll(receiver.stop);
  await asker.ok("POST", "/v1/webhooks", {
    "callback-url": receiver.url,
    "event-types": ["consent.withdrawal", "occupancy.changed"],
  });

  async function overview(session: string | undefined) {
    const found = await account.overview(session);
    if (!found) throw new Error("Nobody is signed in");
    return found;
  }

  async function agree(company, record, { purpose = "A sample purpose", passkey = undefined, ...more } = {}) {
    const fields = { "access-record": termsFor(purpose), ...more };
    const status = await (passkey
      ? household.assert(company, record, passkey, fields)
      : household.confirm(company, record, fields));
    expect(status.status).toBe("confirmed");
    return status["spent-on"] as string;
  }

  return {
    ...household,
    owner,
    asker,
    dcc,
    account,
    overview,
    agree,
    days: (count: number) => household.wait(count * DAY),
    patch: (record, change: object) => owner.ok("PATCH", pathOf(record), change),
    register: async (company, body) => (await company.ok("POST", "/v1/access-records", body))["access-token"].key,
    start: (record, more = {}) =>
      asker.call("POST", "/v1/identity-records/reidentify", { mpxn: record.mpxn, method: "passkey-assert", ...more }),
    check: (ak: string, { mpxn }) =>
      asker.ok("GET", `/v1/access-records/${ak}/check?mpxn=${mpxn}&data-type=HH-CONSUMPTION`),
    stateOf: async (ak: string) => (await asker.ok("GET", `/v1/access-records/${ak}`))["access-record"].state,
    aksOf: async (session) =>
      (await overview(session)).meters.flatMap(({ access }) => access.map(({ ak }) => ak)).sort(),
    /** All that a session shows and downloads, as text. */
    allSeenBy: async (session) => JSON.stringify([await overview(session), await account.download(session)]),
    /** The account's item for a passkey, as its holder finds it. */
    async itemOf(passkey) {
      const { passkeys } = await overview(await household.byPasskey(passkey));
      return passkeys.find(({ openedThisSession }) => openedThisSession) as (typeof passkeys)[number];
    },
    /** The payloads of the events of one type that `asker` has been sent about a meter. */
    async eventsAt({ mpxn }, type: string) {
      await household.drained();
      const events = receiver.events().filter((event) => event["event-type"] === type);
      return events.map(({ payload }) => payload).filter((payload) => payload.mpxn === mpxn);
    },
  };
}
