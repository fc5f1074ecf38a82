import type { ReactNode } from "react";
import { faultIn } from "@/app/_components/banners.tsx";
import { Button, Field } from "@/app/_components/forms.tsx";
import { takeTyped } from "@/app/_lib/cookies.ts";
import { service } from "@/app/_lib/service.ts";
import type { Found } from "@/src/account/letter-asks.ts";
import { catalogues, fill } from "@/src/text/index.ts";
import { openPostcode, pathFor } from "../../_lib/letters.ts";
import { addressLine } from "../../_lib/words.ts";
import { type Call, DateForm, LetterForm, letterPage, Unlisted } from "../_parts/letter-page.tsx";

function Postcode({ call, value }: { call: Call; value?: string }): ReactNode {
  const { language, problem } = call;
  const text = catalogues[language].letters.postcode;
  return (
    <LetterForm call={call} press="find">
      <Field
        name="postcode"
        label={text.label}
        hint={text.hint}
        fault={faultIn("postcode", language, problem)}
        defaultValue={value ?? (problem && takeTyped())}
        className="postcode"
        autoComplete="postal-code"
        autoCapitalize="characters"
      />
      <Button>{text.find}</Button>
    </LetterForm>
  );
}

function Choice({ call, found }: { call: Call; found: Found }): ReactNode {
  const { language, problem, query, visitor } = call;
  const { choose, submit } = catalogues[language].letters;
  return (
    <>
      <LetterForm call={call} press="choose" fields={{ at: query.at }}>
        <fieldset
          id="home"
          className="addresses"
          aria-describedby={faultIn("home", language, problem) && "problem-text"}
        >
          <legend>{fill(choose.legend, found)}</legend>
          {found.homes.map(({ id, address }) => (
            <label key={id}>
              <input type="radio" name="home" value={id} />
              {addressLine(address)}
            </label>
          ))}
        </fieldset>
        <Button>{submit}</Button>
      </LetterForm>
      <a className="button quiet" href={pathFor(visitor, "/account/home")}>
        {choose.otherPostcode}
      </a>
    </>
  );
}

/** "Add a home": the postcode, then the address, then the date. */
export default letterPage(async (call) => {
  const { ctx, query, language, asker } = call;
  const text = catalogues[language].letters;
  const postcode = openPostcode(query.at);
  const found = postcode ? await service.account.findHomes(ctx, asker, postcode) : undefined;
  if (!found || found.problem) {
    const body = (
      <>
        <p>{text.postcode.intro}</p>
        <Postcode call={call} />
      </>
    );
    return { heading: text.add, body };
  }
  const home = found.homes.find(({ id }) => id === query.home);
  if (home) {
    const body = (
      <>
        <p className="panel">
          <strong>{addressLine(home.address)}</strong>
        </p>
        <DateForm call={call} fields={{ at: query.at, home: home.id }} />
      </>
    );
    return { heading: text.date.heading, body };
  }
  const hasHomes = found.homes.length > 0;
  const body = (
    <>
      {hasHomes ? <Choice call={call} found={found} /> : <Postcode call={call} value={found.postcode} />}
      <Unlisted language={language} />
    </>
  );
  return { heading: hasHomes ? text.choose.heading : fill(text.choose.none, found), body };
});
