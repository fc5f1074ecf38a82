"use client";

import type { ReactNode } from "react";
import { type Journey, type OpenProps, openStep, type Step } from "@/app/_components/journey-frame.tsx";
import { AnotherWay, codeStep, JourneyPasskey, OfferCode } from "@/app/_components/passkey-steps.tsx";

function createStep(journey: Journey): Step {
  const controls = (
    <>
      <JourneyPasskey journey={journey} ceremony="create" look="primary" />
      <AnotherWay journey={journey} />
    </>
  );
  return { heading: journey.text.passkey.createHeading, intro: journey.text.passkey.createIntro, controls };
}

function proofStep(journey: Journey): Step {
  const { view, text } = journey;
  const controls = (
    <>
      <JourneyPasskey
        journey={journey}
        ceremony="get"
        look={view.codeCanGoTo ? "secondary" : "primary"}
        noticeOnly={!view.hasPasskey}
      />
      <OfferCode journey={journey} look="primary" />
      <AnotherWay journey={journey} />
    </>
  );
  return { heading: text.passkey.proveHeading, intro: text.passkey.proveIntro, controls };
}

function stepOf(journey: Journey): Step {
  if (journey.view.mayEnrol) return createStep(journey);
  return journey.view.codeSentTo ? codeStep(journey, journey.view.codeSentTo) : proofStep(journey);
}

export function RegisterSteps(props: OpenProps): ReactNode {
  return openStep(props, stepOf);
}
