import { faultIn } from "@/app/_components/banners.tsx";
import { Field } from "@/app/_components/forms.tsx";
import { catalogues } from "@/src/text/index.ts";
import { passkeyName } from "../_parts/meter.tsx";
import { questionPage } from "../_parts/question.tsx";

export default questionPage(({ meter, query, language, problem, typed }) => {
  const item = meter.passkeys.find(({ credentialId }) => credentialId === query.passkey);
  if (!item) return undefined;
  const text = catalogues[language].account.passkeys;
  const name = (problem && typed) || passkeyName(language, item);
  return {
    heading: text.renameHeading,
    body: (
      <Field
        name="name"
        label={text.name}
        hint={text.nameHint}
        fault={faultIn("name", language, problem)}
        defaultValue={name}
        autoComplete="off"
      />
    ),
    fields: { press: "rename", passkey: item.credentialId },
    button: text.save,
    look: "primary",
  };
});
