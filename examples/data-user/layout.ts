import { NAME } from "./terms.ts";

export function escaped(text: unknown): string {
  return String(text).replace(/[&<>"]/g, (mark) => `&#${mark.charCodeAt(0)};`);
}

const style = `
body{margin:0;background:#faf7f2;color:#241c33;font:1.1rem/1.5 system-ui,sans-serif;overflow-wrap:anywhere}
header{padding:1rem max(1rem,50% - 17rem);background:#4a2c82;color:#fff}
main{max-width:34rem;margin:auto;padding:0 1rem 2rem}h1{line-height:1.2}a{color:#4a2c82}
input,button{display:block;box-sizing:border-box;width:100%;margin:.3rem 0 1rem;padding:.75rem 1rem;border:2px solid #4a2c82;border-radius:2rem;font:inherit}
button{background:#4a2c82;color:#fff;cursor:pointer}button+button,button.quiet{background:none;color:#4a2c82}
[role=alert]{padding:.75rem 1rem;border-left:.3rem solid #b3261e;background:#fff}
dt{font-size:.95rem}dd{margin:0 0 .6rem;font-weight:600}aside{margin-top:2rem;border-top:1px solid #b9b0c9;font-size:.9rem}h2{font-size:1rem}`;

export function page(heading: string, body: string, head = ""): string {
  return `<!doctype html><html lang="en"><head><meta charset="utf-8"><meta name="viewport" content="width=device-width, initial-scale=1">
<title>${heading} – ${NAME}</title><link rel="icon" href="data:,">${head}<style>${style}</style></head>
<body><header><b>${NAME}</b><br>A sample Data User, not a real company</header><main><h1>${heading}</h1>${body}</main></body></html>`;
}

export function facts(pairs: [string, unknown][]): string {
  return `<dl>${pairs.map(([term, detail]) => `<dt>${escaped(term)}</dt><dd>${escaped(detail)}</dd>`).join("")}</dl>`;
}

/** Reloads the page once the site stops answering it with 202. A failed look changes nothing, so an outage is outlasted. */
export const keepLooking = `<noscript><meta http-equiv="refresh" content="5"></noscript><script type="module">
const look = () => fetch(location.href, { method: "HEAD" }).then(({ status }) => status === 202 || status >= 500, () => true);
do await new Promise((resolve) => setTimeout(resolve, 2000)); while (await look());
location.reload();
</script>`;
