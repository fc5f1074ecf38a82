import { randomBytes } from "node:crypto";
import type { Context } from "../../src/platform/context.ts";
import type { Submission } from "../../src/reidentification/journey/action.ts";
import type { ButtonName } from "../../src/reidentification/journey/steps.ts";
import { readDelivery, submit, viewRequest } from "../../src/reidentification/journey.ts";
import { methodTable, secretIn } from "../../src/reidentification/methods.ts";
import { methods } from "../../src/reidentification/states.ts";
import { SoftPasskey } from "./authenticator.ts";

/** A browser at a method's page, without Next. With `null` for its cookie, it keeps none. */
export function openBrowser(ctx: () => Context, url: string, cookie: string | null = randomBytes(24).toString("hex")) {
  const { origin, pathname, searchParams } = new URL(url);
  const method = methods.find((each) => methodTable[each].path === pathname.toLowerCase());
  if (!method) throw new Error(`No method has its page at ${pathname}`);
  const browser = {
    method,
    secret: secretIn(method, Object.fromEntries(searchParams)) ?? "",
    cookie: cookie ?? undefined,
  };

  /** A string is the code or the number. */
  const press = (button: ButtonName, more: string | Omit<Submission, "button"> = {}) =>
    submit(ctx(), browser, { button, ...(typeof more === "string" ? { typed: more } : more) });

  async function ceremony(button: ButtonName, answerTo: (options: object) => unknown) {
    const begun = await press(button);
    return begun.options ? press(button, { answer: answerTo(begun.options) }) : begun;
  }

  return {
    press,
    view: (justFinished = false) => viewRequest(ctx(), browser, justFinished),
    delivery: () => readDelivery(ctx(), browser),
    confirm: (number = "") => press("confirm", number),
    create: (passkey = new SoftPasskey(origin), quirks = {}) =>
      ceremony("create-passkey", (options) => passkey.create(options, quirks)),
    use: (passkey: SoftPasskey, quirks = {}) => ceremony("use-passkey", (options) => passkey.get(options, quirks)),
  };
}
