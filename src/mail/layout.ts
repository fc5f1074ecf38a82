import type { Settings } from "../platform/settings.ts";
import { catalogues, fill, type Language } from "../text/index.ts";
import type { Email, Fact } from "./email.ts";

export function escapeHtml(text: string): string {
  return text.replace(/[&<>"]/g, (mark) => ({ "&": "&amp;", "<": "&lt;", ">": "&gt;" })[mark] ?? "&quot;");
}

type Sender = Pick<Settings, "publicOrigin" | "operatorName">;

function footerOf({ language }: Email, { publicOrigin, operatorName }: Sender): string {
  return fill(catalogues[language].mail.footer, { operator: operatorName, host: new URL(publicOrigin).host });
}

export function asText(email: Email, sender: Sender): string {
  const { heading, before, facts = [], button, code, after, unsubscribe } = email;
  const listed = facts.map(({ label, values }) => [`${label}:`, ...values.map((value) => `  ${value}`)].join("\n"));
  const [link, wayOut] = [button, unsubscribe].map((each) => each && `${each.label}:\n${each.url}`);
  return `${[heading, ...before, ...listed, code, link, ...after, `--\n${footerOf(email, sender)}`, wayOut].filter(Boolean).join("\n\n")}\n`;
}

function factAsHtml({ label, values }: Fact): string {
  const style = "margin:0;padding:8px 14px;border-left:4px solid #0b5d5b;background:#eef5f4";
  return `\n<p style="${style}"><b>${escapeHtml(label)}</b><br>${values.map(escapeHtml).join("<br>")}</p>`;
}

/** Some mail clients drop the button, and some people would rather see where it goes. */
function buttonAsHtml(language: Language, { label, url }: NonNullable<Email["button"]>): string {
  const style = "display:inline-block;padding:14px 24px;border-radius:8px;background:#0b5d5b;color:#fff";
  return `<p><a href="${escapeHtml(url)}" style="${style};text-decoration:none"><b>${escapeHtml(label)}</b></a></p>
<p style="font-size:14px;color:#4a5a57">${escapeHtml(catalogues[language].mail.orCopy)}<br>
<span style="word-break:break-all">${escapeHtml(url)}</span></p>`;
}

/** Mail clients drop style sheets, so styles are inline. Every colour has a letter in it, or a phone may take it for the code. */
export function asHtml(email: Email, sender: Sender): string {
  const paragraphs = (lines: string[]): string => lines.map((line) => `<p>${escapeHtml(line)}</p>`).join("\n");
  const { language, heading, before, facts = [], button, code, after, unsubscribe } = email;
  return `<!doctype html>
<html lang="${language}"><head><meta charset="utf-8"><meta name="viewport" content="width=device-width">
<title>${escapeHtml(heading)}</title></head>
<body style="margin:0;background:#fff;color:#14211f;font:17px/1.5 system-ui,Arial,sans-serif">
<div style="max-width:540px;margin:auto;padding:20px;overflow-wrap:anywhere">
<p style="padding-bottom:12px;border-bottom:4px solid #0b5d5b"><b>${catalogues[language].site.name}</b></p>
<h1 style="font-size:26px;line-height:1.2">${escapeHtml(heading)}</h1>
${paragraphs(before)}${facts.map(factAsHtml).join("")}
${code ? `<p style="font-size:36px;letter-spacing:6px"><b>${escapeHtml(code)}</b></p>` : ""}
${button ? buttonAsHtml(language, button) : ""}
${paragraphs(after)}
<p style="padding-top:12px;border-top:1px solid #c9d3d1;font-size:14px;color:#4a5a57">${escapeHtml(footerOf(email, sender))}</p>
${unsubscribe ? `<p style="font-size:14px"><a href="${escapeHtml(unsubscribe.url)}" style="color:#0b5d5b">${escapeHtml(unsubscribe.label)}</a></p>` : ""}
</div></body></html>`;
}
