import type { ReactNode } from "react";
import { catalogues } from "../../../src/text/index.ts";
import { faultIn } from "../../_components/banners.tsx";
import { Field } from "../../_components/forms.tsx";
import type { PageProps } from "../../_lib/visit.ts";
import { passkeyName } from "../_parts/meter.tsx";
import { questionPage } from "../_parts/question.tsx";

export default function RenamePage(props: PageProps): Promise<ReactNode> {
  return questionPage(props, ({ meter, query, language, problem, typed }) => {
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
}
