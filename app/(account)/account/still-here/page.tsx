import { site } from "@/app/_lib/service.ts";
import { catalogues, fill } from "@/src/text/index.ts";
import { householdPage } from "../_parts/question.tsx";

export default householdPage(({ isDisplaced }, { language }) => {
  if (!isDisplaced) return undefined;
  const { heading, body, confirm } = catalogues[language].occupancy.stillHere;
  return { heading, body: <p>{fill(body, site())}</p>, press: "still-here", button: confirm };
});
