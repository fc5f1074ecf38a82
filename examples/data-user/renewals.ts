// All that the site asks of Consent ID to get a first consent, or to renew one.
import { randomUUID } from "node:crypto";
import { type ConsentId, ConsentIdError, type Method, type Status } from "consent-id-client";
import { Consents } from "./consents.ts";
import { PURPOSE, termsFor } from "./terms.ts";

/** One for each email address or set of meters, since a browser may have several tabs. A real site stores these. */
export type Renewal = {
  /** Our `state`, which comes back as `dar-state`. */
  id: string;
  /** The session that may see its details. */
  session: string;
  /** A new visitor gives this, and no meters. They choose their home at Consent ID. */
  email?: string;
  meters: string[];
  /** The keys that were active at those meters when it began. */
  renews: string[];
  /** Every request, since a customer who asked twice may answer either. */
  tokenRefs: string[];
  /** The address, masked unless they typed it, once a link has been asked for. */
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
  readonly consents: Consents;
  readonly #client: ConsentId;
  readonly #origin: string;
  readonly #byId = new Map<string, Renewal>();

  constructor(client: ConsentId, origin: string) {
    this.#client = client;
    this.#origin = origin;
    this.consents = new Consents(client);
  }

  find(id: string | null | undefined): Renewal | undefined {
    return this.#byId.get(id ?? "");
  }

  async startByEmail(session: string, email: string): Promise<Renewal> {
    const renewal = this.#openFor(session, [], email);
    const started = await this.#client.reidentify({
      method: "magic-link",
      "expected-email": email,
      "redirect-url": `${this.#origin}/return`,
      state: renewal.id,
      "access-record": termsFor(this.#origin),
    });
    renewal.tokenRefs.push(started["magic-link"]["token-ref"]);
    renewal.sentTo = email;
    return renewal;
  }

  /** Gives the renewal, and for a passkey the page to send the customer to. */
  async start(session: string, typed: string[], method: Method): Promise<{ renewal: Renewal; passkeyUrl?: string }> {
    const held = await Promise.all(typed.map((mpxn, index) => this.#heldAt(mpxn, index)));
    // The second field is for gas, and only electricity numbers have 13 digits.
    if (held[1]?.mpxn.length === 13) throw new NotAMeter(1);
    const meters = [...new Set(held.map(({ mpxn }) => mpxn))];
    const renewal = this.#openFor(session, meters);
    renewal.renews = [...new Set(held.flatMap(({ keys }) => keys))];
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
      renews: renewal.renews,
    });
    const request = started["magic-link"] ?? started.passkey;
    if (request) renewal.tokenRefs.push(request["token-ref"]);
    renewal.sentTo = started["magic-link"]?.["dispatched-to"] ?? renewal.sentTo;
    return { renewal, passkeyUrl: started.passkey?.["redirect-url"] };
  }

  /** How it ended, or undefined while the customer can still answer. Only the status is believed, never a URL. */
  async resultOf(renewal: Renewal): Promise<Status | undefined> {
    const statuses = await Promise.all(renewal.tokenRefs.map((tokenRef) => this.#client.getStatus(tokenRef)));
    for (const status of statuses) await this.consents.keep(status);
    const pending = statuses.filter(({ status }) => status === "pending");
    const answer =
      statuses.find(({ status }) => status === "confirmed") ??
      statuses.find(({ reason }) => reason === "declined" || reason === "refused");
    if (!answer && pending.length > 0) return undefined;
    renewal.result ??= answer ?? statuses.at(-1);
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

  #openFor(session: string, meters: string[], email?: string): Renewal {
    const isSame = (each: Renewal): boolean =>
      each.session === session && each.email === email && each.meters.join() === meters.join();
    const open = [...this.#byId.values()].find((each) => isSame(each) && !each.result);
    const renewal = open ?? { id: randomUUID(), session, email, meters, renews: [], tokenRefs: [] };
    this.#byId.set(renewal.id, renewal);
    return renewal;
  }
}
