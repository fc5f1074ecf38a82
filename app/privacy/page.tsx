import type { ReactNode } from "react";
import { aboutPage } from "../_components/about-page.tsx";

export default function PrivacyPage(): Promise<ReactNode> {
  return aboutPage("privacy");
}
