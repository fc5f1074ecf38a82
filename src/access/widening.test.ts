import { expect, test } from "vitest";
import { wideningsOf } from "./widening.ts";

const terms = () => ({
  "record-metadata": {
    "schema-version": "1.0",
    "controller-arrangement": {
      "arrangement-type": "group",
      controllers: ["lead", "member"].map((role) => ({
        name: `Sample ${role}`,
        role,
        "contact-url": "https://app.example",
      })),
    },
  },
  processing: {
    "legal-basis": "uk-consent",
    purpose: "To suggest a cheaper tariff",
    "data-types": ["HH-CONSUMPTION", "HH-EXPORT"],
    recipients: [{ name: "Sample One" }, { name: "Sample Two", role: null }],
  },
  notice: { "shared-notice": { "terms-url": "https://app.example/terms", "notice-version": "1" } },
  "access-event": {
    "registered-at": "2026-01-01T00:00:00Z",
    expiry: "2030-01-01T00:00:00Z",
    consent: { method: "Web" },
  },
});
const controllers = "record-metadata.controller-arrangement.controllers";

test.each([
  ["processing.data-types", ["HH-EXPORT"], []],
  ["processing.data-types", ["HH-EXPORT", "HH-CONSUMPTION", "HH-EXPORT"], []],
  ["processing.recipients", [{ name: "Sample Two" }], []],
  ["processing.recipients", null, []],
  ["processing.data-source", " ", []],
  ["access-event.expiry", "2029-01-01T00:00:00Z", []],
  ["access-event.registered-at", "2026-02-01T00:00:00Z", []],
  ["access-event.controller-reference", "ref-2", []],
  ["access-event.state", "ACTIVE", []],
  ["processing.purpose", "Sell to advertisers", ["purpose"]],
  ["processing.data-types", ["TARIFF-IMPORT"], ["data-types"]],
  ["processing.recipients", [{ name: "Sample One", role: "Advertiser" }], ["recipients"]],
  ["processing.legal-basis", "uk-contract", ["basis"]],
  ["access-event.expiry", "2030-01-01T00:00:01Z", ["expiry"]],
  ["access-event.expiry", null, ["expiry"]],
  [`${controllers}.1.name`, "Sample Other", ["controllers"]],
  [`${controllers}.length`, 1, ["controllers"]],
  ["notice.shared-notice.notice-version", "2", ["notice"]],
  ["processing.jurisdiction", "Elsewhere", ["other"]],
  ["access-event.consent.method", "Phone", ["other"]],
])("%s set to %j widens %j", (path, value, expected) => {
  const [after, keys] = [terms(), path.split(".")];
  keys.slice(0, -1).reduce((inner, key) => inner[key], after)[keys.at(-1) ?? ""] = value;
  expect(wideningsOf(terms(), after)).toEqual(expected);
});
