import type { MeterName } from "@/src/account/meter-names.ts";
import type { PasskeyItem } from "@/src/account/passkeys.ts";
import type { Address } from "@/src/identity/personal.ts";
import type { NoticeView } from "@/src/occupancy/views.ts";
import { catalogues, fill, type Language } from "@/src/text/index.ts";

export function meterTitle(language: Language, { fuel, lastFour }: MeterName): string {
  return fill(catalogues[language].people.meterName[fuel], { meter: lastFour });
}

export function addressLine({ addressLine1, addressLine2, townCity, postcode }: Partial<Address>): string {
  return [addressLine1, addressLine2, townCity, postcode].filter(Boolean).join(", ");
}

/** By its address, or else by its meter. */
export function homeTitle(
  language: Language,
  { address, meter }: { address: Address | null; meter: MeterName | null },
): string {
  return address ? addressLine(address) : meter ? meterTitle(language, meter) : "";
}

export function passkeyName(language: Language, { name, provider, nth }: PasskeyItem): string {
  const called = name ?? provider ?? catalogues[language].account.passkeys.unnamed;
  return nth ? `${called} (${nth})` : called;
}

type Operator = { operator: string; contactUrl?: string };

/** Nobody is asked to contact an operator who has given no way to. */
export function withProofAdvice(language: Language, words: string, { operator, contactUrl }: Operator): string[] {
  return [fill(words, { operator }), ...(contactUrl ? [catalogues[language].occupancy.mayNeedProof] : [])];
}

/** What a notice's page says when it takes no answer. */
export function noticeEnding(
  language: Language,
  notice: NoticeView | undefined,
  site: Operator,
): { heading: string; intro: string[] } {
  const { endings, housemate, outcomes } = catalogues[language].occupancy;
  if (notice?.outcome) {
    const { heading, body } = outcomes[notice.outcome];
    return { heading: fill(heading, site), intro: [outcomes.objectionHere, fill(body, site)] };
  }
  const expired = notice?.kind === "passkey" ? "expired-passkey" : "expired";
  const name = notice ? (notice.answer ?? expired) : "unknown";
  const { heading, body } = endings[name];
  if (name === "nobody-else") return { heading, intro: withProofAdvice(language, body, site) };
  return { heading, intro: name === "housemate" ? [body, housemate.nameBack] : [body] };
}

/** The words for a name in a URL, if it is one of ours. */
export function wordsFor(messages: Record<string, string>, name: string | undefined): string | undefined {
  return name && Object.hasOwn(messages, name) ? messages[name] : undefined;
}
