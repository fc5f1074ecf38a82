import { expect, test } from "vitest";
import { baseSettings, newKey } from "../../test/support/api.ts";
import { relayOptions } from "../mail/relay.ts";
import { londonDate } from "./clock.ts";
import { readSettings } from "./settings.ts";
import { startUpWarnings } from "./warnings.ts";

const good = { ...baseSettings("https://id.central.example", 25), DATABASE_URL: "postgresql://db/consent" };

test("one start names every missing setting", () => {
  expect(() => readSettings({})).toThrow(
    /PUBLIC_ORIGIN[\s\S]*SECRET_KEYS[\s\S]*SMTP_URL[\s\S]*MAIL_FROM[\s\S]*ADMIN_TOKEN/,
  );
});

test("defaults are the documented ones", () => {
  expect(readSettings({ ...good, PORT: "" })).toMatchObject({
    port: 3000,
    host: "0.0.0.0",
    rpId: "id.central.example",
    magicLinkTtlSeconds: 900,
    passkeyTtlSeconds: 300,
    requestsPerMinute: 6000,
    maxRequestsInFlight: 512,
    emailsPerQuarterHour: 5,
    operatorName: "id.central.example",
  });
  expect(
    readSettings({ ...good, RP_ID: "central.example", SECRET_KEYS: `${newKey()}, ${newKey()}` }).secretKeys,
  ).toHaveLength(2);
});

test.each([
  ["PUBLIC_ORIGIN", "http://id.central.example"],
  ["PUBLIC_ORIGIN", "https://192.0.2.1"],
  ["PUBLIC_ORIGIN", "https://[::1]"],
  ["PUBLIC_ORIGIN", "https://id.central.example/path"],
  ["RP_ID", "tral.example"],
  ["DATABASE_URL", ""],
  ["SECRET_KEYS", "c2hvcnQtc2VjcmV0"],
  ["ADMIN_TOKEN", "short-secret"],
  ["METRICS_TOKEN", "short-secret"],
  ["METRICS_TOKEN", good.ADMIN_TOKEN],
  ["SMTP_URL", "relay.example:25"],
  ["CAMPAIGN_MAIL_FROM", "nobody"],
  ["MAILS_PER_SECOND", "0.0001"],
  ["MAILS_PER_SECOND", "1/2"],
  ["MAIL_FROM", "a@example.com, b@example.com"],
  ["PORT", "80a"],
])("%s=%s is refused by name, without being repeated", (name, value) => {
  expect(() => readSettings({ ...good, [name]: value })).toThrow(new RegExp(`attention:\\n  - ${name} is [^\\n]*$`));
  if (value) expect(() => readSettings({ ...good, [name]: value })).not.toThrow(value);
});

test.each([
  ["id.sample.co.uk", ["id.sample.co.uk", "Sample.co.uk"], ["co.uk", "uk"]],
  ["id.central.consent", ["central.consent"], ["consent", "www.id.central.consent"]],
  ["id.sample.github.io", ["sample.github.io"], ["github.io"]],
  ["sample.s3.amazonaws.com", ["sample.s3.amazonaws.com"], ["s3.amazonaws.com", "amazonaws.com"]],
  ["localhost", ["localhost"], ["host"]],
])("the RP ID of %s goes no higher than browsers allow", (host, allowed, refused) => {
  const read = (RP_ID: string) => readSettings({ ...good, PUBLIC_ORIGIN: `https://${host}`, RP_ID });
  for (const name of allowed) expect(read(name).rpId).toBe(name.toLowerCase());
  for (const name of refused) expect(() => read(name), name).toThrow(/RP_ID is not valid/);
});

test("a start warns of no way to reach the operator, and of a proxy that it will not use", () => {
  const warnings = (env: object) => startUpWarnings(readSettings({ ...good, ...env }));
  const contact = { OPERATOR_CONTACT_URL: "mailto:help@operator.example" };
  expect(warnings({})).toEqual([expect.stringMatching(/^OPERATOR_CONTACT_URL is not set/)]);
  expect([warnings(contact), warnings({ PUBLIC_ORIGIN: "http://localhost:3000" })]).toEqual([[], []]);
  for (const name of ["HTTPS_PROXY", "https_proxy", "ALL_PROXY"]) {
    const [warning, ...rest] = warnings({ ...contact, [name]: "http://user:sample-password@proxy.example" });
    expect([warning, rest]).toEqual([expect.stringContaining(`${name} is set, but webhooks use no proxy`), []]);
    expect(warning).not.toContain("sample-password");
  }
});

test.each(["pa/ss", "123/ss", "123#ss", "123?ss"])("the SMTP password %s is refused, with the cure", (password) => {
  const read = (written: string) => () => readSettings({ ...good, SMTP_URL: `smtp://user:${written}@relay.example` });
  expect(read(password)).toThrow(/SMTP_URL.*percent-encode/);
  expect(relayOptions(read(encodeURIComponent(password))().smtpUrl).auth).toMatchObject({ pass: password });
});

test("mail needs TLS, except to loopback or when told otherwise", () => {
  const urls = ["smtp://relay.example", "smtp://127.0.0.1:25", "smtp://[::1]", "smtp://relay.example?requireTLS=false"];
  expect(urls.map((url) => relayOptions(url).requireTLS)).toEqual([true, false, false, false]);
});

test("today is the date in London", () => {
  const times = ["2026-06-30T22:59:59Z", "2026-06-30T23:00:00Z", "2026-12-31T23:30:00Z"];
  expect(times.map((time) => londonDate(new Date(time)))).toEqual(["2026-06-30", "2026-07-01", "2026-12-31"]);
});

test("an option in SMTP_URL replaces the default, and by default a relay may take 15 seconds to greet", () => {
  const optionsOf = (query) =>
    relayOptions(readSettings({ ...good, SMTP_URL: `smtp://relay.example${query}` }).smtpUrl);
  expect(optionsOf("").greetingTimeout).toBeGreaterThan(15_000);
  expect(optionsOf("?greetingTimeout=40000&idleTimeout=1&tls.servername=mx.example")).toMatchObject({
    greetingTimeout: 40_000,
    idleTimeout: 1,
    tls: { servername: "mx.example" },
  });
});

test.each([
  ["SMTP_URL", "auth.type=OAuth2", 'has the option "auth.type", which is not supported'],
  ["SMTP_URL", "requireTLS=never", 'has a value for "requireTLS" that is not valid'],
  ["SMTP_URL", "maxConnections=0", 'has a value for "maxConnections" that is not valid'],
  ["SMTP_URL", "maxConnections=1&maxConnections=2", 'has the option "maxConnections" more than once'],
  ["CAMPAIGN_SMTP_URL", "greetingTimeout=40s", 'has a value for "greetingTimeout" that is not valid'],
])("%s with ?%s is refused at start, and its password is not repeated", (name, query, problem) => {
  const start = () => readSettings({ ...good, [name]: `smtp://us:hunter2@relay.example?${query}` });
  expect(start).toThrow(`- ${name} ${problem}`);
  expect(start).not.toThrow("hunter2");
});
