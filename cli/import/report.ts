import { once } from "node:events";
import type { BatchResults, SyncResults } from "../../client/index.ts";
import { counted } from "../words.ts";
import { Progress } from "./progress.ts";
import type { Entry } from "./record.ts";

export type Answer = (BatchResults["results"][0] & { changed?: undefined }) | SyncResults["results"][0];

/** An entry, with what the service said of it if it was sent. */
export type Answered = Entry & { answer?: Answer };
export type Mode = { dryRun: boolean; sync: boolean };

/**
 * The report is opened in a spreadsheet, where text from the input must not run as a formula. One that splits at
 * semicolons or bars takes no notice of quotation marks in the middle of a line, so a cell can begin after those too.
 */
export function cellOf(text: string): string {
  const plain = text.replace(/\p{Cc}/gu, " ").replace(/(^|[;|])(?=[\s"]*[=+\-@])/g, "$1'");
  return /[",;|]/.test(plain) ? `"${plain.replaceAll('"', '""')}"` : plain;
}

export function wouldWrite({ answer }: Answered): boolean {
  return answer?.result === "created" || answer?.result === "updated" || answer?.result === "handed-over";
}

function messageOf(entry: Answered, dryRun: boolean): string {
  const { answer, note, fault = "The service gave no result. Run the import again." } = entry;
  if (!answer) return fault;
  const notes = [
    ...(answer.errors ?? []).map(({ message }) => message),
    answer.changed?.length && `${dryRun ? "Would change" : "Changed"} ${answer.changed.join(" and ")}.`,
    note,
    answer.displaces && `${dryRun ? "Would displace" : "Displaces"} another company's customer. Check the date.`,
    answer.displaces === null && "This meter was tried too often today to say whether it displaces anyone.",
    dryRun && wouldWrite(entry) && "Dry run: nothing was stored.",
  ];
  return notes.filter(Boolean).join(" ");
}

/** A dry run also shows what was read, since a date can be read in two ways and an email from the wrong column. */
export function lineOf(entry: Answered, dryRun: boolean): string {
  const { line, mpxn, reference, record, answer } = entry;
  const principal = record?.["pii-principal"];
  const cells = [
    ...[mpxn.slice(0, 60), answer?.ir, answer?.result ?? "refused", messageOf(entry, dryRun), reference.slice(0, 255)],
    ...(dryRun ? [principal?.["move-in-date"], record?.email, principal?.["move-out-date"]] : []),
  ];
  return `${line},${cells.map((cell) => cellOf(cell ?? "")).join(",")}\n`;
}

/** The CSV goes to standard output, and progress to standard error. */
export class Report {
  readonly counts = { created: 0, exists: 0, updated: 0, "handed-over": 0, unchanged: 0, refused: 0, displacing: 0 };
  readonly progress: Progress;
  readonly #mode: Mode;

  constructor(rows: number, mode: Mode) {
    this.progress = new Progress("", rows);
    this.#mode = mode;
    const read = mode.dryRun ? ",move-in-date,email,move-out-date" : "";
    process.stdout.write(`line,mpxn,ir,result,message,customer-reference${read}\n`);
  }

  /** Takes the entries of whole rows. */
  async add(entries: Answered[]): Promise<void> {
    for (const { answer } of entries) {
      this.counts[answer?.result ?? "refused"] += 1;
      if (answer?.displaces) this.counts.displacing += 1;
    }
    this.progress.clear();
    const csv = entries.map((entry) => lineOf(entry, this.#mode.dryRun)).join("");
    if (!process.stdout.write(csv)) await once(process.stdout, "drain");
    this.progress.advance(entries);
  }

  displacement(): string {
    const verb = this.#mode.dryRun ? "would displace" : "displaced";
    return `${counted(this.counts.displacing, "record")} ${verb} another company's customer.`;
  }

  summary(): string {
    const { created, exists, updated, "handed-over": handedOver, unchanged, refused } = this.counts;
    const { dryRun, sync } = this.#mode;
    const matched = sync
      ? `${updated} ${dryRun ? "to update" : "updated"}, ${handedOver} ${dryRun ? "to hand" : "handed"} over, ${unchanged} unchanged`
      : `${exists} already there`;
    return `${created} ${dryRun ? "to create" : "created"}, ${matched}, ${refused} refused, in ${process.uptime().toFixed(1)} s`;
  }
}
