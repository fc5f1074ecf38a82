import { catalogues } from "@/src/text/index.ts";
import { householdPage } from "../_parts/question.tsx";

export default householdPage(({ mayMoveOut }, { language }) => {
  if (!mayMoveOut) return undefined;
  const { heading, body, confirm } = catalogues[language].occupancy.movedOut;
  const paragraphs = body.map((paragraph) => <p key={paragraph}>{paragraph}</p>);
  return { heading, body: paragraphs, press: "moved-out", button: confirm, look: "danger" };
});
