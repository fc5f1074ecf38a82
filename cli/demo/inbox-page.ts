import type { RequestListener } from "node:http";
import { escapeHtml } from "../../src/mail/layout.ts";
import type { Message } from "./inbox.ts";
import type { Delivered, Post } from "./post.ts";

function card({ id, to, subject, text, receivedAt }: Message): string {
  const body = escapeHtml(text).replace(/https?:\/\/\S+/g, (url) => `<a href="${url}">${url}</a>`);
  return `<article><h3>${escapeHtml(subject)}</h3>
<p class="meta">To ${escapeHtml(to)} at ${receivedAt.toLocaleTimeString("en-GB")} · <a href="/messages/${id}">See it as HTML</a></p>
<p class="body">${body}</p></article>`;
}

function letterCard({ printRunId, to, code, link, receivedAt }: Delivered): string {
  return `<article><h3>To the occupier, ${escapeHtml(to)}</h3>
<p class="meta">Printed at ${receivedAt.toLocaleTimeString("en-GB")} · <a href="/letters/${printRunId}">See the letter as a PDF</a></p>
<p class="code">${code}</p><p><a href="${escapeHtml(link)}">Open what its QR code opens</a></p></article>`;
}

/** Reloads only when there is new mail, so that a code is not snatched away while it is being copied. */
const WATCH = `setInterval(async () => {
  const newest = await fetch("/newest").then((reply) => reply.text(), () => undefined);
  if (newest && newest !== document.body.dataset.newest) location.reload();
}, 1000);`;

function newestOf(messages: Message[], letters: Delivered[]): string {
  return `${messages.at(-1)?.id ?? 0}-${letters.length}`;
}

function list(messages: Message[], letters: Delivered[]): string {
  return `<!doctype html><html lang="en"><head><meta charset="utf-8"><meta name="viewport" content="width=device-width, initial-scale=1">
<title>Demo inbox</title><script src="/watch.js" defer></script><noscript><meta http-equiv="refresh" content="5"></noscript><style>
:root{color-scheme:light dark}body{max-width:68rem;margin:auto;padding:1rem;font:1rem/1.5 system-ui,sans-serif;overflow-wrap:anywhere}
article{margin:1rem 0;padding:0 1rem;border:1px solid #8888;border-radius:.5rem}h3{font-size:1.1rem}.meta{font-size:.9rem}.body{white-space:pre-wrap}
.code{font:bold 1.4rem ui-monospace,monospace}@media(min-width:50rem){.both{display:grid;grid-template-columns:1fr 2fr;gap:2rem}}
</style></head><body data-newest="${newestOf(messages, letters)}"><main><h1>Demo inbox</h1><p>Every letter and mail that the service sends lands here, newest first.</p>
<div class="both"><section><h2>Letters</h2>${letters.slice(-10).reverse().map(letterCard).join("") || "<p>None yet. A home gets at most one in 5 days.</p>"}</section>
<section><h2>Mail</h2>${messages.slice(-50).reverse().map(card).join("") || "<p>Nothing yet.</p>"}</section></div></main></body></html>`;
}

type Content = [type: string, body: string | Buffer];

async function contentOf(url: string | undefined, messages: Message[], post: Post): Promise<Content | undefined> {
  if (url === "/") return ["text/html", list(messages, post.letters)];
  if (url === "/watch.js") return ["text/javascript", WATCH];
  if (url === "/newest") return ["text/plain", newestOf(messages, post.letters)];
  if (url === "/messages.json") return ["application/json", JSON.stringify(messages)];
  const letter = post.letters.find(({ printRunId }) => url === `/letters/${printRunId}`);
  if (letter) return ["application/pdf", await post.pdfOf(letter.printRunId)];
  const one = messages.find(({ id }) => url === `/messages/${id}`);
  return one && ["text/html", one.html];
}

export function inboxPage(messages: Message[], post: Post): RequestListener {
  return async ({ url }, response) => {
    // A PDF is kept for only a few days.
    const content = await contentOf(url, messages, post).catch(() => undefined);
    const [type, body] = content ?? ["text/html", list(messages, post.letters)];
    response.writeHead(content ? 200 : 404, {
      "Content-Type": typeof body === "string" ? `${type}; charset=utf-8` : type,
      "Content-Security-Policy": "default-src 'self'; style-src 'unsafe-inline'",
      "Cache-Control": "no-store",
    });
    response.end(body);
  };
}
