import { once } from "node:events";
import { counted } from "../words.ts";

export type Result = "created" | "exists" | "refused";
export type ReportLine = {
  line: number;
  mpxn: string;
  reference: string;
  ir: string;
  result: Result;
  message: string;
  displaces?: boolean | null;
};

/** The report is opened in a spreadsheet, where a cell from the input must not run as a formula. */
function cellOf(text: string): string {
  const plain = text.replace(/\p{Cc}/gu, " ").replace(/^[=+\-@]/, "'$&");
  return /[",]/.test(plain) ? `"${plain.replaceAll('"', '""')}"` : plain;
}

/** The CSV goes to standard output, and progress to standard error. */
export class Report {
  readonly counts = { created: 0, exists: 0, refused: 0, displacing: 0 };
  readonly #began = performance.now();
  readonly #rows: number;
  readonly #dryRun: boolean;
  #shownAt = this.#began;
  #rowsDone = 0;

  constructor(rows: number, dryRun: boolean) {
    this.#rows = rows;
    this.#dryRun = dryRun;
    process.stdout.write("line,mpxn,ir,result,message,customer-reference\n");
  }

  /** Takes the lines of whole rows. */
  async add(lines: ReportLine[]): Promise<void> {
    for (const { result, displaces } of lines) {
      this.counts[result] += 1;
      if (displaces) this.counts.displacing += 1;
    }
    const csv = lines.map(
      ({ line, mpxn, ir, result, message, reference }) =>
        `${line},${cellOf(mpxn.slice(0, 60))},${ir},${result},${cellOf(message)},${cellOf(reference.slice(0, 255))}\n`,
    );
    if (!process.stdout.write(csv.join(""))) await once(process.stdout, "drain");
    this.#rowsDone += new Set(lines.map(({ line }) => line)).size;
    if (this.#rowsDone < this.#rows && performance.now() - this.#shownAt < 2000) return;
    this.#shownAt = performance.now();
    const percent = Math.floor((this.#rowsDone * 100) / this.#rows);
    console.error(`${percent}%: ${this.#rowsDone} of ${counted(this.#rows, "row")}`);
  }

  displacement(): string {
    const verb = this.#dryRun ? "would displace" : "displaced";
    return `${counted(this.counts.displacing, "record")} ${verb} another company's customer.`;
  }

  summary(): string {
    const { created, exists, refused } = this.counts;
    const seconds = ((performance.now() - this.#began) / 1000).toFixed(1);
    return `${created} ${this.#dryRun ? "to create" : "created"}, ${exists} already there, ${refused} refused, in ${seconds} s`;
  }
}
