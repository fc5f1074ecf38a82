import { faultIn } from "@/app/_components/banners.tsx";
import { Field } from "@/app/_components/forms.tsx";
import { takeTyped } from "@/app/_lib/cookies.ts";
import { service } from "@/app/_lib/service.ts";
import { catalogues } from "@/src/text/index.ts";
import { passkeyName } from "../../_lib/words.ts";
import { questionPage } from "../_parts/question.tsx";

export default questionPage(async ({ ctx, sessionId, query, language, problem }) => {
  const passkey = (await service.account.findPasskey(ctx, sessionId, query.passkey ?? ""))?.passkey;
  if (!passkey?.isOwn) return undefined;
  const text = catalogues[language].account.passkeys;
  const typed = takeTyped();
  return {
    heading: text.renameHeading,
    body: (
      <Field
        name="name"
        label={text.name}
        hint={text.nameHint}
        fault={faultIn("name", language, problem)}
        defaultValue={(problem && typed) || passkeyName(language, passkey)}
        autoComplete="off"
      />
    ),
    press: "rename",
    fields: { passkey: passkey.credentialId },
    button: text.save,
  };
});
