import { setTimeout as sleep } from "node:timers/promises";
import { referenceOf } from "../../src/mail/reference.ts";
import type { Inbox, Message } from "../demo/inbox.ts";
import { submitButton } from "./forms.ts";

/** What a customer does with their mail. A press gives the URL to which their browser is then sent. */
export type Customer = {
  linkFor(email: string): Promise<string>;
  codeFor(email: string): Promise<string>;
  confirm(tokenRef: string, matchCode?: string): Promise<string>;
  decline(tokenRef: string): Promise<string>;
  refuse(tokenRef: string): Promise<string>;
};

export const PATIENCE_SECONDS = 15;
const MAGIC_LINK = /^http\S+\/confirm\?token=\S+$/m;
const ANY_LINK = /^http\S+\/(confirm\?token|occupancy\?notice|console\/join\?invitation)=\S+$/m;
const CODE = /^\d{6}$/m;

/** In a request's own language, the labels would be Welsh. This is what the page's "English" link does. */
function inEnglish(link: string): string {
  const url = new URL(link);
  url.searchParams.set("lang", "en");
  return url.href;
}

/** `tokenRefOf` says which request a magic link's token belongs to. */
export function customerOf({ messages }: Inbox, tokenRefOf: (token: string) => Promise<string | undefined>): Customer {
  const read = new WeakSet<Message>();

  async function take(
    what: string,
    pattern: RegExp,
    isWanted: (message: Message) => boolean,
    isRight?: (found: string) => Promise<boolean>,
  ): Promise<string> {
    for (const deadline = Date.now() + PATIENCE_SECONDS * 1000; Date.now() < deadline; await sleep(20)) {
      for (const message of messages.filter(isWanted)) {
        const found = pattern.exec(message.text)?.[0];
        // Without `isRight` nothing is awaited, so two callers at once cannot both take one unread mail.
        if (!found || (isRight && !(await isRight(found)))) continue;
        read.add(message);
        return found;
      }
    }
    const latest = messages.slice(-5).map(({ to, subject }) => `\n  to ${to}: ${subject}`);
    throw new Error(`No ${what} came in ${PATIENCE_SECONDS} seconds. The latest mail: ${latest.join("") || "none"}`);
  }

  const unreadTo = (email: string) => (message: Message) =>
    !read.has(message) && message.to.toLowerCase() === email.trim().toLowerCase();

  async function press(tokenRef: string, labels: string[], typed?: string): Promise<string> {
    const reference = new RegExp(`\\b${referenceOf(tokenRef)}\\b`);
    const link = await take(
      `magic link for ${tokenRef}`,
      MAGIC_LINK,
      ({ subject }) => reference.test(subject),
      // Several requests can share a reference.
      async (found) => (await tokenRefOf(new URL(found).searchParams.get("token") ?? "")) === tokenRef,
    );
    return submitButton(inEnglish(link), labels, typed);
  }

  return {
    linkFor: (email) => take(`new link to ${email}`, ANY_LINK, unreadTo(email)),
    codeFor: (email) => take(`new code to ${email}`, CODE, unreadTo(email)),
    confirm: (tokenRef, matchCode) => press(tokenRef, ["Confirm it's me", "Confirm and agree"], matchCode),
    decline: (tokenRef) => press(tokenRef, ["This wasn't me"]),
    refuse: (tokenRef) => press(tokenRef, ["I do not agree"]),
  };
}
