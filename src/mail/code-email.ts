// What every mail with a code has in common.
import { catalogues, fill, formatDuration, type Language } from "../text/index.ts";

/** Phones offer a mail's six-digit number as the code, so a company's name must not hold another. */
export function nameBesideCode(company: string): string {
  return company.replace(/(?<!\d)(\d{3})(\d{3})(?!\d)/g, "$1 $2");
}

export function aboutTheCode(language: Language, seconds: number): string[] {
  const { lasts, neverShare } = catalogues[language].mail.code;
  return [fill(lasts, { duration: formatDuration(language, seconds) }), neverShare];
}
