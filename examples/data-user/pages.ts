import type { AccessRecord, Reason, Receipt, WebhookEvent } from "consent-id-client";
import { escaped, facts, keepLooking, page } from "./layout.ts";
import type { Renewal } from "./renewals.ts";
import { PURPOSE } from "./terms.ts";
import { wordsForEnding } from "./words.ts";

const again = '<p><a href="/">Start again</a></p>';
const day = new Intl.DateTimeFormat("en-GB", { dateStyle: "long", timeZone: "Europe/London" });

function nameOf(mpxn: string): string {
  return `${mpxn.length === 13 ? "Electricity" : "Gas"} meter ending ${mpxn.slice(-4)}`;
}

const alertOf = (problem?: string): string => (problem ? `<p role="alert">${escaped(problem)}</p>` : "");

export function home(email = "", problem?: string): string {
  return page(
    "Cut your energy bill",
    `${alertOf(problem)}
<p>Let us read your smart meters, and we will suggest ways to save. You need no meter number: Consent ID will check where you live.</p>
<form method="post" action="/join">
<label for="email">Email address</label><input id="email" name="email" type="email" autocomplete="email" value="${escaped(email)}" required>
<button>Email me a link</button></form>
<p>Already with us? <a href="/renew">Renew your consent</a></p>`,
  );
}

export function renew([meter = "", gas = ""]: string[], problem?: string): string {
  return page(
    "Renew your consent",
    `${alertOf(problem)}
<p>To keep reading your smart meters for another year, we need you to agree again. Consent ID will check that it is you.</p>
<form method="post" action="/start">
<label for="mpxn">Meter number</label><input id="mpxn" name="mpxn" value="${escaped(meter)}" required>
<label for="gas">Gas meter too (optional)</label><input id="gas" name="gas" value="${escaped(gas)}">
<button name="method" value="magic-link">Email me a link</button>
<button name="method" value="passkey-register">Set up a passkey</button>
<button name="method" value="passkey-assert">Use my passkey</button></form>`,
  );
}

export function waiting({ email, meters, sentTo }: Renewal, inboxUrl?: string, postcode?: string): string {
  const inbox = inboxUrl ? `<p><a href="${escaped(inboxUrl)}" target="_blank">Open the demo inbox</a></p>` : "";
  if (email)
    return page(
      "Check your email",
      `<p>A link is on its way to ${escaped(email)}. Open it on any device. This page moves on once you have answered.</p>
<p>If Consent ID does not know your home yet, it will post you a code. That takes about a week, and you can close this page meanwhile.</p>
${postcode ? `<p>In this demo, use the postcode ${escaped(postcode)}. The letter comes to the inbox at once.</p>` : ""}${inbox}
<form method="post" action="/join"><input type="hidden" name="email" value="${escaped(email)}">
<button class="quiet">Send another email</button></form>${again}`,
      keepLooking,
    );
  const list = `<ul>${meters.map((mpxn) => `<li>${escaped(nameOf(mpxn))}</li>`).join("")}</ul>`;
  if (!sentTo)
    return page("Not confirmed yet", `<p>The passkey step is not finished for:</p>${list}${again}`, keepLooking);
  return page(
    "Check your email",
    `<p>A link is on its way to ${escaped(sentTo)}, for:</p>${list}
<p>Open it on any device. This page moves on once you have answered.</p>
${inbox}
<form method="post" action="/start"><input type="hidden" name="mpxn" value="${escaped(meters[0])}">
<input type="hidden" name="gas" value="${escaped(meters[1] ?? "")}">
<button class="quiet" name="method" value="magic-link">Send another email</button></form>${again}`,
    keepLooking,
  );
}

export function stillChecking(): string {
  const body = "<p>We cannot see your answer just now. Keep this page open, and it will move on by itself.</p>";
  return page("Still checking", body, keepLooking);
}

export function notRenewed(reason: Reason | null): string {
  return page("Nothing has changed", `<p>${wordsForEnding(reason)}</p>${again}`);
}

/** For a browser that did not start the renewal, such as the phone that opened the mail. It shows no details. */
export function confirmedElsewhere(): string {
  return page("Thank you, that worked", "<p>We have your confirmation. You can close this page.</p>");
}

export function startedElsewhere(): string {
  return page("Carry on where you started", `<p>The page where you started shows what happens next.</p>${again}`);
}

/** A meter has no record if this customer is not known to live there. */
export type Renewed = {
  isRenewed: boolean;
  /** How many earlier keys at these meters were not this customer's to renew. */
  notReplaced: number;
  meters: { mpxn: string; record?: AccessRecord }[];
  receipt: Receipt;
  events: WebhookEvent[];
};

function stateOf(record: AccessRecord | undefined): string {
  if (!record) return "No consent: we could not confirm that you live there";
  const { expiry } = record["access-event"];
  if (record.state !== "ACTIVE") return "Ended";
  return expiry ? `Until ${day.format(new Date(expiry))}` : "Until you withdraw it";
}

export function renewed({ isRenewed, notReplaced, meters, receipt, events }: Renewed): string {
  const isActive = meters.some(({ record }) => record?.state === "ACTIVE");
  const isSettled = receipt.occupancy === "claimed" || receipt.occupancy === "corroborated";
  return page(
    isActive ? `Your consent is ${isRenewed ? "renewed" : "in place"}` : "Your consent has ended",
    `${facts(meters.map(({ mpxn, record }) => [nameOf(mpxn), stateOf(record)]))}
${isSettled ? "" : "<p>If you have just moved in, your readings may take a couple of weeks to reach us.</p>"}
<p>You can see or withdraw it in <a href="${escaped(receipt.iss)}/account">your Consent ID account</a>.</p>${again}
<aside><h2>For engineers: what the site now holds</h2>${facts([
      ...meters.flatMap(({ record }): [string, string][] => (record ? [["Access record", record.ak]] : [])),
      ["Earlier keys not replaced", String(notReplaced)],
      ["Receipt", `Verified, for ${receipt.jti}`],
      ["Occupancy", receipt.occupancy],
      ["Webhooks verified", events.map((event) => event["event-type"]).join(", ") || "None yet"],
    ])}</aside>`,
  );
}

export function terms(): string {
  return page("Our terms", `<p>${PURPOSE}, we would read your half-hourly use for a year. This is only a sample.</p>`);
}

export function notFound(): string {
  return page("There is no such page", again);
}
