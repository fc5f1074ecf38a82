import type { ReactNode } from "react";
import type { AwaitedLetter } from "@/src/account/letter-asks.ts";
import { catalogues, fill, formatDate, type Language } from "@/src/text/index.ts";
import { chosenLanguage } from "../_lib/language.ts";
import type { Query } from "../_lib/query.ts";
import { homeTitle } from "../(account)/_lib/words.ts";
import { Button, Form, type Look } from "./forms.tsx";

const paths = { add: "/account/home", prove: "/account/prove", have: "/account/letter" };

type Props = { language: Language; to: keyof typeof paths; look?: Look; fields?: Query; describedBy?: string };

/** "Add a home", "Prove I live here" or "I have a letter". Each only opens its page. */
export function LetterButton({ language, to, look = "secondary", fields, describedBy }: Props): ReactNode {
  // A landing can be in Welsh by its request alone, which the next page does not read.
  const lang = language === "en" ? chosenLanguage() : language;
  return (
    <Form action={paths[to]} method="get" fields={{ ...fields, ...(lang && { lang }) }}>
      <Button look={look} describedBy={describedBy}>
        {catalogues[language].letters[to]}
      </Button>
    </Form>
  );
}

type AwaitedProps = { language: Language; awaited: AwaitedLetter[]; fields?: Query };

export function AwaitedLetters({ language, awaited, fields }: AwaitedProps): ReactNode {
  if (awaited.length === 0) return null;
  const text = catalogues[language].letters.awaited;
  const lines = awaited.map(({ askedAt, ...home }) =>
    fill(text.line, { date: formatDate(language, askedAt), home: homeTitle(language, home) }),
  );
  return (
    <section className="panel awaited">
      <h2>{text.heading}</h2>
      {[...new Set(lines)].map((line) => (
        <p key={line}>{line}</p>
      ))}
      <p className="note">{text.when}</p>
      <LetterButton language={language} to="have" look="primary" fields={fields} />
    </section>
  );
}
