import { once } from "node:events";

export type Result = "created" | "exists" | "refused";
export type ReportLine = { line: number; mpxn: string; ir: string; result: Result; message: string };

/** The report is opened in a spreadsheet, where a cell from the input must not run as a formula. */
function cellOf(text: string): string {
  const plain = text.replace(/\p{Cc}/gu, " ").replace(/^[=+\-@]/, "'$&");
  return /[",]/.test(plain) ? `"${plain.replaceAll('"', '""')}"` : plain;
}

/** The CSV goes to standard output, and progress to standard error. */
export class Report {
  readonly counts: Record<Result, number> = { created: 0, exists: 0, refused: 0 };
  readonly #began = performance.now();
  readonly #dryRun: boolean;
  #shownAt = this.#began;

  constructor(dryRun: boolean) {
    this.#dryRun = dryRun;
    process.stdout.write("line,mpxn,ir,result,message\n");
  }

  async add(lines: ReportLine[], fractionRead: number | undefined): Promise<void> {
    for (const { result } of lines) this.counts[result] += 1;
    const csv = lines.map(
      ({ line, mpxn, ir, result, message }) =>
        `${line},${cellOf(mpxn.slice(0, 60))},${ir},${result},${cellOf(message)}\n`,
    );
    if (!process.stdout.write(csv.join(""))) await once(process.stdout, "drain");
    if (performance.now() - this.#shownAt < 2000) return;
    this.#shownAt = performance.now();
    console.error(`${fractionRead === undefined ? "" : `${Math.floor(fractionRead * 100)}%: `}${this.summary()}`);
  }

  summary(): string {
    const { created, exists, refused } = this.counts;
    const seconds = ((performance.now() - this.#began) / 1000).toFixed(1);
    return `${created} ${this.#dryRun ? "to create" : "created"}, ${exists} already there, ${refused} refused, in ${seconds} s`;
  }
}
