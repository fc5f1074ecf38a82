import type { RequestListener } from "node:http";
import { escapeHtml } from "../../src/mail/layout.ts";
import type { Message } from "./inbox.ts";

function card({ id, to, subject, text, receivedAt }: Message): string {
  const body = escapeHtml(text).replace(/https?:\/\/\S+/g, (url) => `<a href="${url}">${url}</a>`);
  return `<article><h2>${escapeHtml(subject)}</h2>
<p class="meta">To ${escapeHtml(to)} at ${receivedAt.toLocaleTimeString("en-GB")} · <a href="/messages/${id}">See it as HTML</a></p>
<p class="body">${body}</p></article>`;
}

/** Reloads only when there is new mail, so that a code is not snatched away while it is being copied. */
const WATCH = `setInterval(async () => {
  const newest = await fetch("/newest").then((reply) => reply.text(), () => undefined);
  if (newest && newest !== document.body.dataset.newest) location.reload();
}, 1000);`;

function newestOf(messages: Message[]): string {
  return String(messages.at(-1)?.id ?? 0);
}

function list(messages: Message[]): string {
  return `<!doctype html><html lang="en"><head><meta charset="utf-8"><meta name="viewport" content="width=device-width, initial-scale=1">
<title>Demo inbox</title><script src="/watch.js" defer></script><noscript><meta http-equiv="refresh" content="5"></noscript><style>
:root{color-scheme:light dark}body{max-width:44rem;margin:auto;padding:1rem;font:1rem/1.5 system-ui,sans-serif;overflow-wrap:anywhere}
article{margin:1rem 0;padding:0 1rem;border:1px solid #8888;border-radius:.5rem}h2{font-size:1.1rem}.meta{font-size:.9rem}.body{white-space:pre-wrap}
</style></head><body data-newest="${newestOf(messages)}"><main><h1>Demo inbox</h1><p>Every mail that the service sends lands here, newest first.</p>
${messages.slice(-50).reverse().map(card).join("") || "<p>Nothing yet.</p>"}</main></body></html>`;
}

function contentOf(url: string | undefined, messages: Message[]): [type: string, body: string] | undefined {
  if (url === "/") return ["text/html", list(messages)];
  if (url === "/watch.js") return ["text/javascript", WATCH];
  if (url === "/newest") return ["text/plain", newestOf(messages)];
  if (url === "/messages.json") return ["application/json", JSON.stringify(messages)];
  const one = messages.find(({ id }) => url === `/messages/${id}`);
  return one && ["text/html", one.html];
}

export function inboxPage(messages: Message[]): RequestListener {
  return ({ url }, response) => {
    const content = contentOf(url, messages);
    const [type, body] = content ?? ["text/html", list(messages)];
    response.writeHead(content ? 200 : 404, {
      "Content-Type": `${type}; charset=utf-8`,
      "Content-Security-Policy": "default-src 'self'; style-src 'unsafe-inline'",
      "Cache-Control": "no-store",
    });
    response.end(body);
  };
}
