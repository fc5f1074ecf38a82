import { LetterButton } from "@/app/_components/letters.tsx";
import { service } from "@/app/_lib/service.ts";
import { catalogues } from "@/src/text/index.ts";
import { addressLine, meterTitle } from "../../_lib/words.ts";
import { OperatorHelp } from "../../_parts/operator-help.tsx";
import { DateForm, letterPage } from "../_parts/letter-page.tsx";

export default letterPage(async (call) => {
  const { ctx, query, language, asker, visitor } = call;
  const meter = await service.account.meterToProve(ctx, asker, query.meter ?? "");
  if (!meter) return undefined;
  const text = catalogues[language].letters;
  const body = (
    <>
      <p className="panel">
        <strong>{meterTitle(language, meter.name)}</strong>
        {meter.address && <br />}
        {meter.address && addressLine(meter.address)}
      </p>
      <p>{meter.isListed ? text.date.toMeter : text.unlisted.meter}</p>
      {meter.isListed ? (
        <DateForm call={call} fields={{ meter: query.meter }} date={meter.moveInDate} />
      ) : (
        <>
          <LetterButton language={language} to="add" fields={visitor.link ? { token: visitor.link } : {}} />
          <OperatorHelp language={language} />
        </>
      )}
    </>
  );
  return { heading: text.prove, body };
});
