// npm run bench:crowded. Times another company's `exists` at meters that hold more than the API would accept today.
import type { NewRecord } from "../src/identity/records.ts";
import { newMeter, verification } from "../test/support/api.ts";
import { emailOf } from "./load.ts";
import { storeRecords } from "./seed.ts";
import { startService } from "./service.ts";

const { env, server, api } = await startService(["--max-old-space-size=512"]);
const [owner, asker] = [await api.addDataUser(), await api.addDataUser()];
const bulky = { ...verification("verified"), detail: Array(20_000).fill({}) };

for (const [count, more] of [[1000], [10_000], [500, { verification: bulky }]] as const) {
  const mpxn = newMeter();
  const records = Array.from({ length: count }, (_, n) => {
    const personal = { email: emailOf(n), ...more };
    return { mpxn, moveInDate: `202${n % 2}-01-01`, expressedBy: "data-subject", personal } as NewRecord;
  });
  await storeRecords(env.DATABASE_URL, env.SECRET_KEYS, owner.duid, records);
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
