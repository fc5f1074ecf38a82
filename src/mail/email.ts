import type { Language } from "../text/index.ts";

/** With `isFreeText`, a company wrote its values. */
export type Fact = { label: string; values: string[]; isFreeText?: boolean };

/** What one mail says. It is queued in this form and laid out when it is sent. */
export type Email = {
  language: Language;
  subject: string;
  heading: string;
  before: string[];
  /** Shown after `before`, each label above its values. */
  facts?: Fact[];
  button?: { label: string; url: string };
  code?: string;
  after: string[];
  /** A campaign's mail has it in its footer, and in its headers. */
  unsubscribe?: { label: string; url: string };
};

/** `meter` is the last four digits. */
export type About = { company: string; meter: string };
