// What only shows across rows. A digest stands for each text, since a piece of a line would keep the file in memory.
import { hash } from "node:crypto";
import { mailboxOf, normaliseEmail } from "../../src/platform/addresses.ts";
import { SetupError } from "../../src/platform/errors.ts";
import type { Entry } from "./record.ts";

const MOST_ACCOUNTS = 10;

const digestOf = (text: string): number => Number.parseInt(hash("sha256", text).slice(0, 13), 16);

/** Whoever reads a mailbox can answer for every home that carries it. The function stops the import at one too many. */
export function watchMailboxes(shared: string[]): (email: string, account: string) => void {
  const mailbox = (email: string): string => mailboxOf(normaliseEmail(email));
  const allowed = new Set(shared.map(mailbox));
  const accounts = new Map<number, number | number[]>();
  return (email, account) => {
    const address = mailbox(email);
    if (allowed.has(address)) return;
    const [key, own] = [digestOf(address), digestOf(account)];
    const others = [accounts.get(key) ?? []].flat().filter((each) => each !== own);
    accounts.set(key, others.length > 0 ? [...others, own] : own);
    if (others.length >= MOST_ACCOUNTS)
      throw new SetupError(
        `Nothing was stored, because ${address} is the email of more than ${MOST_ACCOUNTS} different customers, and whoever reads it could answer for all of their homes. If it stands for no address, empty those cells. If it is right, as for a landlord, give --shared-email ${address}`,
      );
  };
}

/** Two rows for one record would change it there and back every night, so the function refuses the later. */
export function refuseRepeats(): (entry: Entry) => Entry {
  const firstLines = new Map<string, number>();
  return (entry) => {
    const { line, mpxn, reference, record } = entry;
    if (!record) return entry;
    const key = hash("sha256", `${mpxn} ${reference}`, "base64");
    const first = firstLines.get(key);
    if (first === undefined) firstLines.set(key, line);
    const fault = `Line ${first} has this meter and customer-reference too. Give one row for each.`;
    return first === undefined ? entry : { line, mpxn, reference, fault };
  };
}
