import { type Catalogue, catalogues, type Language } from "@/src/text/index.ts";

export type Done = keyof Catalogue["account"]["done"];

/** The words for the `done` in a URL, if it is one of ours. */
export function doneMessage(language: Language, done: string | undefined): string | undefined {
  const messages = catalogues[language].account.done;
  return done && Object.hasOwn(messages, done) ? messages[done as Done] : undefined;
}
