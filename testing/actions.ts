import { randomBytes, randomInt } from "node:crypto";
import { letterFor, listHomes } from "../cli/local/letters.ts";
import { startLocalService } from "../cli/local/service.ts";
import { sampleTerms } from "../cli/local/terms.ts";
import { ConsentIdError, type Status } from "../client/index.ts";
import { hasBadCheckDigit } from "../src/identity/mpxn.ts";
import { timestamp } from "../src/platform/clock.ts";
import type { Actions, Credentials, TestAddress, TestOptions } from "./types.ts";

function newMeter(): string {
  const mpan = `12${randomInt(1e10, 1e11)}`;
  return hasBadCheckDigit(mpan) ? newMeter() : mpan;
}

/** No real postcode starts ZZ. */
function sampleAddress(nth: number): TestAddress {
  const postcode = `ZZ${Math.floor(nth / 260) % 100} ${nth % 10}Z${String.fromCharCode(65 + (Math.floor(nth / 10) % 26))}`;
  return { addressLine1: `${nth} Sample Street`, townCity: "Sampleton", postcode };
}

function outcomeOf({ status, reason }: Status): string {
  return reason ?? status;
}

export async function start(
  dataDir: string,
  { returnUrls = [], displayName = "Sample Energy" }: TestOptions,
): Promise<{ credentials: Credentials; actions: Actions }> {
  let ahead = 0;
  let homes = 0;
  const service = await startLocalService({ dataDir, logLevel: "error" });
  const supplier = await service.addDataUser("Another Sample Company");
  const { duid, secret, client } = await service.addDataUser(displayName, { "return-urls": returnUrls });

  /** A page answers a press that failed much as one that worked, so the status is asked before and after. */
  async function press(tokenRef: string, wanted: string, submit: () => Promise<string>): Promise<string> {
    const before = await client.getStatus(tokenRef).catch((error: unknown) => {
      // A Data User that the test added itself: only it can read the status.
      if (!(error instanceof ConsentIdError && error.status === 403)) throw error;
    });
    if (!before) return submit();
    if (before.method !== "magic-link")
      throw new Error(`${tokenRef} is for ${before.method}. Open its redirect-url in a page, after addAuthenticator.`);
    if (before.status !== "pending") throw new Error(`${tokenRef} has already ended: ${outcomeOf(before)}.`);
    const sentTo = await submit();
    const outcome = outcomeOf(await client.getStatus(tokenRef));
    if (outcome === wanted) return sentTo;
    const hint = outcome === "pending" ? " With number-matching, give confirm the right { matchCode }." : "";
    throw new Error(`${tokenRef} is ${outcome}, not ${wanted}.${hint}`);
  }

  const actions: Actions = {
    async addCustomer(customer = {}) {
      const { mpxn = newMeter(), moveInDate = "2021-06-01" } = customer;
      const { email = `sample.${randomBytes(5).toString("hex")}@example.com` } = customer;
      await supplier.client.createIdentityRecord({
        "pii-principal": { mpxn, "move-in-date": moveInDate },
        "expressed-by": "data-subject",
        email,
      });
      return { mpxn, email };
    },
    async addHome(home = {}) {
      const { address = sampleAddress(++homes), mpxns = [newMeter(), String(randomInt(1e9, 1e10))] } = home;
      if (mpxns.length === 0) throw new Error("A home needs a meter. Give one in mpxns, or leave that out.");
      await listHomes(service.ctx, [{ address, mpxns }]);
      return { address, mpxns };
    },
    letterFor: (email) => letterFor(service.ctx, email),
    sampleTerms: async () => sampleTerms(displayName, "Sample: to suggest a cheaper tariff"),
    linkFor: service.linkFor,
    codeFor: service.codeFor,
    mailTo: async (email) =>
      service.inbox.messages
        .filter(({ to }) => to.toLowerCase() === email.trim().toLowerCase())
        .map(({ to, subject, text, html }) => ({ to, subject, text, html })),
    confirm: (tokenRef, options) => press(tokenRef, "confirmed", () => service.confirm(tokenRef, options?.matchCode)),
    decline: (tokenRef) => press(tokenRef, "declined", () => service.decline(tokenRef)),
    refuse: (tokenRef) => press(tokenRef, "refused", () => service.refuse(tokenRef)),
    async advanceClock(seconds) {
      if (!(Number.isFinite(seconds) && seconds >= 0))
        throw new Error("advanceClock takes a number of seconds, and the clock only moves forwards.");
      ahead += seconds;
      service.setClockOffset(ahead);
      await service.catchUp();
      return timestamp(service.now());
    },
  };
  return { credentials: { url: service.url, duid, secret, adminToken: service.adminToken }, actions };
}
