"use client";

import type { ReactNode } from "react";
import { type Journey, type OpenProps, openStep, type Step } from "@/app/_components/journey-frame.tsx";
import { AnotherWay, codeStep, JourneyPasskey, OfferCode } from "@/app/_components/passkey-steps.tsx";

function stepOf(journey: Journey): Step {
  const { view, text } = journey;
  if (view.codeSentTo) return codeStep(journey, view.codeSentTo);
  const controls = (
    <>
      <JourneyPasskey journey={journey} ceremony="get" look="primary" />
      <OfferCode journey={journey} look="secondary" />
      <AnotherWay journey={journey} />
    </>
  );
  return { heading: text.passkey.assertHeading, intro: text.passkey.assertIntro, controls };
}

export function AssertSteps(props: OpenProps): ReactNode {
  return openStep(props, stepOf);
}
