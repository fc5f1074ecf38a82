import { faultIn } from "@/app/_components/banners.tsx";
import { Button, Field } from "@/app/_components/forms.tsx";
import { LetterButton } from "@/app/_components/letters.tsx";
import { ensureBrowserId, takeTyped } from "@/app/_lib/cookies.ts";
import { readLetterCode } from "@/src/letters/codes.ts";
import { catalogues, fill } from "@/src/text/index.ts";
import { holdCode } from "../../_lib/letters.ts";
import { LetterForm, letterPage } from "../_parts/letter-page.tsx";
import { SignIn } from "../_parts/sign-in.tsx";

/** A letter's QR code opens this. It only fills the field in, since a scanner may open it too. */
export default letterPage(
  async (call) => {
    const { query, language, problem, visitor, asker } = call;
    const { code: text, submit } = catalogues[language].letters;
    const { account } = catalogues[language];
    const typed = problem ? takeTyped() : readLetterCode(query.code ?? "");
    const body = (
      <>
        <p>{text.intro}</p>
        <LetterForm call={call} press="enter">
          <Field
            name="code"
            label={text.label}
            hint={text.hint}
            fault={faultIn("code", language, problem)}
            defaultValue={typed}
            className="letter-code"
            autoComplete="off"
            autoCapitalize="characters"
          />
          <Button>{submit}</Button>
        </LetterForm>
        {asker.email && (
          <div className="divided">
            <p className="note">{fill(text.signedInAs, { email: asker.email })}</p>
            <LetterForm call={call} press="switch" fields={{ code: readLetterCode(typed ?? "") }}>
              <Button look="quiet">{account.signOut}</Button>
            </LetterForm>
          </div>
        )}
        <div className="divided">
          <p className="note">{text.askAgain}</p>
          <LetterButton language={language} to="add" fields={visitor.link ? { token: visitor.link } : {}} />
        </div>
      </>
    );
    return { heading: text.heading, body };
  },
  ({ code = "" }) => {
    ensureBrowserId();
    holdCode(readLetterCode(code) ?? "");
    return <SignIn query={{}} forLetter />;
  },
);
