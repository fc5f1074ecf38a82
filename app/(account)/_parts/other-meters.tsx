import type { ReactNode } from "react";
import type { OtherMeter } from "@/src/account/moving-out.ts";
import { catalogues, type Language } from "@/src/text/index.ts";
import { meterTitle } from "../_lib/words.ts";

/** None starts ticked, since moving out cannot be undone. */
export function OtherMeters({ language, meters }: { language: Language; meters: OtherMeter[] }): ReactNode {
  if (meters.length === 0) return null;
  return (
    <fieldset className="other-meters">
      <legend>{catalogues[language].occupancy.movedOut.others}</legend>
      {meters.map(({ key, name }) => (
        <label key={key}>
          <input type="checkbox" name="also" value={key} />
          {meterTitle(language, name)}
        </label>
      ))}
    </fieldset>
  );
}
