import type { ReactNode } from "react";
import { aboutPage } from "@/app/_components/about-page.tsx";

export default function AccessibilityPage(): ReactNode {
  return aboutPage("accessibility");
}
