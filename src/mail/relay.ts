import { createTransport } from "nodemailer";
import { parseConnectionUrl } from "nodemailer/lib/shared";
import type { SMTPPoolOptions } from "nodemailer/lib/smtp-pool";
import { isLoopbackHost } from "../platform/addresses.ts";
import type { Settings } from "../platform/settings.ts";
import { composeMessage } from "./message.ts";
import type { Mail } from "./queue.ts";

export type Relay = { send(id: string, mail: Mail): Promise<void>; close(): void };

export function relayOptions(smtpUrl: string): SMTPPoolOptions & { pool: true } {
  const given = parseConnectionUrl(smtpUrl) as SMTPPoolOptions;
  const loopback = isLoopbackHost(given.host ?? "");
  return {
    maxConnections: 10,
    maxMessages: 1000,
    requireTLS: !loopback,
    // A local relay's certificate is rarely for "localhost", and the mail does not leave the machine.
    ignoreTLS: loopback && !given.requireTLS,
    ...given,
    pool: true,
    // The defaults wait for minutes and retry unseen. The outbox does the retrying, and these fit inside its lease.
    dnsTimeout: 5000,
    connectionTimeout: 10_000,
    greetingTimeout: 10_000,
    socketTimeout: 20_000,
    maxRequeues: 0,
    // Either would write addresses and links to the log.
    logger: false,
    debug: false,
  };
}

export function openRelay(settings: Settings): Relay {
  const transport = createTransport(relayOptions(settings.smtpUrl));
  return {
    async send(id, mail) {
      const envelope = { from: settings.mailFrom.address, to: [{ name: "", address: mail.to }] };
      // The message has its own id. Without one here, nodemailer would make up another.
      await transport.sendMail({ envelope, messageId: id, raw: composeMessage(id, mail, settings) });
    },
    close: () => transport.close(),
  };
}

/** True only for a 5xx to the recipient or the message. A refused sender or login is the operator's to fix, so it is retried. */
export function isUndeliverable(error: unknown): boolean {
  const { responseCode = 0, command } = error as { responseCode?: number; command?: string };
  return responseCode >= 500 && (command === "RCPT TO" || command === "DATA");
}
