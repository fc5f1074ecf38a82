// All that the site asks of Consent ID to renew a consent.
import { randomUUID } from "node:crypto";
import { type ConsentId, ConsentIdError, type Method, type Status } from "consent-id-client";
import { PURPOSE, termsFor } from "./terms.ts";

/** One for each set of meters, not for each browser, which may have several tabs. A real site stores these. */
export type Renewal = {
  /** Our `state`, which comes back as `dar-state`. */
  id: string;
  /** The session that may see its details. */
  session: string;
  meters: string[];
  /** Every request, since a customer who asked twice may answer either. */
  tokenRefs: string[];
  /** The masked address, once a link has been asked for. */
  sentTo?: string;
  /** Set once it is settled. */
  result?: Status;
};

/** Thrown for the meter at this place in the form. */
export class NotAMeter extends Error {
  readonly index: number;

  constructor(index: number) {
    super("Not a meter number");
    this.index = index;
  }
}

export class Renewals {
  readonly #client: ConsentId;
  readonly #origin: string;
  readonly #byId = new Map<string, Renewal>();

  constructor(client: ConsentId, origin: string) {
    this.#client = client;
    this.#origin = origin;
  }

  find(id: string | null | undefined): Renewal | undefined {
    return this.#byId.get(id ?? "");
  }

  /** Gives the renewal, and for a passkey the page to send the customer to. */
  async start(session: string, typed: string[], method: Method): Promise<{ renewal: Renewal; passkeyUrl?: string }> {
    const held = await Promise.all(typed.map((mpxn, index) => this.#heldAt(mpxn, index)));
    // The second field is for gas, and only electricity numbers have 13 digits.
    if (held[1]?.mpxn.length === 13) throw new NotAMeter(1);
    const meters = [...new Set(held.map(({ mpxn }) => mpxn))];
    const renewal = this.#openFor(session, meters);
    const [mpxn = "", ...others] = meters;
    const returnUrl = `${this.#origin}/return`;
    // A site whose customers sign in should also send "expected-email", so that only that customer can answer.
    const started = await this.#client.reidentify({
      mpxn,
      method,
      "redirect-url": returnUrl,
      "passkey-return-url": returnUrl,
      state: renewal.id,
      "access-record": termsFor(this.#origin),
      "also-mpxns": others,
      renews: [...new Set(held.flatMap(({ keys }) => keys))],
    });
    const request = started["magic-link"] ?? started.passkey;
    if (request) renewal.tokenRefs.push(request["token-ref"]);
    renewal.sentTo = started["magic-link"]?.["dispatched-to"] ?? renewal.sentTo;
    return { renewal, passkeyUrl: started.passkey?.["redirect-url"] };
  }

  /** How it ended, or undefined while the customer can still answer. Only the status is believed, never a URL. */
  async resultOf(renewal: Renewal): Promise<Status | undefined> {
    if (renewal.result) return renewal.result;
    const statuses = await Promise.all(renewal.tokenRefs.map((tokenRef) => this.#client.getStatus(tokenRef)));
    const pending = statuses.filter(({ status }) => status === "pending");
    const answer =
      statuses.find(({ status }) => status === "confirmed") ??
      statuses.find(({ reason }) => reason === "declined" || reason === "refused");
    if (!answer && pending.length > 0) return undefined;
    renewal.result = answer ?? statuses.at(-1);
    // The customer has answered, so their other link should not make a second consent.
    await Promise.allSettled(pending.map((status) => this.#client.cancel(status["token-ref"])));
    return renewal.result;
  }

  /** The meter's number as the service writes it, and last year's keys there. */
  async #heldAt(typed: string, index: number): Promise<{ mpxn: string; keys: string[] }> {
    if (!/\d/.test(typed)) throw new NotAMeter(index);
    try {
      const list = await this.#client.listAccessRecordsAtMeter(typed, { state: "ACTIVE", "legal-basis": "uk-consent" });
      const ours = list["access-records"].filter(({ purpose }) => purpose === PURPOSE);
      return { mpxn: list.mpxn, keys: ours.map(({ ak }) => ak) };
    } catch (error) {
      throw error instanceof ConsentIdError && ["VAL001", "NOT001"].includes(error.code ?? "")
        ? new NotAMeter(index)
        : error;
    }
  }

  #openFor(session: string, meters: string[]): Renewal {
    const isSame = (each: Renewal): boolean => each.session === session && each.meters.join() === meters.join();
    const open = [...this.#byId.values()].find((each) => isSame(each) && !each.result);
    const renewal = open ?? { id: randomUUID(), session, meters, tokenRefs: [] };
    this.#byId.set(renewal.id, renewal);
    return renewal;
  }
}
