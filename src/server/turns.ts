/** So that an endless stream of connections cannot hold up every answer. */
const LONGEST_HOLD_MS = 1000;
const EACH_TURN = 16;
/** More requests than this in one turn are a flood, even over connections that were open already. */
const BURST = 32;

/**
 * Node accepts one connection in each turn of its event loop. If each were answered before the next was accepted, a
 * flood would queue in the system, where no limit of ours sees it and everyone else waits behind it. So requests are
 * held while connections are arriving, or in a burst, and then let go a few from each caller at a time.
 */
export class Turns {
  readonly #held = new Map<string, (() => void)[]>();
  #arrived = false;
  #running = false;
  #releasedAt = 0;
  #inThisTurn = 0;

  connectionArrived(): void {
    this.#arrived = true;
    this.#startHolding();
  }

  heldFor(caller: string): number {
    return this.#held.get(caller)?.length ?? 0;
  }

  /** Undefined, as it usually is, when there is nothing to wait for. */
  wait(caller: string): Promise<void> | undefined {
    if (this.#countRequest() > BURST) this.#startHolding();
    if (!this.#running) return undefined;
    const queue = this.#held.get(caller) ?? [];
    this.#held.set(caller, queue);
    return new Promise((resolve) => queue.push(resolve));
  }

  #countRequest(): number {
    if (this.#inThisTurn === 0) {
      setImmediate(() => {
        this.#inThisTurn = 0;
      });
    }
    return ++this.#inThisTurn;
  }

  #startHolding(): void {
    if (this.#running) return;
    this.#running = true;
    this.#releasedAt = performance.now();
    setImmediate(() => this.#turn());
  }

  #turn(): void {
    if (!this.#arrived || performance.now() - this.#releasedAt > LONGEST_HOLD_MS) {
      for (const [caller, queue] of this.#held) {
        for (const release of queue.splice(0, EACH_TURN)) release();
        if (queue.length === 0) this.#held.delete(caller);
      }
      this.#releasedAt = performance.now();
    }
    this.#running = this.#arrived || this.#held.size > 0;
    this.#arrived = false;
    if (this.#running) setImmediate(() => this.#turn());
  }
}
