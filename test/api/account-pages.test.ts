import { prerender } from "react-dom/static";
import { describe, expect, test, vi } from "vitest";
import movedOutPage from "../../app/(account)/account/moved-out/page.tsx";
import accountPage from "../../app/(account)/account/page.tsx";
import withdrawPage from "../../app/(account)/account/withdraw/page.tsx";
import noticePage from "../../app/(account)/occupancy/page.tsx";
import { type RequestScope, withScope } from "../../src/server/scope.ts";
import { accountTools } from "../support/account.ts";
import { accessBody, newEmail, newMeter, verification } from "../support/api.ts";
import { ORIGIN, openWorld } from "../support/world.ts";

// Pages are drawn here without Next, so nothing carries their cookies. The sessions themselves are real.
const signedIn = vi.hoisted(() => ({ sessionId: "" }));
vi.mock("../../app/(account)/_lib/session.ts", () => ({ currentSessionId: async () => signedIn.sessionId }));

const world = await openWorld({ REQUESTS_PER_MINUTE: "100000" });
const [owner, asker] = [await world.addDataUser(), await world.addDataUser({ "display-name": "Sample Insights" })];
const { account } = world.service;
const { byCode, byPasskey, metersOf, grant, firstEnrolment } = accountTools(world, owner, asker);

describe("what the pages say", () => {
  /** A page's HTML, or the URL that it redirects to. */
  function draw(page: typeof noticePage, query: Record<string, string>, sessionId = ""): Promise<string> {
    signedIn.sessionId = sessionId;
    const response = { setStatus() {}, setCookie() {} };
    const browser = { cookie: () => undefined, languages: () => [] };
    const scope = { ...browser, ctx: world.ctx(), path: "/", query: new URLSearchParams(query), response };
    return withScope(scope as unknown as RequestScope, () =>
      page({ params: Promise.resolve({}) }).then(
        async (node) => new Response((await prerender(node)).prelude).text(),
        (redirect) => redirect.digest.split(";")[2],
      ),
    );
  }
  const noticeTo = async (email: string) =>
    /notice=(\w+)/.exec((await world.mailTo(email, /one question/)).text)?.[1] ?? "";
  const at = (mpxn: string, moveIn: string, addressLine1: string) => ({
    mpxn,
    "pii-principal": {
      mpxn,
      "move-in-date": moveIn,
      address: { addressLine1, townCity: "Sampleton", postcode: "ZZ1 1ZZ" },
    },
  });

  async function move(more = {}) {
    const mpxn = newMeter();
    const earlier = await owner.addRecord({ ...at(mpxn, "2021-06-01", "1 Sample Street"), ...more });
    await world.confirmed(owner, earlier);
    const later = await asker.addRecord(at(mpxn, "2025-01-01", "Sample Cottage"));
    await world.confirmed(asker, later);
    return { earlier, later, notice: await noticeTo(earlier.email) };
  }

  async function endingAfter(notice: string, answer: string, email?: string) {
    await world.service.operations.answerNotice(notice, { answer, email });
    return draw(noticePage, { notice });
  }

  test("a notice names the home from its recipient's own record, unless that failed verification", async () => {
    const { earlier, notice } = await move();
    expect(await draw(noticePage, { notice })).toContain("1 Sample Street, ZZ1 1ZZ");
    await owner.ok("PATCH", `/v1/identity-records/${earlier.ir}`, { "principal-verification": verification("failed") });
    const html = await draw(noticePage, { notice });
    expect([html.includes("Do you still live there?"), html.includes("ZZ1")]).toEqual([true, false]);
  });

  test("whoever names a housemate is told to be named back, rightly addressed or not", async () => {
    for (const isRight of [true, false]) {
      const { earlier, later, notice } = await move();
      expect(await endingAfter(notice, "housemate", isRight ? later.email : newEmail())).toContain("name you too");
      expect(await draw(accountPage, {}, await byCode(earlier.email))).toContain("name you too");
    }
  });

  test("moving out says which meters it covers, and an objector is not sent to a contact that does not exist", async () => {
    expect(await endingAfter((await move()).notice, "moved-out")).toContain("this meter and any other that you ticked");
    const html = await endingAfter((await move()).notice, "nobody-else");
    expect(html).toContain("the matter is already with them");
    expect(html).not.toMatch(/Please contact|{operator}/);
  });

  test("Back to a question that has been answered leads to the plain account", async () => {
    const record = await owner.addRecord();
    const [ak, session] = [await grant(record), await byCode(record.email)];
    const [{ key }] = await metersOf(session);
    expect(await draw(withdrawPage, { ak }, session)).toContain("Yes, withdraw");
    await account.withdraw(session, ak);
    expect(await draw(withdrawPage, { ak }, session)).toBe(`${ORIGIN}/account`);
    await account.reportMoveOut(session, key);
    expect(await draw(movedOutPage, { meter: key }, session)).toBe(`${ORIGIN}/account`);
    expect(await draw(withdrawPage, { ak: "ak_0" }, session)).toBe(`${ORIGIN}/account?problem=gone`);
  });

  test("only its confirmer sees a consent, and a late answer about a passkey has a way on", async () => {
    const { record, passkey } = await firstEnrolment({ email: null });
    const email = newEmail();
    await world.confirmed(asker, await asker.addRecord({ mpxn: record.mpxn, email }));
    await owner.ok("PATCH", `/v1/identity-records/${record.ir}`, { email });
    const { url } = await owner.start(record, "passkey-assert", { own: true, "access-record": accessBody({}) });
    await world.visit(url).use(passkey);
    const own = await draw(accountPage, {}, await byPasskey(passkey));
    const html = await draw(accountPage, {}, await byCode(email));
    for (const words of ["You agreed to this", "Withdraw access"])
      expect([own.includes(words), html.includes(words)], words).toEqual([true, false]);
    expect(html).toContain("Set up through Sample Energy");

    const named = await asker.addRecord();
    await firstEnrolment({ mpxn: named.mpxn, email: named.email });
    const notice = await noticeTo(named.email);
    world.advance(15 * 86_400);
    expect(await draw(noticePage, { notice })).toContain("and remove the passkey");
    for (const company of [owner, asker]) Object.assign(company, await world.signIn(company.duid, company.secret));
  });
});
