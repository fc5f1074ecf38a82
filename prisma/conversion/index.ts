// Gives an owner to everything that 0.1.0 and 0.2.0 stored. It runs once, between two migrations, and so keeps its own
// copy of any rule of theirs that it needs. docs/operating.md says what it decides.
import { raw, sql } from "../../src/platform/database.ts";
import type { Conversion } from "../../src/platform/migrate.ts";
import type { Batch } from "./batch.ts";
import { convertHomes } from "./homes.ts";
import { convertNamings, convertPasskeys, convertPeople, convertRecords, convertSessions } from "./people.ts";
import { convertReferences } from "./references.ts";
import { convertMail, convertRequests } from "./requests.ts";

/** Every whole address has its person before the homes are reached, where a digest may be all that is left of one. */
const steps: [table: string, key: string, convert: (batch: Batch) => Promise<void>][] = [
  ["people", "person_id", convertPeople],
  ["identity_records", "ir", (batch) => convertRecords(batch).then(() => convertReferences(batch))],
  ["passkeys", "credential_id", convertPasskeys],
  ["namings", "id", convertNamings],
  ["account_sessions", "id_hash", convertSessions],
  ["identity_records", "mpxn", convertHomes],
  ["reidentifications", "token_ref", convertRequests],
  ["outbox", "id", convertMail],
];

const BATCH = 500;

export const conversion: Conversion = {
  before: "20261229110000_owners_only",
  async next(tools) {
    const { rows } = tools;
    const [place] = await rows<{ step: number; done_to: string }>(sql`SELECT step, done_to FROM conversion FOR UPDATE`);
    const step = place && steps[place.step];
    if (!step) return rows(sql`DELETE FROM conversion`).then(() => undefined);
    const [table, key, convert] = step;
    const found = await rows<{ key: string }>(sql`
      SELECT DISTINCT ${raw(key)} AS key FROM ${raw(table)} WHERE ${raw(key)} > ${place.done_to} ORDER BY 1 LIMIT ${BATCH}`);
    const keys = found.map((row) => row.key);
    await convert({ ...tools, keys });
    await rows(sql`
      UPDATE conversion SET step = ${place.step + Number(keys.length < BATCH)},
        done_to = ${keys.length < BATCH ? "" : keys.at(-1)}`);
    return { step: `${place.step + 1} of ${steps.length}`, table, reached: place.done_to.slice(0, 8) };
  },
};
