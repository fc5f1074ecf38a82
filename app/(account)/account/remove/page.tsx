import { service } from "@/app/_lib/service.ts";
import { catalogues, fill } from "@/src/text/index.ts";
import { passkeyName } from "../../_lib/words.ts";
import { questionPage } from "../_parts/question.tsx";

export default questionPage(async ({ ctx, sessionId, query, language }) => {
  const found = await service.account.findPasskey(ctx, sessionId, query.passkey ?? "");
  if (!found) return "done";
  const { passkey, isPerson } = found;
  const text = catalogues[language].account.passkeys;
  const warning = fill(isPerson ? text.removeBody : text.removeRecords, { name: passkeyName(language, passkey) });
  return {
    heading: text.removeHeading,
    body: <p>{passkey.openedThisSession && !isPerson ? `${warning} ${text.removeOwn}` : warning}</p>,
    press: "remove",
    fields: { passkey: passkey.credentialId },
    button: text.confirm,
    look: "danger",
  };
});
