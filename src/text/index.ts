import { cy } from "./cy.ts";
import { en } from "./en.ts";
import { fill } from "./fill.ts";

export { fill };

export type Language = "en" | "cy";
export type Catalogue = typeof en;
export type Problem = keyof Catalogue["problems"];

export const catalogues: Record<Language, Catalogue> = { en, cy };

export function asLanguage(value: unknown): Language | undefined {
  return value === "en" || value === "cy" ? value : undefined;
}

/** A problem named in a URL is only believed if it is one of ours. */
export function asProblem(value: unknown): Problem | undefined {
  return typeof value === "string" && Object.hasOwn(en.problems, value) ? (value as Problem) : undefined;
}

export function formatDuration(language: Language, seconds: number): string {
  const text = catalogues[language].duration;
  const minutes = Math.max(1, Math.floor(seconds / 60));
  if (minutes >= 120) return fill(text.hours, { count: Math.floor(minutes / 60) });
  return minutes === 1 ? text.minute : fill(text.minutes, { count: minutes });
}

export function formatDate(language: Language, date: Date, withTime = false): string {
  const timeStyle = withTime ? "short" : undefined;
  return date.toLocaleString(`${language}-GB`, { dateStyle: "long", timeStyle, timeZone: "Europe/London" });
}
