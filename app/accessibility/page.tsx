import type { ReactNode } from "react";
import { aboutPage } from "../_components/about-page.tsx";

export default function AccessibilityPage(): Promise<ReactNode> {
  return aboutPage("accessibility");
}
