export type Unusual = { duid: string; kind: "declines" | "newcomers"; count: number; of: number; others: number };

type Sample = { duid: string; count: number; of: number };
type Activity = { key: string; started: number; confirmed?: number; declined?: number };

/** Fewer than this is chance, whatever the share. */
const LEAST_COUNT = 3;
const LEAST_SHARE = 0.05;
const TIMES_THE_OTHERS = 3;

function outliers(kind: Unusual["kind"], samples: Sample[]): Unusual[] {
  const total = (name: "count" | "of"): number => samples.reduce((sum, sample) => sum + sample[name], 0);
  const [allCount, allOf] = [total("count"), total("of")];
  return samples.flatMap(({ duid, count, of }) => {
    const others = allOf > of ? (allCount - count) / (allOf - of) : 0;
    const isUnusual = count >= LEAST_COUNT && count / of >= Math.max(LEAST_SHARE, others * TIMES_THE_OTHERS);
    return isUnusual ? [{ duid, kind, count, of, others }] : [];
  });
}

/** The companies whose share of "This wasn't me", or of newcomers among confirmations, is far above everyone else's. */
export function standsOut(activity: Activity[], newcomers: { duid: string; newcomers: number }[]): Unusual[] {
  const brought = new Map(newcomers.map((each) => [each.duid, each.newcomers]));
  const confirmed = new Map(activity.map((each) => [each.key, each.confirmed ?? 0]));
  return [
    ...outliers(
      "declines",
      activity.map(({ key, started, declined = 0 }) => ({ duid: key, count: declined, of: started })),
    ),
    ...outliers(
      "newcomers",
      [...new Set([...confirmed.keys(), ...brought.keys()])].map((duid) => {
        const count = brought.get(duid) ?? 0;
        return { duid, count, of: Math.max(count, confirmed.get(duid) ?? 0) };
      }),
    ),
  ];
}
