import { expect, test } from "vitest";
import { asHtml } from "./layout.ts";

const sender = { publicOrigin: "https://id.example", operatorName: "Sample Operator" };
const email = { subject: "Sample", heading: "Sample", before: [], after: [] };

test.each(["en", "cy"] as const)("a mail without its button still shows the address (%s)", (language) => {
  const button = { label: "Go", url: "https://id.example/confirm?token=a&lang=<cy>" };
  const shown = asHtml({ ...email, language, button }, sender).replace(/<a .*?<\/a>|<[^>]*>/g, "");
  expect(shown).toContain("https://id.example/confirm?token=a&amp;lang=&lt;cy&gt;");
});

test("a code's digits are spaced apart", () => {
  expect(asHtml({ ...email, language: "en", code: "123456" }, sender)).toMatch(/letter-spacing:\d+px"><b>123456</);
});
