import { type ConsentId, ConsentIdError, type Status } from "consent-id-client";

type Held = { ak: string; order: string };

/** The one key that the site keeps for each customer at each meter. A real site stores these. */
export class Consents {
  readonly #client: ConsentId;
  readonly #held = new Map<string, Held>();
  readonly #toRevoke = new Set<string>();

  constructor(client: ConsentId) {
    this.#client = client;
  }

  keyAt(mpxn: string, { subject }: Status): string | undefined {
    return this.#held.get(`${subject} ${mpxn}`)?.ak;
  }

  /** A customer who agrees twice gives two keys, so the earlier is revoked. A housemate has another `subject`. */
  async keep(status: Status): Promise<void> {
    const order = `${status["confirmed-at"]} ${status["token-ref"]}`;
    for (const { mpxn, ak } of status["access-keys"]) {
      const [place, given] = [`${status.subject} ${mpxn}`, { ak, order }];
      const held = this.#held.get(place) ?? given;
      const [earlier, later] = held.order < order ? [held, given] : [given, held];
      this.#held.set(place, later);
      if (earlier.ak !== later.ak) this.#toRevoke.add(earlier.ak);
      this.#toRevoke.delete(later.ak);
    }
    for (const ak of this.#toRevoke) {
      await this.#client.revokeAccessRecord(ak).catch((error: unknown) => {
        const hasEnded = error instanceof ConsentIdError && error.code === "CON001";
        if (!hasEnded) throw error;
      });
      this.#toRevoke.delete(ak);
    }
  }
}
