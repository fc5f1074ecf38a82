import { service } from "@/app/_lib/service.ts";
import { catalogues } from "@/src/text/index.ts";
import { OtherMeters } from "../../_parts/other-meters.tsx";
import { householdPage } from "../_parts/question.tsx";

export default householdPage(async ({ mayMoveOut }, { ctx, sessionId, language }, { mpxn }) => {
  if (!mayMoveOut) return undefined;
  const text = catalogues[language].occupancy.movedOut;
  const body = (
    <>
      {text.body.map((paragraph) => (
        <p key={paragraph}>{paragraph}</p>
      ))}
      <OtherMeters language={language} meters={await service.account.otherMeters(ctx, sessionId, mpxn)} />
    </>
  );
  return { heading: text.heading, body, press: "moved-out", button: text.confirm, look: "danger" };
});
