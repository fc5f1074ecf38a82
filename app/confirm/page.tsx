import type { ReactNode } from "react";
import { journeyPage } from "../_components/journey-page.tsx";
import type { PageProps } from "../_lib/visit.ts";
import { Landing } from "./landing.tsx";

export default function ConfirmPage(props: PageProps): Promise<ReactNode> {
  return journeyPage("magic-link", props, Landing);
}
