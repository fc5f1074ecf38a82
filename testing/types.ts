import type { Terms } from "../client/index.ts";

export type TestOptions = {
  /** Where your site takes customers back. A start's return URL must equal one of these. */
  returnUrls?: string[];
  /** Your company's name, as customers see it. */
  displayName?: string;
};

/** Whatever is left out is made up. `moveInDate` is YYYY-MM-DD. */
export type NewCustomer = { mpxn?: string; email?: string; moveInDate?: string };
export type TestCustomer = { mpxn: string; email: string };
export type TestAddress = {
  addressLine1: string;
  addressLine2?: string | null;
  townCity: string;
  county?: string | null;
  postcode: string;
};
export type TestHome = { address: TestAddress; mpxns: string[] };
export type TestMail = { to: string; subject: string; text: string; html: string };

export type Credentials = {
  url: string;
  duid: string;
  secret: string;
  /** For the operator's routes, such as adding a second Data User. */
  adminToken: string;
};

/** What the service's own process does when asked. A press gives the URL to which the browser would be sent. */
export type Actions = {
  /** Records who lives at a meter. The record is another company's. */
  addCustomer(customer?: NewCustomer): Promise<TestCustomer>;
  /** Lists a home in the directory, with nobody recorded there. Unless given, it has its own postcode, and electricity and gas. */
  addHome(home?: Partial<TestHome>): Promise<TestHome>;
  /** Prints the letter that this person has asked for, and gives its code. */
  letterFor(email: string): Promise<string>;
  /** An `access-record` for a start: consent to read half-hourly use, with no expiry. */
  sampleTerms(): Promise<Terms>;
  /** Waits for the next link mailed there: the oldest that nothing has taken yet. */
  linkFor(email: string): Promise<string>;
  /** Waits for the next six-digit code mailed there. */
  codeFor(email: string): Promise<string>;
  /** All the mail that has arrived there so far, oldest first. */
  mailTo(email: string): Promise<TestMail[]>;
  /** Opens a magic link and presses "Confirm it's me", or "Confirm and agree". Throws unless it is then confirmed. */
  confirm(tokenRef: string, options?: { matchCode?: string }): Promise<string>;
  /** Opens a magic link and presses "This wasn't me". */
  decline(tokenRef: string): Promise<string>;
  /** Opens a magic link that has terms, and presses "I do not agree". */
  refuse(tokenRef: string): Promise<string>;
  /** Moves the service's clock on, and does what has become due. Gives its new time, in RFC 3339. */
  advanceClock(seconds: number): Promise<string>;
};

/** The part of Playwright's `Page` that is needed, so that the kit works with any version of it. */
export type BrowserPage = {
  context(): { newCDPSession(page: never): Promise<{ send(method: never, params?: never): Promise<unknown> }> };
};

export type TestService = Credentials &
  Actions & {
    /** Gives a Chromium page a virtual passkey device, which approves every prompt. */
    addAuthenticator(page: BrowserPage): Promise<void>;
    /** Stops the service, and removes its data. */
    stop(): Promise<void>;
  };

// What the two processes say to each other. The first question is always `start`.
export type Question = { id: number; action: keyof Actions | "start"; args: unknown[] };
export type Answer = { id: number; value?: unknown; error?: string };
