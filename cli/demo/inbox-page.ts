import { createServer, type Server } from "node:http";
import { escapeHtml } from "../../src/mail/layout.ts";
import type { Message } from "./inbox.ts";

function card({ id, to, subject, text, receivedAt }: Message): string {
  const body = escapeHtml(text).replace(/https?:\/\/\S+/g, (url) => `<a href="${url}">${url}</a>`);
  return `<article><h2>${escapeHtml(subject)}</h2>
<p class="meta">To ${escapeHtml(to)} at ${receivedAt.toLocaleTimeString("en-GB")} · <a href="/messages/${id}">See it as HTML</a></p>
<p class="body">${body}</p></article>`;
}

function list(messages: Message[]): string {
  return `<!doctype html><html lang="en"><head><meta charset="utf-8"><meta name="viewport" content="width=device-width, initial-scale=1">
<title>Demo inbox</title>${messages.length === 0 ? '<meta http-equiv="refresh" content="2">' : ""}<style>
:root{color-scheme:light dark}body{max-width:44rem;margin:auto;padding:1rem;font:1rem/1.5 system-ui,sans-serif;overflow-wrap:anywhere}
article{margin:1rem 0;padding:0 1rem;border:1px solid #8888;border-radius:.5rem}h2{font-size:1.1rem}.meta{font-size:.9rem}.body{white-space:pre-wrap}
</style></head><body><main><h1>Demo inbox</h1><p>Every mail that the service sends lands here, newest first. <a href="/">Check again</a></p>
${messages.slice(-50).reverse().map(card).join("") || "<p>Nothing yet.</p>"}</main></body></html>`;
}

export function inboxPage(messages: Message[]): Server {
  return createServer(({ url }, response) => {
    const asJson = url === "/messages.json";
    const one = messages.find(({ id }) => url === `/messages/${id}`);
    response.writeHead(asJson || one || url === "/" ? 200 : 404, {
      "Content-Type": asJson ? "application/json" : "text/html; charset=utf-8",
      "Content-Security-Policy": "default-src 'none'; style-src 'unsafe-inline'",
      "Cache-Control": "no-store",
    });
    response.end(asJson ? JSON.stringify(messages) : (one?.html ?? list(messages)));
  });
}
