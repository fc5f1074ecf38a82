import type { ReactNode } from "react";
import { LetterButton } from "@/app/_components/letters.tsx";
import { site } from "@/app/_lib/service.ts";
import type { MeterView } from "@/src/account/meters.ts";
import type { Overview } from "@/src/account/overview.ts";
import { groupBy } from "@/src/platform/lists.ts";
import { catalogues, fill, formatDate, type Language } from "@/src/text/index.ts";
import { addressLine } from "../../_lib/words.ts";
import { anchorOf, Meter } from "./meter.tsx";

type Props = { language: Language; overview: Overview };

/** Why a proof does not count yet, unless a paused consent there already says so. */
function holdUpAt(language: Language, meters: MeterView[]): string | undefined {
  const { letters, account } = catalogues[language];
  const proofs = meters.flatMap(({ proof, access }) => (proof && !access.some(({ pause }) => pause) ? proof : []));
  if (proofs.some(({ isDisputed }) => isDisputed)) return fill(account.access.pauses.disputed, site());
  const [until] = proofs.flatMap(({ settlesBy }) => settlesBy ?? []);
  return until && fill(letters.waiting, { date: formatDate(language, until, true) });
}

/** What a letter has done for a home, or could do. */
function Proof({ language, overview, meters }: Props & { meters: MeterView[] }): ReactNode {
  const { letters } = catalogues[language];
  const proof = meters.find((meter) => meter.proof)?.proof;
  const holdUp = holdUpAt(language, meters);
  const displaced = meters.find(({ household }) => household?.isDisplaced);
  const unproved = displaced ?? (proof ? undefined : meters.find(({ standing }) => standing !== "future"));
  const isUrged = displaced && overview.letters?.length === 0;
  return (
    <>
      {proof && <p className="note">{fill(letters.provedOn, { date: formatDate(language, proof.provedAt) })}</p>}
      {holdUp && <p className="paused">{holdUp}</p>}
      {isUrged && <p className="note">{letters.offer.stillHere}</p>}
      {overview.letters && unproved && (
        <div className={isUrged ? "actions prove" : "rare"}>
          <LetterButton
            language={language}
            to="prove"
            look={isUrged ? "primary" : "quiet"}
            fields={{ meter: unproved.key }}
            describedBy={anchorOf(unproved)}
          />
        </div>
      )}
    </>
  );
}

/** The meters, under the address of their home. One with no address stands alone. */
export function Homes({ language, overview }: Props): ReactNode {
  return [...groupBy(overview.meters, ({ home }) => home)].map(([, all]) => {
    const meters = all.toSorted((a, b) => a.name.fuel.localeCompare(b.name.fuel));
    const [first] = meters as [MeterView];
    const proof = <Proof language={language} overview={overview} meters={meters} />;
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
