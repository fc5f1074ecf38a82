import type { ReactNode } from "react";
import { LetterButton } from "@/app/_components/letters.tsx";
import type { MeterView } from "@/src/account/meters.ts";
import type { Overview } from "@/src/account/overview.ts";
import { groupBy } from "@/src/platform/lists.ts";
import { catalogues, fill, formatDate, type Language } from "@/src/text/index.ts";
import { addressLine } from "../../_lib/words.ts";
import { anchorOf, Meter } from "./meter.tsx";

type Props = { language: Language; overview: Overview };

/** What a letter has done for a home, or could do. */
function Proof({
  language,
  meters,
  isOffered,
}: {
  language: Language;
  meters: MeterView[];
  isOffered: boolean;
}): ReactNode {
  const { letters, occupancy } = catalogues[language];
  const proof = meters.find((meter) => meter.proof?.settlesBy)?.proof ?? meters.find((meter) => meter.proof)?.proof;
  const displaced = meters.find(({ household }) => household?.isDisplaced);
  const unproved = displaced ?? (proof ? undefined : meters.find(({ standing }) => standing !== "future"));
  const button = isOffered && unproved && (
    <LetterButton
      language={language}
      to="prove"
      look={displaced ? "primary" : "quiet"}
      fields={{ meter: unproved.key }}
      describedBy={anchorOf(unproved)}
    />
  );
  return (
    <>
      {proof && <p className="note">{fill(letters.provedOn, { date: formatDate(language, proof.provedAt) })}</p>}
      {proof?.settlesBy && (
        <p className="paused">{fill(occupancy.waiting, { date: formatDate(language, proof.settlesBy, true) })}</p>
      )}
      {button && displaced && <p className="paused">{letters.offer.displaced}</p>}
      {button && <div className={displaced ? "actions" : "rare"}>{button}</div>}
    </>
  );
}

/** The meters, under the address of their home. One with no address stands alone. */
export function Homes({ language, overview }: Props): ReactNode {
  return [...groupBy(overview.meters, ({ home }) => home)].map(([, all]) => {
    const meters = all.toSorted((a, b) => a.name.fuel.localeCompare(b.name.fuel));
    const [first] = meters as [MeterView];
    const proof = <Proof language={language} meters={meters} isOffered={overview.letters !== null} />;
    if (!first.address) return <Meter key={first.key} language={language} meter={first} lead={proof} />;
    return (
      <div key={first.key} className="divided home">
        <h2>{addressLine(first.address)}</h2>
        {proof}
        {meters.map((meter) => (
          <Meter key={meter.key} language={language} meter={meter} isInHome />
        ))}
      </div>
    );
  });
}

export function AddAHome({ language, overview: { letters, meters } }: Props): ReactNode {
  if (!letters) return null;
  const text = catalogues[language].letters.offer;
  return (
    <section className="divided">
      <h2>{text.heading}</h2>
      <p className="note">{text.body}</p>
      <div className="actions">
        <LetterButton
          language={language}
          to="add"
          look={meters.length + letters.length > 0 ? "secondary" : "primary"}
        />
        {letters.length === 0 && <LetterButton language={language} to="have" />}
      </div>
    </section>
  );
}
