import { catalogues, fill } from "@/src/text/index.ts";
import { questionPage } from "../_parts/question.tsx";

export default questionPage(({ meter, query, language }) => {
  const item = meter.access.find(({ ak, canWithdraw }) => ak === query.ak && canWithdraw);
  if (!item) return undefined;
  const text = catalogues[language].account.access;
  const names = { company: item.company, meter: meter.lastFour };
  return {
    heading: fill(text.confirmHeading, names),
    body: <p>{fill(text.confirmBody, names)}</p>,
    fields: { press: "withdraw", ak: item.ak },
    button: text.confirm,
    look: "danger",
  };
});
