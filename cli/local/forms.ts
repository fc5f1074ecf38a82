import { type HTMLElement, parse } from "node-html-parser";

type Fields = Record<string, string>;
type Form = { action: string; fields: Fields; blanks: string[] };

/** What a browser would send for the first button with one of these labels. */
function formWith(page: HTMLElement, labels: string[]): Form | undefined {
  const button = page.querySelectorAll("form button").find(({ text }) => labels.includes(text.trim()));
  const form = button?.closest("form");
  if (!button || !form) return undefined;
  if (form.querySelector("input[type=checkbox]"))
    throw new Error("The page asks for a choice of homes. Open the link in a browser, or give the start an mpxn.");
  const inputs = form.querySelectorAll("input").map(({ attributes }) => attributes);
  return {
    action: button.getAttribute("formaction") ?? form.getAttribute("action") ?? "",
    fields: Object.fromEntries(
      [...inputs, button.attributes].flatMap(({ name, value = "" }) => (name ? [[name, value]] : [])),
    ),
    blanks: inputs.flatMap(({ name, type }) => (name && type !== "hidden" ? [name] : [])),
  };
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

  const page = parse(await (await send(new URL(url))).text());
  const form = formWith(page, [labels].flat());
  if (!form) {
    const heading = page.querySelector("h1")?.text.trim() ?? "";
    throw new Error(`The page has no button "${[labels].flat()[0]}". It says: ${heading}`);
  }
  const typedFields = Object.fromEntries(form.blanks.map((name) => [name, typed ?? ""]));
  const response = await send(new URL(form.action, url), { ...form.fields, ...typedFields });
  await response.body?.cancel();
  if (response.status >= 400) throw new Error(`The service answered the form with ${response.status}.`);
  return new URL(response.headers.get("location") ?? "", url).href;
}
