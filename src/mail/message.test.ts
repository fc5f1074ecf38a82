import fc from "fast-check";
import { simpleParser } from "mailparser";
import MailComposer from "nodemailer/lib/mail-composer";
import { expect, test } from "vitest";
import { baseSettings } from "../../test/support/api.ts";
import { readSettings } from "../platform/settings.ts";
import { linkEmail } from "../reidentification/emails.ts";
import { inOnePiece } from "./in-one-piece.ts";
import { asHtml, asText } from "./layout.ts";
import { messageFor } from "./message.ts";

test("any name comes through a mail parser exactly, and adds no header or part", async () => {
  const pieces = fc.constantFrom(
    "\r\nBcc: x@example.com",
    "\r\n--=_consent-id--\r\n",
    "=?UTF-8?Q?x?=",
    "Môn",
    "🏠",
    '"',
    "\\",
    "<b>",
    " & ",
    "$&",
    "{meter}",
    "x".repeat(40),
    ".",
  );
  const comesThrough = async (parts: string[], language: "en" | "cy") => {
    const company = `A${parts.join("")}`;
    const name = company.replaceAll("\r\n", "");
    const settings = {
      ...readSettings(baseSettings("http://localhost", 25)),
      mailFrom: { name, address: "id@service.example" },
    };
    const email = linkEmail({
      language,
      company,
      meter: "0123",
      url: "http://localhost/confirm?token=abc",
      tokenRef: "mlr_01234",
      seconds: 900,
      expiresAt: new Date(),
      numberMatching: false,
      asksConsent: false,
      otherMeters: 0,
      inCampaign: false,
    });
    const message = new MailComposer(messageFor("job_1", { to: "sample@example.com", email }, settings)).compile();
    const raw = Buffer.from(inOnePiece(message));
    expect(raw.toString()).toBe((await message.build()).toString());
    const mail = await simpleParser(raw);
    const lines = (text: unknown) => String(text).replaceAll("\r\n", "\n").trim();
    expect([lines(mail.text), lines(mail.html), mail.subject]).toEqual([
      lines(asText(email, settings)),
      lines(asHtml(email, settings)),
      email.subject,
    ]);
    expect([mail.bcc, mail.attachments, mail.from?.value.map(({ address }) => address)]).toEqual([
      undefined,
      [],
      ["id@service.example"],
    ]);
    expect(raw.toString("latin1")).toMatch(/^(?:[\t -~]{0,998}\r\n)+$/);
  };
  await fc.assert(fc.asyncProperty(fc.array(pieces, { maxLength: 6 }), fc.constantFrom("en", "cy"), comesThrough), {
    seed: 1,
    numRuns: 200,
  });
});
