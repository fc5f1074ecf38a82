import type { ReactNode } from "react";
import { aboutPage } from "@/app/_components/about-page.tsx";

export default function PrivacyPage(): Promise<ReactNode> {
  return aboutPage("privacy");
}
