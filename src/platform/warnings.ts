import type { Settings } from "./settings.ts";

/** What is allowed in these settings, yet probably not meant. A start logs each, and the console shows them. */
export function startUpWarnings({ publicOrigin, operatorContactUrl, proxyVariable }: Settings): string[] {
  const warnings: string[] = [];
  if (!operatorContactUrl && new URL(publicOrigin).hostname !== "localhost")
    warnings.push(
      "OPERATOR_CONTACT_URL is not set, so a customer in a dispute has no way to reach the operator. Set it to an https, mailto or tel URL.",
    );
  if (proxyVariable)
    warnings.push(
      `${proxyVariable} is set, but webhooks use no proxy: they connect directly, so that each address can be checked. Let the service reach their hosts, and unset it.`,
    );
  return warnings;
}
