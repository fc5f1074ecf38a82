import { readdirSync } from "node:fs";
import { pageRoles } from "../src/staff/permissions.ts";
import { newEmail } from "../test/support/api.ts";
import { httpCustomer } from "../test/support/http-customer.ts";
import { httpStaff } from "../test/support/staff.ts";
import { everyPlace } from "./console-scenes.ts";
import { expect, signInByCode, test } from "./fixtures.ts";

test("every page and form handler is in the table, or is one of the ways in", () => {
  const files = readdirSync("app/console", { recursive: true, encoding: "utf8" }).filter(
    (name) => /(^|\/)(page\.tsx|route\.ts)$/.test(name) && !name.startsWith("_"),
  );
  const paths = files.map((name) => `/console/${name}`.replace(/\/[^/]+$/, ""));
  const others = ["join", "ceremony", "sign-out", "find", "act", "actions/[id]", "letters/pdf"].map(
    (name) => `/console/${name}`,
  );
  expect(paths.sort()).toEqual([...Object.keys(pageRoles), ...others].sort());
});

// Stated apart from the table, so that a slip there fails here.
const companyPages = /^\/console($|\/(search|requests|campaigns|bounces|records|access-records|webhooks|companies\/))/;
const companyActions = ["rotate-secret", "change-return-urls", "resend-event", "test-webhook"];
const allowed = {
  operator: (name: string) => name === "rotate-secret" || !companyActions.includes(name),
  support: (name: string) => name.startsWith("/") && !["/console/staff", "/console/letters"].includes(name),
  "data-user": (name: string) => companyPages.test(name) || companyActions.includes(name),
};

test("each role, another company, a customer and a stranger, against every page and action", async ({
  page,
  service,
}) => {
  const { places, email, stop } = await everyPlace(service);
  const anonymous = () => httpCustomer(service.origin, (path, init) => fetch(service.origin + path, init));
  const [customer, disguised] = [anonymous(), anonymous()];
  const operator = await httpStaff(service, "operator");
  await signInByCode(page, service, email);
  for (const { name, value } of await page.context().cookies()) {
    customer.jar.set(name, value);
    if (name.includes("session")) disguised.jar.set(name.replace("next-auth", "console"), value);
  }
  expect([...disguised.jar.keys()].filter((name) => operator.jar.has(name))).toHaveLength(1);
  expect((await customer.request("/account")).text).toContain("Download my data");
  expect((await operator.request("/account")).text).not.toContain("Download my data");

  const status = (role: string, ok: string) => (name: string) => (allowed[role](name) ? ok : "403");
  const visitors = [
    { who: "operator", ...operator, expected: status("operator", "200") },
    { who: "support", ...(await httpStaff(service, "support")), expected: status("support", "200") },
    {
      who: "own company",
      ...(await httpStaff(service, "data-user", service.owner.duid)),
      expected: status("data-user", "200"),
    },
    {
      who: "another company",
      ...(await httpStaff(service, "data-user", service.asker.duid)),
      expected: status("data-user", "404"),
    },
    ...Object.entries({ customer, disguised, stranger: anonymous() }).map(([who, { request }]) => ({
      who,
      request,
      expected: () => "sign in",
    })),
  ];
  const changes = async () =>
    (await service.admin("GET", "/v1/admin/audit-events?order=newest&limit=500")).body["audit-events"].find(
      ({ actor, action }) => actor.startsWith("staff_") && !action.startsWith("console."),
    );
  const before = await changes();
  const filledIn = {
    form: "1",
    reason: "Test",
    "display-name": "X",
    "grace-seconds": "0",
    email: newEmail(),
    role: "support",
  };
  for (const { who, request, expected } of visitors) {
    for (const { name, url, post } of places) {
      const { status, text } = await request(url);
      expect
        .soft(text.includes("<h1>Sign in to the console") ? "sign in" : String(status), `${who} at ${name}`)
        .toBe(expected(name));
      if (post && expected(name) !== "200")
        expect.soft((await request(post, filledIn)).location).toContain(`/console/actions/${name}`);
    }
    const { location } = await request("/console/find", { search: service.owner.duid });
    expect.soft(location.endsWith(service.owner.duid), `${who} searching`).toBe(expected("/console/search") === "200");
  }
  expect(await changes()).toEqual(before);
  await stop();
});
