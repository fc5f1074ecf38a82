import type { LookupAddress } from "node:dns";
import { lookup, Resolver } from "node:dns/promises";

export type Resolve = (hostname: string) => Promise<LookupAddress[]>;

/**
 * Asks DNS itself. The system's look-up blocks one of Node's few worker threads for as long as a name's server stays
 * silent, and connecting to the database and the relay needs those threads.
 */
export function askDns(resolver: Resolver = new Resolver({ timeout: 2000, tries: 2 })): Resolve {
  return async (hostname) => {
    const answers = await Promise.allSettled([resolver.resolve4(hostname), resolver.resolve6(hostname)]);
    const addresses = answers.flatMap((answer, index) =>
      answer.status === "fulfilled" ? answer.value.map((address) => ({ address, family: index === 0 ? 4 : 6 })) : [],
    );
    if (addresses.length === 0 && answers[0].status === "rejected") throw answers[0].reason;
    return addresses;
  };
}

/** For the operator's allowed hosts, which may be in a hosts file. Calls for one name share a look-up, and its thread. */
export function askSystem(resolve: Resolve = (hostname) => lookup(hostname, { all: true })): Resolve {
  const inProgress = new Map<string, Promise<LookupAddress[]>>();
  return (hostname) => {
    const answer = inProgress.get(hostname) ?? resolve(hostname).finally(() => inProgress.delete(hostname));
    inProgress.set(hostname, answer);
    return answer;
  };
}
