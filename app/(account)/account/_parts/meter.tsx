import type { ReactNode } from "react";
import { withQuery } from "@/app/_lib/query.ts";
import type { MeterView } from "@/src/account/meters.ts";
import type { Overview } from "@/src/account/overview.ts";
import { catalogues, fill, type Language } from "@/src/text/index.ts";
import { addressLine, meterTitle } from "../../_lib/words.ts";
import { Access, AccessWithoutConsent } from "./access.tsx";
import { Ask } from "./buttons.tsx";
import { Pager } from "./pager.tsx";

type Props = { language: Language; meter: MeterView };

/** On the account's own page. The meter's page has the rest. */
const ENDED_SHOWN = 3;

export const anchorOf = ({ key }: MeterView): string => `meter-${key}`;

export function MeterIndex({ language, overview }: { language: Language; overview: Overview }): ReactNode {
  const { meters, passkeys, yourData } = catalogues[language].account;
  return (
    <nav aria-label={meters.index}>
      <ul className="meter-index">
        {overview.meters.map((meter) => (
          <li key={meter.key}>
            <a href={`#${anchorOf(meter)}`}>{meterTitle(language, meter.name)}</a>
            <span className="note">
              {[meter.address?.addressLine1, meter.active > 0 && fill(meters.active, { count: meter.active })]
                .filter(Boolean)
                .join(" · ")}
            </span>
          </li>
        ))}
        <li>
          <a href="#passkeys">{passkeys.heading}</a>
        </li>
        <li>
          <a href="#data">{yourData}</a>
        </li>
      </ul>
      <Pager language={language} path="/account" place={overview} />
    </nav>
  );
}

function Household({ language, meter }: Props): ReactNode {
  const { household } = meter;
  if (!household) return null;
  const { movedOut, housemate, stillHere } = catalogues[language].occupancy;
  const about = { fields: { meter: meter.key }, describedBy: anchorOf(meter) };
  return (
    <>
      {household.namings.map(({ namingId, email }) => (
        <div key={namingId} className="panel item">
          <p id={namingId}>{fill(housemate.named, { email })}</p>
          {!household.isCurrent && <p className="note">{housemate.nameBack}</p>}
          <div className="rare">
            <Ask path="take-back" look="quiet" fields={{ ...about.fields, naming: namingId }} describedBy={namingId}>
              {housemate.takeBack}
            </Ask>
          </div>
        </div>
      ))}
      {household.isDisplaced && !household.hasAsked && (
        <div className="actions">
          <Ask path="still-here" {...about}>
            {stillHere.button}
          </Ask>
        </div>
      )}
      <div className="rare">
        {household.mayName && (
          <Ask path="housemate" look="quiet" {...about}>
            {housemate.button}
          </Ask>
        )}
        {household.mayMoveOut && (
          <Ask path="moved-out" look="quiet" {...about}>
            {movedOut.button}
          </Ask>
        )}
      </div>
    </>
  );
}

/** With `isInHome`, it stands under its address. `lead` comes before its access. */
type MeterProps = Props & { showAll?: boolean; isInHome?: boolean; lead?: ReactNode };

export function Meter({ language, meter, showAll, isInHome, lead }: MeterProps): ReactNode {
  const [Heading, below] = isInHome ? (["h3", "h4"] as const) : (["h2", "h3"] as const);
  const { meters, access } = catalogues[language].account;
  const shown = showAll ? meter.access : meter.access.slice(0, meter.active + ENDED_SHOWN);
  return (
    <section className={isInHome ? "meter" : "divided meter"}>
      <Heading id={anchorOf(meter)}>{meterTitle(language, meter.name)}</Heading>
      {meter.address && !isInHome && <p className="note">{addressLine(meter.address)}</p>}
      {meter.standing && <p className="note">{meters[meter.standing]}</p>}
      {lead}
      {meter.active === 0 && <p className="note">{meter.household ? access.none : access.noneForPasskey}</p>}
      {shown.map((item) => (
        <Access key={item.ak} language={language} item={item} Heading={below} />
      ))}
      {meter.othersAccess.map((item) => (
        <AccessWithoutConsent key={item.company + item.legalBasis} language={language} item={item} Heading={below} />
      ))}
      {!showAll && shown.length < meter.total && (
        <p>
          <a href={withQuery("/account/meter", { meter: meter.key })}>{fill(meters.all, { count: meter.total })}</a>
        </p>
      )}
      <Household language={language} meter={meter} />
    </section>
  );
}
