"use client";

import type { ReactNode } from "react";
import { faultIn } from "@/app/_components/banners.tsx";
import { Button, Field, Form } from "@/app/_components/forms.tsx";
import { type Journey, type OpenProps, openStep, type Step } from "@/app/_components/journey-frame.tsx";
import { PasskeyButton } from "@/app/_components/passkey-button.tsx";
import { Press } from "@/app/_components/passkey-steps.tsx";
import { fill } from "@/src/text/index.ts";

function landing(journey: Journey): Step {
  const { view, language, fields, problem } = journey;
  const { link, passkey } = journey.text;
  const controls = (
    <>
      <Form action={journey.pressUrl} fields={{ ...fields, press: "confirm" }}>
        {view.needsNumber && (
          <Field
            name="number"
            label={link.number}
            hint={fill(link.numberHint, view)}
            fault={faultIn("number", language, problem)}
            className="digits"
            inputMode="numeric"
            autoComplete="off"
          />
        )}
        <Button>{link.confirm}</Button>
      </Form>
      <PasskeyButton
        language={language}
        ceremony="create"
        endpoint={journey.ceremonyUrl}
        fields={fields}
        label={link.confirmAndCreate}
        useInstead={passkey.use}
        look="secondary"
        hint={link.passkeyHint}
      />
      <Press journey={journey} press="leave" look="quiet">
        {link.decline}
      </Press>
    </>
  );
  return { heading: link.heading, intro: link.intro, controls };
}

export function Landing(props: OpenProps): ReactNode {
  return openStep(props, landing);
}
