// npm run bench:crowded. Times another company's `exists` at meters that hold more than the API would accept today.
import { newRecordRow } from "../src/identity/records.ts";
import { systemClock } from "../src/platform/clock.ts";
import type { Context } from "../src/platform/context.ts";
import { Keyring } from "../src/platform/keyring.ts";
import { newMeter, verification } from "../test/support/api.ts";
import { query } from "../test/support/postgres.ts";
import { emailOf } from "./load.ts";
import { startService } from "./service.ts";

const INSERT = `
  INSERT INTO identity_records (ir, duid, mpxn, move_in_date, expressed_by, sealed, email_hash, email_set_at,
    email_version, had_passkey, user_handle, revision, created_at, created_in_error)
  SELECT ir, duid, mpxn, date::date, 'data-subject', sealed, "emailHash", now(), 1, false, "userHandle", 1, now(), false
  FROM json_to_recordset($1::json)
    AS given (ir text, duid text, mpxn text, date text, sealed text, "emailHash" text, "userHandle" text)`;

const { env, server, api } = await startService(["--max-old-space-size=512"]);
const [owner, asker] = [await api.addDataUser(), await api.addDataUser()];
const ctx = { keyring: new Keyring([Buffer.from(env.SECRET_KEYS, "base64")]), clock: systemClock } as Context;
const bulky = { ...verification("verified"), detail: Array(20_000).fill({}) };

for (const [count, more] of [[1000], [10_000], [500, { verification: bulky }]] as const) {
  const mpxn = newMeter();
  const rows = Array.from({ length: count }, (_, n) => {
    const [date, personal] = [`202${n % 2}-01-01`, { email: emailOf(n), ...more }];
    const record = { mpxn, moveInDate: date, expressedBy: "data-subject", personal };
    return { ...newRecordRow(ctx, owner.duid, record as Parameters<typeof newRecordRow>[2]), date };
  });
  await query(env.DATABASE_URL, INSERT, [JSON.stringify(rows)]);
  const times: number[] = [];
  for (let turn = 0; turn < 5; turn += 1) {
    const asked = performance.now();
    await asker.ok("GET", `/v1/identity-records/exists?mpxn=${mpxn}`);
    times.push(performance.now() - asked);
  }
  const median = times.sort((a, b) => a - b)[2];
  console.log(
    `${count} records${more ? " of 60 kB" : ""}: ${median?.toFixed(0)} ms, the median of 5. Resident: ${server.residentMiB().toFixed(0)} MiB.`,
  );
}
await server.stop();
