const PLACEHOLDER =
  /^([\p{Pd}?._]*|#?n[/\\. ]?a\.?|none|nil|null|nan|\\n|no|0|tb[acd]|unknown|\(?blank\)?|no e-?mail( address)?|not (applicable|available|given|known|provided|supplied))$/iu;

/** Empty, or one of the things that people and programs write for "nothing". */
export function isBlank(cell: string): boolean {
  return PLACEHOLDER.test(cell);
}

export function cellAt(cells: string[], index: number | undefined): string {
  return cells[index ?? -1]?.trim().normalize("NFC") ?? "";
}

/** Undoes the ways in which spreadsheets keep a number as text. */
export function bareText(cell: string): string {
  return cell.replace(/^="(.*)"$|^'(.*)$/, "$1$2");
}

/** The address alone, from a link or from a mail program's `Name <address>`. */
export function bareEmail(cell: string): string {
  return cell.replace(/^mailto:/i, "").replace(/^[^<>@]*<([^<>]+)>$/, "$1");
}
