import type { BatchedIdentityRecord } from "../../client/index.ts";
import { NAME } from "../../examples/data-user/terms.ts";
import type { LocalDataUser, LocalService } from "../local/service.ts";

export const sampleCustomers = [
  { meters: ["1234567890123", "7412345601"], email: "sample.one@example.com" },
  { meters: ["1200012345679"], email: "sample.two@example.com" },
  { meters: ["7412345608"], email: "sample.three@example.com" },
] as const;

/** One Data User owns the sample records, and the sample site's is another, so every journey is cross-DUID. */
export async function addSamples(service: LocalService, siteOrigin: string): Promise<LocalDataUser> {
  const supplier = await service.addDataUser("Sample Supplier");
  const records = sampleCustomers.flatMap(({ meters, email }, index) =>
    meters.map(
      (mpxn): BatchedIdentityRecord => ({
        "pii-principal": {
          mpxn,
          "move-in-date": "2021-06-01",
          address: { addressLine1: `${index + 1} Sample Street`, townCity: "Sampleton", postcode: "ZZ99 9ZZ" },
        },
        "expressed-by": "data-subject",
        "principal-verification": { method: "sample", "verified-at": "2021-06-01T12:00:00Z", outcome: "verified" },
        email,
      }),
    ),
  );
  await supplier.client.importIdentityRecords(records);
  return service.addDataUser(NAME, { "return-urls": [`${siteOrigin}/return`], "contact-url": siteOrigin });
}
