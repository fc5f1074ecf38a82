import { site } from "@/app/_lib/service.ts";
import { catalogues } from "@/src/text/index.ts";
import { withProofAdvice } from "../../_lib/words.ts";
import { householdPage } from "../_parts/question.tsx";

export default householdPage(({ isDisplaced }, { language }) => {
  if (!isDisplaced) return undefined;
  const { heading, body, confirm } = catalogues[language].occupancy.stillHere;
  return {
    heading,
    body: <p>{withProofAdvice(language, body, site()).join(" ")}</p>,
    press: "still-here",
    button: confirm,
  };
});
