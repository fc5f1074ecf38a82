import type { ReactNode } from "react";
import { AwaitedLetters, LetterButton } from "@/app/_components/letters.tsx";
import { homeTitle } from "@/app/(account)/_lib/words.ts";
import type { Offers, Unproved } from "@/src/account/letter-offers.ts";
import { catalogues, type Language } from "@/src/text/index.ts";

type Props = { language: Language; token: string; offers: Offers; hasHome: boolean };

function Prove({ language, token, home }: Pick<Props, "language" | "token"> & { home: Unproved }): ReactNode {
  const id = `unproved-${home.key}`;
  return (
    <div className="panel unproved">
      <p id={id}>
        <strong>{homeTitle(language, { address: home.address, meter: home.name })}</strong>
      </p>
      {home.isDisplaced && <p className="note">{catalogues[language].letters.offer.displaced}</p>}
      <LetterButton language={language} to="prove" fields={{ token, meter: home.key }} describedBy={id} />
    </div>
  );
}

/** For someone with no home these are the way on. For anyone else they follow the request's own buttons. */
export function LetterOffers({ language, token, offers: { awaited, unproved }, hasHome }: Props): ReactNode {
  const text = catalogues[language].letters.offer;
  const each = { language, fields: { token } };
  const isAwaited = awaited.length > 0;
  const [displaced, current] = [true, false].map((is) =>
    unproved
      .filter(({ isDisplaced }) => isDisplaced === is)
      .map((home) => <Prove key={home.key} language={language} token={token} home={home} />),
  );
  return (
    <div className={hasHome ? "divided" : undefined}>
      {hasHome && <h2>{text.heading}</h2>}
      <AwaitedLetters {...each} awaited={awaited} />
      {!isAwaited && <p className={hasHome ? "note" : undefined}>{hasHome ? text.body : text.noHome}</p>}
      {displaced}
      <LetterButton {...each} to="add" look={hasHome || isAwaited || displaced?.length ? "secondary" : "primary"} />
      {!isAwaited && <LetterButton {...each} to="have" look="quiet" />}
      {Boolean(current?.length) && <p className="note">{text.alsoProve}</p>}
      {current}
    </div>
  );
}
