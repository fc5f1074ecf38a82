import type { AccessRecordReply, Receipt, Status, WebhookEvent } from "consent-id/client";

export const NAME = "Sample Energy Insights";

function escaped(text: unknown): string {
  return String(text).replace(/[&<>"]/g, (mark) => `&#${mark.charCodeAt(0)};`);
}

function page(heading: string, body: string, head = ""): string {
  return `<!doctype html><html lang="en"><head><meta charset="utf-8"><meta name="viewport" content="width=device-width, initial-scale=1">
<title>${heading} – ${NAME}</title><link rel="icon" href="data:,">${head}<style>
body{margin:0;background:#faf7f2;color:#241c33;font:1.1rem/1.5 system-ui,sans-serif;overflow-wrap:anywhere}
header{padding:1rem max(1rem,50% - 17rem);background:#4a2c82;color:#fff}main{max-width:34rem;margin:auto;padding:0 1rem 2rem}h1{line-height:1.2}a{color:#4a2c82}
input,button{display:block;box-sizing:border-box;width:100%;margin:.3rem 0 1rem;padding:.75rem;border:2px solid #4a2c82;border-radius:2rem;font:inherit}
button{background:#4a2c82;color:#fff;cursor:pointer}button+button{background:none;color:#4a2c82}dt{font-size:.95rem}dd{margin:0 0 .6rem;font-weight:600}
</style></head><body><header><b>${NAME}</b><br>A sample Data User, not a real company</header><main><h1>${heading}</h1>${body}</main></body></html>`;
}

function facts(pairs: Record<string, unknown>): string {
  return `<dl>${Object.entries(pairs)
    .map(([term, detail]) => `<dt>${term}</dt><dd>${escaped(detail)}</dd>`)
    .join("")}</dl>`;
}

const again = '<p><a href="/">Start again</a></p>';

export function home(meter: string): string {
  return page(
    "Renew your consent",
    `<p>To keep reading your smart meter, we need to check that you still live there.</p>
<form method="post" action="/start"><label for="mpxn">Meter number</label><input id="mpxn" name="mpxn" value="${escaped(meter)}" required>
<button name="method" value="magic-link">Email me a link</button>
<button name="method" value="passkey-register">Set up a passkey</button>
<button name="method" value="passkey-assert">Use my passkey</button></form>`,
  );
}

export function waiting(sentTo: string | undefined, inboxUrl: string | undefined): string {
  if (!sentTo) return page("Not confirmed yet", `<p>The passkey step has not been finished.</p>${again}`);
  const inbox = inboxUrl ? `<p><a href="${escaped(inboxUrl)}" target="_blank">Open the demo inbox</a></p>` : "";
  const body = `<p>A link is on its way to ${escaped(sentTo)}. This page moves on once you have confirmed.</p>${inbox}${again}`;
  return page("Check your email", body, '<meta http-equiv="refresh" content="3">');
}

export function confirmed({ status, mpxn, method, evidence }: Status): string {
  return page(
    "We know it's you",
    `${facts({ Status: status, Meter: mpxn, Method: method, "Proved by": evidence?.factor })}
<p>May we read your half-hourly energy use for another year, to suggest ways to cut your bill?</p>
<form method="post" action="/renew"><button>Renew my consent</button></form>${again}`,
  );
}

export function notConfirmed(reason: string | null): string {
  return page("Nothing was confirmed", facts({ Reason: reason }) + again);
}

export function startedElsewhere(error: string | null): string {
  if (error) return notConfirmed(error);
  return page(
    "Carry on where you started",
    `<p>You are back from Consent ID, but this browser did not start that request, so nothing is renewed here. The page or program that started it can read its status.</p>${again}`,
  );
}

export function access(record: AccessRecordReply["access-record"], receipt: Receipt, events: WebhookEvent[]): string {
  const shown = facts({
    "Access record": record.ak,
    State: record.state,
    Purpose: record.processing.purpose,
    Until: record["access-event"].expiry,
    Receipt: `Verified, for ${receipt.jti}`,
    "Webhooks verified": events.map((event) => event["event-type"]).join(", ") || "None yet",
  });
  const heading = record.state === "ACTIVE" ? "Your consent is renewed" : "Your consent has ended";
  return page(
    heading,
    `${shown}<p>You can withdraw it in <a href="${escaped(receipt.iss)}/account">your Consent ID account</a>.</p>${again}`,
  );
}

export function problem(message: string): string {
  return page("That did not work", `<p>${escaped(message)}</p>${again}`);
}
