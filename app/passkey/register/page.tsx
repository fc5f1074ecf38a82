import type { ReactNode } from "react";
import { journeyPage } from "../../_components/journey-page.tsx";
import type { PageProps } from "../../_lib/visit.ts";
import { RegisterSteps } from "./steps.tsx";

export default function RegisterPage(props: PageProps): Promise<ReactNode> {
  return journeyPage("passkey-register", props, RegisterSteps);
}
