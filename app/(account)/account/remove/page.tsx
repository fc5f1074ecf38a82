import { catalogues, fill } from "@/src/text/index.ts";
import { passkeyName } from "../_parts/meter.tsx";
import { questionPage } from "../_parts/question.tsx";

export default questionPage(({ meter, query, language }) => {
  const item = meter.passkeys.find(({ credentialId }) => credentialId === query.passkey);
  if (!item) return undefined;
  const text = catalogues[language].account.passkeys;
  const warning = fill(text.removeBody, { name: passkeyName(language, item) });
  return {
    heading: text.removeHeading,
    body: <p>{item.openedThisSession ? `${warning} ${text.removeOwn}` : warning}</p>,
    fields: { press: "remove", passkey: item.credentialId },
    button: text.confirm,
    look: "danger",
  };
});
