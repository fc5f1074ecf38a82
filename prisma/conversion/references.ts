import { referenceText } from "../../src/identity/references.ts";
import { sql } from "../../src/platform/database.ts";
import { boundTo } from "../../src/platform/keyring.ts";
import { type Batch, given } from "./batch.ts";

/** Each gets the hash that finds it. It is sealed again, since key rotation takes a hash to be under the key of its seal. */
export async function convertReferences({ rows, keys, keyring }: Batch): Promise<void> {
  const stored = await rows<{ ir: string; sealed: string }>(sql`
    SELECT ir, sealed_reference AS sealed FROM identity_records WHERE ir = ANY (${keys}) AND sealed_reference IS NOT NULL`);
  const hashed = stored.map(({ ir, sealed }) => {
    const place = boundTo(ir, "sealed_reference");
    const reference = keyring.open<string>(place, sealed);
    return {
      ir,
      sealed_reference: keyring.seal(place, reference),
      reference_hash: keyring.hash(referenceText(reference)),
    };
  });
  await rows(sql`
    UPDATE identity_records i SET sealed_reference = n.sealed_reference, reference_hash = n.reference_hash
    FROM ${given("identity_records", hashed)} WHERE i.ir = n.ir AND i.ir = ANY (${keys})`);
}
