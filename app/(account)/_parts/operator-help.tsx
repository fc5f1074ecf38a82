import type { ReactNode } from "react";
import { site } from "@/app/_lib/service.ts";
import { catalogues, fill, type Language } from "@/src/text/index.ts";

/** Every page about who lives at a meter ends with this. */
export function OperatorHelp({ language }: { language: Language }): ReactNode {
  const { help, contact, noContact } = catalogues[language].occupancy;
  const { operator, contactUrl } = site();
  return (
    <p className="note divided">
      {fill(help, { operator })}{" "}
      {contactUrl ? <a href={contactUrl}>{fill(contact, { operator })}</a> : fill(noContact, { operator })}
    </p>
  );
}
