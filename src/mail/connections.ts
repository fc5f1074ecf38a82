// Connections to a relay, kept open between mails. nodemailer's own pool either retries unseen, or puts words of its own
// in place of the relay's when a connection that it had used is closed.
import { setTimeout as sleep } from "node:timers/promises";
import SMTPConnection, { type SMTPConnectionOptions, type SMTPEnvelope } from "nodemailer/lib/smtp-connection";
import { type SmtpError, UnsendableAddress } from "./refusals.ts";

export type RelayOptions = SMTPConnectionOptions & {
  auth?: { user: string; pass: string };
  authMethod?: string;
  maxConnections: number;
  maxMessages: number;
  idleTimeout: number;
};

type Line = { smtp: SMTPConnection; offersUtf8: boolean; mails: number; idleTimer?: NodeJS.Timeout };

/** How long others wait to see whether a first connection is let in, before they try for themselves. */
const FIRST_LOGIN_MS = 1000;

/** One exchange. A connection that fails or ends does not always call back. */
function ask<T>(smtp: SMTPConnection, begin: (done: (error?: Error | null, answer?: T) => void) => void): Promise<T> {
  return new Promise((resolve, reject) => {
    // After a 421 the end comes first, and the relay's words just behind it.
    const closed = (): void => queueMicrotask(() => done(new Error("The relay closed the connection")));
    function done(error?: Error | null, answer?: T): void {
      smtp.off("error", done).off("end", closed);
      if (error) reject(error);
      else resolve(answer as T);
    }
    smtp.on("error", done).on("end", closed);
    if (smtp.destroyed) closed();
    else begin(done);
  });
}

/** It opens as many as there are sends at once, so the caller keeps to `maxConnections`. */
export class Connections {
  readonly #options: RelayOptions;
  readonly #all = new Set<SMTPConnection>();
  readonly #idle = new Set<Line>();
  #first: Promise<Line> | undefined;

  constructor(options: RelayOptions) {
    this.#options = options;
  }

  /** Gives the relay's answer. An error has it as `response`, if there was one. */
  async send(envelope: SMTPEnvelope, message: string, needsUtf8: boolean): Promise<string> {
    const line = await this.#take();
    const { smtp } = line;
    if (needsUtf8 && !line.offersUtf8) {
      this.#keep(line);
      throw new UnsendableAddress("The address needs SMTPUTF8, which the relay does not offer");
    }
    line.mails += 1;
    try {
      const { response = "" } = await ask<{ response?: string }>(smtp, (done) => smtp.send(envelope, message, done));
      this.#keep(line);
      return response;
    } catch (error) {
      // After a refusal the connection is still good, and another would mean another login.
      const { responseCode } = error as SmtpError;
      const isGood =
        responseCode && responseCode !== 421 && (await ask(smtp, (done) => smtp.reset(done)).catch(() => false));
      if (isGood) this.#keep(line);
      // Whatever ended this one has probably ended those that are resting.
      else for (const each of [line, ...this.#idle]) each.smtp.close();
      throw error;
    }
  }

  close(): void {
    for (const smtp of this.#all) smtp.close();
  }

  async #take(): Promise<Line> {
    // So that a wrong password is one failed login, however many mails are waiting.
    if (this.#first) await Promise.race([this.#first, sleep(FIRST_LOGIN_MS, undefined, { ref: false })]);
    const line = [...this.#idle].at(-1);
    if (line) {
      this.#wake(line);
      return line;
    }
    if (this.#all.size > 0) return this.#open();
    this.#first = this.#open().finally(() => {
      this.#first = undefined;
    });
    return this.#first;
  }

  async #open(): Promise<Line> {
    const { auth, authMethod: method } = this.#options;
    const smtp = new SMTPConnection(this.#options);
    const line: Line = { smtp, offersUtf8: false, mails: 0 };
    this.#all.add(smtp);
    // An error is heard by whoever is asking, if anyone is, and the end follows it.
    smtp.on("error", () => {});
    smtp.once("end", () => {
      this.#all.delete(smtp);
      this.#wake(line);
    });
    try {
      await ask(smtp, (done) => smtp.connect(done));
      line.offersUtf8 = /^250[ -]SMTPUTF8\b/im.test(smtp.lastServerResponse || "");
      if (auth && smtp.allowsAuth) await ask(smtp, (done) => smtp.login({ ...auth, method }, done));
      return line;
    } catch (error) {
      smtp.close();
      throw error;
    }
  }

  #keep(line: Line): void {
    if (!this.#all.has(line.smtp)) return;
    const quit = (): void => {
      this.#wake(line);
      line.smtp.quit();
    };
    if (line.mails >= this.#options.maxMessages) quit();
    else {
      line.idleTimer = setTimeout(quit, this.#options.idleTimeout).unref();
      this.#idle.add(line);
    }
  }

  #wake(line: Line): void {
    clearTimeout(line.idleTimer);
    this.#idle.delete(line);
  }
}
