import { timestamp } from "../platform/clock.ts";

export type HomeProofView = { method: "letter"; "proved-at": string } | null;

/** `home-proof`, as a status, a receipt and the check give it. */
export function homeProofView(provedAt: string | undefined): HomeProofView {
  return provedAt ? { method: "letter", "proved-at": timestamp(new Date(provedAt)) } : null;
}
