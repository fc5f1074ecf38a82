// Every step of every journey: what it shows, its buttons in order, and where each leads. A method's file says which
// step a request is at. A submit is run only if its step offers that button, and then goes where this table says.
import type { Catalogue } from "../../text/index.ts";
import type { Factor, Reason } from "../states.ts";

/** What is stored of a pending request, as this browser finds it. No step is stored. */
export type Progress = {
  /** The proof that lets this browser register a passkey. */
  provedBy: Factor | undefined;
  awaitsCode: boolean;
  hasEmail: boolean;
  hasPasskey: boolean;
  emailFallback: boolean;
  asksConsent: boolean;
  /** False only for a request with no meter, whose customer is current at none. */
  hasHome: boolean;
};

const formButtons = ["confirm", "keep", "send-code", "resend-code", "check-code", "refuse", "leave"] as const;

/** The last two run a ceremony, so they need JavaScript and WebAuthn. */
export type ButtonName = (typeof formButtons)[number] | "use-passkey" | "create-passkey";

export type StepName = "landing" | "assert" | "assert-code" | "prove" | "prove-code" | "create" | "keep";

/** `unavailable` is a suspended company's request, which is still pending. */
export type Ending = "confirmed" | Reason | "unavailable";

export type Button = { name: ButtonName; leadsTo: StepName | Ending; when?(progress: Progress): boolean };

export type Step = {
  shows: keyof Catalogue["steps"];
  /** Only a passkey can finish from here, so a browser without them is offered nothing but the ways out. */
  needsPasskeys?: true;
  /** A proof is kept for the browser that gave it, so one without cookies is stopped on the way here. */
  needsCookie?: true;
  buttons: Button[];
};

const hasPasskey = (progress: Progress): boolean => progress.hasPasskey;
const hasHome = (progress: Progress): boolean => progress.hasHome;
const refuse: Button = { name: "refuse", leadsTo: "refused", when: ({ asksConsent }) => asksConsent };
const cancel: Button = { name: "leave", leadsTo: "cancelled" };

export const steps: Record<StepName, Step> = {
  landing: {
    shows: "landing",
    buttons: [
      { name: "confirm", leadsTo: "confirmed", when: hasHome },
      refuse,
      { name: "create-passkey", leadsTo: "confirmed", when: hasHome },
      { name: "leave", leadsTo: "declined" },
    ],
  },
  assert: {
    shows: "assert",
    buttons: [
      { name: "use-passkey", leadsTo: "confirmed" },
      { name: "send-code", leadsTo: "assert-code", when: ({ emailFallback, hasEmail }) => emailFallback && hasEmail },
      refuse,
      cancel,
    ],
  },
  "assert-code": {
    shows: "code",
    buttons: [
      { name: "check-code", leadsTo: "confirmed" },
      { name: "resend-code", leadsTo: "assert-code" },
      { name: "use-passkey", leadsTo: "confirmed", when: hasPasskey },
      refuse,
      cancel,
    ],
  },
  prove: {
    shows: "prove",
    needsPasskeys: true,
    buttons: [
      { name: "use-passkey", leadsTo: "keep", when: hasPasskey },
      { name: "send-code", leadsTo: "prove-code", when: ({ hasEmail }) => hasEmail },
      refuse,
      cancel,
    ],
  },
  "prove-code": {
    shows: "code",
    needsPasskeys: true,
    needsCookie: true,
    buttons: [
      { name: "check-code", leadsTo: "create" },
      { name: "resend-code", leadsTo: "prove-code" },
      { name: "use-passkey", leadsTo: "keep", when: hasPasskey },
      refuse,
      cancel,
    ],
  },
  create: {
    shows: "create",
    needsPasskeys: true,
    needsCookie: true,
    buttons: [{ name: "create-passkey", leadsTo: "confirmed" }, refuse, cancel],
  },
  keep: {
    shows: "keep",
    needsCookie: true,
    buttons: [{ name: "keep", leadsTo: "confirmed" }, { name: "create-passkey", leadsTo: "confirmed" }, refuse, cancel],
  },
};

export function isStep(place: string): place is StepName {
  return Object.hasOwn(steps, place);
}

export function isFormButton(name: string | undefined): name is (typeof formButtons)[number] {
  return formButtons.some((button) => button === name);
}

export function buttonsAt(step: StepName, progress: Progress): Button[] {
  return steps[step].buttons.filter(({ when }) => when?.(progress) ?? true);
}

/** "Create passkey" turns into "Use passkey" on a device that turns out to hold one, and leads to the same place. */
export function findButton(step: StepName, progress: Progress, name: ButtonName): Button | undefined {
  const buttons = buttonsAt(step, progress);
  const named = (sought: ButtonName): Button | undefined => buttons.find((button) => button.name === sought);
  return named(name) ?? (name === "use-passkey" ? named("create-passkey") : undefined);
}
