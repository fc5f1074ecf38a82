import { catalogues } from "@/src/text/index.ts";
import { HousemateField } from "../../_parts/housemate-field.tsx";
import { householdPage } from "../_parts/question.tsx";

export default householdPage(({ mayName }, { language, problem }) => {
  if (!mayName) return undefined;
  const text = catalogues[language].occupancy.housemate;
  const body = (
    <>
      <p>{text.body}</p>
      <HousemateField language={language} problem={problem} />
    </>
  );
  return { heading: text.heading, body, press: "housemate", button: text.submit };
});
