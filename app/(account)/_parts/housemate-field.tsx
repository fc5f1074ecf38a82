import type { ReactNode } from "react";
import { faultIn } from "@/app/_components/banners.tsx";
import { Field } from "@/app/_components/forms.tsx";
import { takeTyped } from "@/app/_lib/cookies.ts";
import { catalogues, type Language, type Problem } from "@/src/text/index.ts";

export function HousemateField({ language, problem }: { language: Language; problem?: Problem }): ReactNode {
  const { label, hint } = catalogues[language].occupancy.housemate;
  const typed = takeTyped();
  return (
    <Field
      name="email"
      label={label}
      hint={hint}
      fault={faultIn("email", language, problem)}
      defaultValue={problem && typed}
      inputMode="email"
      autoComplete="off"
      autoCapitalize="none"
    />
  );
}
