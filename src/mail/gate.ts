// When mail may go to one relay. While it is well and has no limit, this instance claims its usual share, and learns of
// trouble in that same statement. Otherwise it claims only what may start at once, so that no mail waits in one
// instance's hands while another's takes its turn.
import { byShares, type Cursor, firstInLine, type Scope } from "../outbox/due.ts";
import { type Choice, type Claimed, claimJobs, type Job } from "../outbox/jobs.ts";
import { BULK_EVERY } from "../outbox/turns.ts";
import type { Gate, Hand } from "../outbox/worker.ts";
import { type Sql, type SqlContext, sql } from "../platform/index.ts";
import type { Relay } from "./relay.ts";
import * as shared from "./relay-state.ts";

/** What an attempt showed of the relay. "unused" if the relay was not asked, and "nothing" if it spoke of one mail. */
export type Finding =
  | { shows: "working" | "nothing" | "unused" }
  | { shows: "failure"; answer: string; isLogin: boolean; mayBeTheMail: boolean };

export class RelayGate implements Gate {
  readonly #relay: Relay;
  readonly #scope: Scope;
  readonly #isMoot: Choice["isMoot"];
  /** What other instances have yet to be told, in order. */
  readonly #news: ((ctx: SqlContext) => Promise<void>)[] = [];
  readonly #cursor: Cursor = { awaited: "", bulk: "", isBulksTurn: false };
  #sinceBulk = 0;
  #isFailing = false;
  /** Mail that may go although the relay is failing. A second opinion follows a probe, and takes no turn. */
  readonly #probes = new Map<string, { isSecondOpinion: boolean }>();
  #wantsSecondOpinion = false;
  /** By the monotonic clock. */
  #lastFailing = Number.NEGATIVE_INFINITY;
  #times: number[] = [];

  constructor(relay: Relay, isMoot: (about: Sql) => Sql) {
    this.#relay = relay;
    this.#scope = { kind: "mail", only: relay.carries };
    this.#isMoot = isMoot;
  }

  isProbe({ id }: Job): boolean {
    return this.#probes.has(id);
  }

  mayStart(job: Job): boolean {
    return !this.#isFailing || this.isProbe(job);
  }

  /** After trouble it doubles each second from one, so that a campaign meets a relay's limit with one mail and not ten. */
  bulkConcurrency(): number {
    if (this.#isFailing) return Number.POSITIVE_INFINITY;
    return 2 ** Math.floor((performance.now() - this.#lastFailing) / 1000);
  }

  waitMs(ctx: SqlContext): number {
    return Math.min(...this.#times) - ctx.clock.now().getTime();
  }

  note(job: Job, finding: Finding): void {
    const relay = this.#relay;
    const probe = this.#probes.get(job.id);
    const isProbe = probe?.isSecondOpinion === false;
    this.#probes.delete(job.id);
    if (finding.shows === "failure") {
      this.#isFailing = true;
      // A customer's mail is always the probe, so one that can never go would otherwise hold up every campaign.
      if (isProbe && finding.mayBeTheMail && !job.bulk && job.attempts > 0) this.#wantsSecondOpinion = true;
      this.#news.push((ctx) => shared.noteFailure(ctx, relay, { ...finding, isProbe }));
    } else if (finding.shows === "working") {
      if (probe) this.#news.push((ctx) => shared.noteRecovery(ctx, relay));
    } else if (isProbe) {
      this.#news.push((ctx) => shared.allowProbe(ctx, relay.name, finding.shows === "unused" ? 0 : relay.gap));
    } else if (finding.shows === "unused" && relay.gap > 0) this.#news.push((ctx) => shared.giveTurnBack(ctx, relay));
  }

  async tell(ctx: SqlContext): Promise<void> {
    for (let news = this.#news[0]; news; news = this.#news[0]) {
      await news(ctx);
      this.#news.shift();
    }
  }

  async claim(ctx: SqlContext, hand: Hand): Promise<Claimed> {
    const [now, wasFailing] = [ctx.clock.now(), this.#isFailing];
    const isSecondOpinion = this.#wantsSecondOpinion;
    const isRationed = wasFailing || this.#relay.gap > 0;
    this.#wantsSecondOpinion = false;
    const choice = isRationed && !isSecondOpinion ? this.#byTurn(now, hand) : this.#freely(now, hand, isSecondOpinion);
    const claimed = await claimJobs(ctx, { ...choice, isMoot: this.#isMoot }, hand.toCheck);
    const { isFailing, hadTurn, times = [] } = claimed.report as shared.Report;
    const [first] = claimed.jobs;
    if (first && isFailing && isRationed) this.#probes.set(first.id, { isSecondOpinion });
    if (isRationed) for (const job of claimed.jobs) this.#moveCursor(job);

    // What failed while the database was being asked is newer than its answer.
    this.#isFailing = isFailing || (this.#isFailing && (!wasFailing || this.#news.length > 0));
    if (wasFailing || this.#isFailing) this.#lastFailing = performance.now();
    // The database keeps microseconds, which parsing drops.
    const coming = times.flatMap((time) => (time ? [Date.parse(time) + 1] : [])).filter((time) => time > now.getTime());
    // At a high rate the next turn has come already. If another instance has just taken this one, we saw the old time.
    const isNextUnknown = isRationed && coming.length === 0 && (first !== undefined || !hadTurn);
    // After a change, the other way of claiming is tried at once.
    const isDue = this.#isFailing !== wasFailing || isSecondOpinion || isNextUnknown;
    this.#times = isDue ? [now.getTime()] : coming;
    return claimed;
  }

  #freely(now: Date, { shares, jobs }: Hand, isSecondOpinion: boolean): Choice {
    const oneBulk = { most: sql`1`, only: sql`q.bulk` };
    return {
      due: isSecondOpinion
        ? firstInLine(now, this.#scope, this.#cursor, oneBulk)
        : byShares(now, this.#scope, shares, jobs),
      report: sql`json_build_object('isFailing', ${shared.isFailingSql(this.#relay.name)})`,
    };
  }

  #byTurn(now: Date, { jobs }: Hand): Choice {
    const { name, gap, connections } = this.#relay;
    const room = connections + (gap && Math.floor(shared.SLACK_SECONDS / gap)) - jobs.length;
    const newerThan = sql`(SELECT newer_than FROM turn)`;
    const isBulksTurn = !this.#isFailing && this.#sinceBulk >= BULK_EVERY - 1;
    const ration = {
      most: sql`coalesce((SELECT most FROM turn), 0)`,
      only: sql`(${newerThan} IS NULL OR NOT q.bulk)`,
      newerThan,
    };
    return {
      before: { turn: shared.turnSql(now, this.#relay, Math.max(0, room)) },
      due: firstInLine(now, this.#scope, { ...this.#cursor, isBulksTurn }, ration),
      after: { taken: shared.takeTurnWrite(now, this.#relay) },
      report: shared.reportSql(name),
    };
  }

  #moveCursor({ lane, bulk }: Job): void {
    this.#cursor[bulk ? "bulk" : "awaited"] = lane;
    this.#sinceBulk = bulk || this.#isFailing ? 0 : this.#sinceBulk + 1;
  }
}
