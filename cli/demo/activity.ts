// Three days of use, made mostly through the real API and pages with the clock set back, so that the console is not empty.
import type { BatchedIdentityRecord, ConsentId } from "../../client/index.ts";
import { homeOf } from "../../src/directory/homes.ts";
import { askForLetter } from "../../src/letters/asking.ts";
import { personAt } from "../../src/people/store.ts";
import { HOUR } from "../../src/platform/clock.ts";
import { submitButton } from "../local/forms.ts";
import { listHomes } from "../local/letters.ts";
import type { LocalService } from "../local/service.ts";
import { sampleTerms } from "../local/terms.ts";

const CUSTOMERS = 60;
/** Hours ago, and how many requests were started then. */
const RHYTHM = [
  [70, 2],
  [52, 3],
  [45, 2],
  [28, 3],
  [22, 1],
  [20, 2],
  [18, 1],
  [13, 2],
  [11, 3],
  [9, 5],
  [8, 4],
  [7, 6],
  [6, 4],
  [5, 3],
  [4, 5],
  [3, 4],
  [2, 3],
  [1, 4],
] as const;

const meterOf = (customer: number): string => String(9_900_000_100 + customer);
const emailOf = (customer: number): string => `sample.customer${customer}@example.com`;

function recordOf(customer: number, moveInDate: string, email = emailOf(customer)): BatchedIdentityRecord {
  return {
    "pii-principal": { mpxn: meterOf(customer), "move-in-date": moveInDate },
    "expressed-by": "data-subject",
    email,
  };
}

const terms = sampleTerms("Sample Solar Advice", "Sample: to size solar panels");

async function start(client: ConsentId, customer: number, more: object = {}): Promise<string> {
  const started = await client.reidentify({ mpxn: meterOf(customer), method: "magic-link", ...more });
  return started["magic-link"]["token-ref"];
}

/** A customer whom the wrong file displaced asks for a letter, and it is printed. */
async function addPrintRun({ ctx, admin }: LocalService, customer: number): Promise<void> {
  const address = { addressLine1: "1 Sample Road", townCity: "Sampleton", postcode: "ZZ98 9ZZ" };
  await listHomes(ctx, [{ address, mpxns: [meterOf(customer)] }]);
  const [home, personId] = [await homeOf(ctx, meterOf(customer)), await personAt(ctx, emailOf(customer))];
  if (home) await askForLetter(ctx, { personId, home, moveInDate: "2021-06-01" });
  await admin("POST", "/print-runs");
}

export async function addSampleActivity(service: LocalService): Promise<void> {
  const gas = (await service.addDataUser("Sample Gas")).client;
  const solar = (await service.addDataUser("Sample Solar Advice")).client;
  const switching = (await service.addDataUser("Sample Switching")).client;
  const customers = Array.from({ length: CUSTOMERS }, (_, customer) => recordOf(customer, "2021-06-01"));
  await gas.importIdentityRecords(customers, { importId: "sample-customers.csv" });
  // The service itself has no such path, so these deliveries fail, and can be resent.
  await switching.createWebhook({
    "callback-url": `${service.url}/sample-webhook`,
    "event-types": ["reidentification.declined"],
  });

  /** Most confirm, some never answer, and one company is often told "This wasn't me". */
  async function ask(customer: number): Promise<unknown> {
    const kind = customer % 10;
    if (kind === 3 || kind === 8) {
      const tokenRef = await start(switching, customer);
      return customer % 15 === 3 ? service.confirm(tokenRef) : service.decline(tokenRef);
    }
    const tokenRef = await (kind % 2 === 0
      ? start(gas, customer)
      : start(solar, customer, { campaign: "sample-renewals", "access-record": terms, "expires-in": 6 * HOUR }));
    if (customer % 7 === 5) return service.linkFor(emailOf(customer));
    return customer % 20 === 11 ? service.refuse(tokenRef) : service.confirm(tokenRef);
  }

  let next = 0;
  for (const [hoursAgo, count] of RHYTHM) {
    service.setClockOffset(-hoursAgo * HOUR);
    await Promise.all(Array.from({ length: count }, () => ask(next++)));
  }

  // A wrong file displaces three customers, and one of them objects to the newcomer.
  service.setClockOffset(-HOUR / 4);
  const wrong = [0, 2, 4].map((customer) => recordOf(customer, "2025-09-01", `sample.newcomer${customer}@example.com`));
  await switching.importIdentityRecords(wrong, { importId: "sample-wrong-file.csv" });
  await service.confirm(await start(switching, 0));
  await submitButton(await service.linkFor(emailOf(0)), "Nobody else lives here");
  await addPrintRun(service, 2);
  service.setClockOffset(0);
  await service.catchUp();
}
