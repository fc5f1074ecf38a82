import { counted } from "../words.ts";

type Output = { write(text: string): unknown; isTTY?: boolean };

const BAR_WIDTH = 24;
const LOG_EVERY_MS = 2000;

/** A bar that is redrawn on a terminal, and an occasional line in a log. */
export class Progress {
  readonly #began = performance.now();
  readonly #label: string;
  readonly #rows: number;
  readonly #output: Output;
  #loggedAt = this.#began;
  #done = 0;

  constructor(label: string, rows: number, output: Output = process.stderr) {
    this.#label = label;
    this.#rows = rows;
    this.#output = output;
  }

  /** Before anything else is written to the terminal. */
  clear(): void {
    if (this.#output.isTTY) this.#output.write("\r\x1b[K");
  }

  /** Takes the entries of whole rows. */
  advance(entries: { line: number }[]): void {
    this.#done += new Set(entries.map(({ line }) => line)).size;
    const [now, share] = [performance.now(), Math.min(this.#done / this.#rows, 1)];
    const text = `${Math.floor(share * 100)}%: ${this.#done} of ${counted(this.#rows, "row")}`;
    if (this.#output.isTTY) {
      const bar = "#".repeat(Math.floor(share * BAR_WIDTH)).padEnd(BAR_WIDTH, "-");
      const secondsLeft = Math.ceil(((now - this.#began) / 1000) * (1 / share - 1));
      this.clear();
      this.#output.write(`${this.#label}[${bar}] ${text}${share < 1 ? `, ${secondsLeft} s left` : "\n"}`);
    } else if (share === 1 || now - this.#loggedAt >= LOG_EVERY_MS) {
      this.#loggedAt = now;
      this.#output.write(`${this.#label}${text}\n`);
    }
  }
}
