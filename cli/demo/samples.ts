import { type BatchedIdentityRecord, ConsentId } from "../../client/index.ts";
import type { OperatorApi } from "../operator-api.ts";

export const sampleCustomers = [
  { mpxn: "1234567890123", email: "sample.one@example.com" },
  { mpxn: "1200012345679", email: "sample.two@example.com" },
  { mpxn: "7412345608", email: "sample.three@example.com" },
];

type Credentials = { duid: string; secret: string };

/** The first run creates the Data User. Later runs give it today's URLs, and a secret that lives only in memory. */
async function ensureDataUser(api: OperatorApi, name: string, fields: object): Promise<Credentials> {
  const list = await api<{ "data-users": { duid: string; "display-name": string }[] }>("GET", "");
  const known = list["data-users"].find((dataUser) => dataUser["display-name"] === name);
  if (!known) return api("POST", "", { "display-name": name, ...fields });
  await api("PATCH", `/${known.duid}`, { ...fields, status: "active" });
  return api("POST", `/${known.duid}/rotate-secret`);
}

/** One Data User owns the sample records, and the sample site's is another, so every journey is cross-DUID. */
export async function addSamples(api: OperatorApi, url: string, siteOrigin: string): Promise<Credentials> {
  const supplier = new ConsentId({ url, ...(await ensureDataUser(api, "Sample Supplier", { "return-urls": [] })) });
  const records = sampleCustomers.map(
    ({ mpxn, email }, index): BatchedIdentityRecord => ({
      "pii-principal": {
        mpxn,
        "move-in-date": "2021-06-01",
        address: { addressLine1: `${index + 1} Sample Street`, townCity: "Sampleton", postcode: "ZZ99 9ZZ" },
      },
      "expressed-by": "data-subject",
      "principal-verification": { method: "sample", "verified-at": "2021-06-01T12:00:00Z", outcome: "verified" },
      email,
    }),
  );
  await supplier.importIdentityRecords(records);
  return ensureDataUser(api, "Sample Energy Insights", {
    "return-urls": [`${siteOrigin}/return`],
    "contact-url": siteOrigin,
  });
}
