type Fields = Record<string, string>;
type Form = { action: string; fields: Fields; blanks: string[] };

const entities: Fields = { amp: "&", lt: "<", gt: ">", quot: '"', apos: "'" };

function decode(html: string): string {
  return html.replace(/&(?:#x([\da-f]+)|#(\d+)|(\w+));/gi, (whole, hex, decimal, name) =>
    name ? (entities[name] ?? whole) : String.fromCodePoint(hex ? Number.parseInt(hex, 16) : Number(decimal)),
  );
}

function textOf(html: string): string {
  return decode(html.replace(/<[^>]*>/g, "")).trim();
}

function attributesOf(tag: string): Partial<Fields> {
  const pairs = [...tag.matchAll(/([\w-]+)="([^"]*)"/g)];
  return Object.fromEntries(pairs.map(([, name = "", value = ""]) => [name.toLowerCase(), decode(value)]));
}

/** What a browser would send for this button. It reads only our own pages, which React writes in one regular way. */
function formWith(html: string, labels: string[]): Form | undefined {
  for (const [, formTag = "", inside = ""] of html.matchAll(/<form\b([^>]*)>(.*?)<\/form>/gs)) {
    for (const [, buttonTag = "", label = ""] of inside.matchAll(/<button\b([^>]*)>(.*?)<\/button>/gs)) {
      if (!labels.includes(textOf(label))) continue;
      const button = attributesOf(buttonTag);
      const inputs = [...inside.matchAll(/<input\b[^>]*>/g)].map(([tag]) => attributesOf(tag));
      return {
        action: button.formaction ?? attributesOf(formTag).action ?? "",
        fields: Object.fromEntries(
          [...inputs, button].flatMap(({ name, value = "" }) => (name ? [[name, value]] : [])),
        ),
        blanks: inputs.flatMap(({ name, type }) => (name && type !== "hidden" ? [name] : [])),
      };
    }
  }
  return undefined;
}

/**
 * Opens one of the service's pages as a new browser without JavaScript, and presses the button that has one of these
 * labels. `typed` goes in the form's visible field. Gives the URL to which the browser is then sent.
 */
export async function submitButton(url: string, labels: string | string[], typed?: string): Promise<string> {
  const cookies = new Map<string, string>();
  async function send(target: URL, form?: Fields): Promise<Response> {
    const response = await fetch(target, {
      method: form ? "POST" : "GET",
      body: form && new URLSearchParams(form),
      headers: { Cookie: [...cookies.values()].join("; "), ...(form && { Origin: target.origin }) },
      redirect: "manual",
    });
    for (const cookie of response.headers.getSetCookie())
      cookies.set(cookie.split("=")[0] ?? "", cookie.split(";")[0] ?? "");
    const location = response.headers.get("location");
    const next = location && !form ? new URL(location, target) : undefined;
    return next?.origin === target.origin ? send(next) : response;
  }

  const html = await (await send(new URL(url))).text();
  const form = formWith(html, [labels].flat());
  if (!form) {
    const heading = textOf(/<h1\b[^>]*>(.*?)<\/h1>/s.exec(html)?.[1] ?? "");
    throw new Error(`The page has no button "${[labels].flat()[0]}". It says: ${heading}`);
  }
  const typedFields = Object.fromEntries(form.blanks.map((name) => [name, typed ?? ""]));
  const response = await send(new URL(form.action, url), { ...form.fields, ...typedFields });
  await response.body?.cancel();
  if (response.status >= 400) throw new Error(`The service answered the form with ${response.status}.`);
  return new URL(response.headers.get("location") ?? "", url).href;
}
