import { catalogues, fill } from "@/src/text/index.ts";
import { householdPage } from "../_parts/question.tsx";

export default householdPage(({ namings }, { language, query }) => {
  const naming = namings.find(({ namingId }) => namingId === query.naming);
  if (!naming) return undefined;
  const text = catalogues[language].occupancy.housemate;
  return {
    heading: text.takeBackHeading,
    body: <p>{fill(text.takeBackBody, naming)}</p>,
    press: "take-back",
    fields: { naming: naming.namingId },
    button: text.takeBackConfirm,
    look: "danger",
  };
});
