import { homeOf } from "../../src/directory/homes.ts";
import { personAt } from "../../src/people/store.ts";
import { newEmail } from "./api.ts";
import { terms } from "./consents.ts";
import { householdTools } from "./household.ts";
import { printCodeFor } from "./letters.ts";
import type { World } from "./world.ts";

const typed = (date: string) => {
  const [year, month, day] = date.split("-");
  return { year, month, day };
};

/** Proving a home, as its pages do it. */
export function provingTools(world: World, companies) {
  const { account } = world.service;
  const tools = householdTools(world, companies);

  async function signedIn(email = newEmail()) {
    await personAt(world.ctx(), email);
    return { sessionId: await tools.byCode(email) };
  }

  /** A start with no meter, and its landing. */
  async function landing(company, email = newEmail(), more = {}) {
    const body = { "expected-email": email, "access-record": terms(), ...more };
    const { tokenRef, url } = await company.start({ email }, "magic-link", body);
    const page = world.visit(url);
    return {
      ...{ email, page, visitor: { link: new URL(url).searchParams.get("token") } },
      status: () => company.status(tokenRef),
      agree: async () => page.press("confirm", { homes: (await page.view()).homes.map(({ key }) => key) }),
    };
  }

  const askByAddress = (visitor, home, date = "2021-06-01") =>
    account.postCode(visitor, { postcode: home.address.postcode, home: home.id }, typed(date));
  const askByMeter = (visitor, meter: string, date = "2021-06-01") => account.postCode(visitor, { meter }, typed(date));
  const print = (home) => printCodeFor(world.ctx(), home.mpxns[0]);

  async function prove(email: string, mpxn: string, date?: string) {
    const [visitor, home] = [await signedIn(email), await homeOf(world.ctx(), mpxn)];
    await askByAddress(visitor, home, date);
    return { ...visitor, ...(await account.enterLetterCode(visitor, await print(home))) };
  }

  return { ...tools, signedIn, landing, askByAddress, askByMeter, print, prove };
}
