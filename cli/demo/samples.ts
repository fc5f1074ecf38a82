import type { BatchedIdentityRecord } from "../../client/index.ts";
import { NAME } from "../../examples/data-user/terms.ts";
import { type ListedHome, listHomes } from "../local/letters.ts";
import type { LocalDataUser, LocalService } from "../local/service.ts";

export const sampleCustomers = [
  { meters: ["1234567890123", "7412345601"], email: "sample.one@example.com" },
  { meters: ["1200012345679"], email: "sample.two@example.com" },
  { meters: ["7412345608"], email: "sample.three@example.com" },
] as const;

export const SAMPLE_POSTCODE = "ZZ99 9ZZ";

const at = (addressLine1: string, addressLine2?: string) => ({
  addressLine1,
  addressLine2,
  townCity: "Sampleton",
  postcode: SAMPLE_POSTCODE,
});

/** The sample customers' homes, and others where nobody is recorded, each with electricity and gas. */
const sampleHomes: ListedHome[] = [
  ...sampleCustomers.map(({ meters }, index) => ({ address: at(`${index + 1} Sample Street`), mpxns: meters })),
  ...[
    ...[4, 5, 6].map((number) => at(`${number} Sample Street`)),
    ...[1, 2, 10].map((number) => at(`Flat ${number}`, "7 Sample Street")),
    at("Tŷ Sampl", "8 Sample Street"),
  ].map((address, index) => ({ address, mpxns: [`120009990${index}00${index}`, `749990000${index}`] })),
];

/** One Data User owns the sample records, and the sample site's is another, so every journey is cross-DUID. */
export async function addSamples(service: LocalService, siteOrigin: string): Promise<LocalDataUser> {
  const supplier = await service.addDataUser("Sample Supplier");
  const records = sampleCustomers.flatMap(({ meters, email }, index) =>
    meters.map(
      (mpxn): BatchedIdentityRecord => ({
        "pii-principal": {
          mpxn,
          "move-in-date": "2021-06-01",
          address: at(`${index + 1} Sample Street`),
        },
        "expressed-by": "data-subject",
        "principal-verification": { method: "sample", "verified-at": "2021-06-01T12:00:00Z", outcome: "verified" },
        email,
      }),
    ),
  );
  await supplier.client.importIdentityRecords(records);
  await listHomes(service.ctx, sampleHomes);
  return service.addDataUser(NAME, { "return-urls": [`${siteOrigin}/return`], "contact-url": siteOrigin });
}
