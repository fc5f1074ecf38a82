import { hostname } from "node:os";
import { createTransport } from "nodemailer";
import { parseConnectionUrl } from "nodemailer/lib/shared";
import SMTPConnection from "nodemailer/lib/smtp-connection";
import type { SMTPPoolOptions } from "nodemailer/lib/smtp-pool";
import { isEmail, isLoopbackHost } from "../platform/addresses.ts";
import type { Settings } from "../platform/settings.ts";
import { sendInOnePiece } from "./in-one-piece.ts";
import { messageFor } from "./message.ts";
import type { StoredMail } from "./queue.ts";
import { UnsendableAddress } from "./refusals.ts";

/** `send` gives the relay's answer. */
export type Relay = { connections: number; send(id: string, mail: StoredMail): Promise<string>; close(): void };

type RelayOptions = SMTPPoolOptions & { pool: true; maxConnections: number };

/** Relays refuse a greeting that is no full domain name, and a container's own name has no dot. */
export function greetingName(publicOrigin: string, machine: string = hostname()): string {
  return machine.includes(".") ? machine : new URL(publicOrigin).hostname;
}

export function relayOptions(smtpUrl: string): RelayOptions {
  const given = parseConnectionUrl(smtpUrl) as SMTPPoolOptions;
  const loopback = isLoopbackHost(given.host ?? "");
  return {
    maxMessages: 1000,
    requireTLS: !loopback,
    // A local relay's certificate is rarely for "localhost", and the mail does not leave the machine.
    ignoreTLS: loopback && !given.requireTLS,
    // A relay may be slow to answer the final dot, and giving up then sends a second copy. This wait and the longest
    // pause before a retry still fit in the two minutes within which mail leaves once a relay is back.
    socketTimeout: 90_000,
    ...given,
    pool: true,
    maxConnections: Math.max(1, Number(given.maxConnections) || 10),
    // The defaults wait for minutes and retry unseen. The outbox does the retrying.
    dnsTimeout: 5000,
    connectionTimeout: 10_000,
    greetingTimeout: 10_000,
    idleTimeout: 20_000,
    maxRequeues: 0,
    // Either would write addresses and links to the log.
    logger: false,
    debug: false,
  };
}

/** The pool does not say what its relay offers, and would send such an address regardless. So we ask, on the rare need. */
function offersUtf8(options: RelayOptions): Promise<boolean> {
  return new Promise((resolve, reject) => {
    const connection = new SMTPConnection(options);
    connection.on("error", reject);
    connection.on("end", () => reject(new Error("The relay closed the connection")));
    connection.connect((error) => {
      if (error) return reject(error);
      resolve(/^250[ -]SMTPUTF8\b/im.test(connection.lastServerResponse || ""));
      connection.quit();
    });
  });
}

export function openRelay(settings: Settings): Relay {
  const options = { name: greetingName(settings.publicOrigin), ...relayOptions(settings.smtpUrl) };
  const transport = createTransport(options);
  // A signature is made from the composer's own stream.
  if (!("dkim" in options)) transport.use("stream", sendInOnePiece);
  return {
    connections: options.maxConnections,
    async send(id, mail) {
      // Stored before such addresses were refused. It would be rewritten on its way, and might reach someone else.
      if (!isEmail(mail.to)) throw new UnsendableAddress("The address is not one that SMTP can carry");
      // A domain can always be spelt in ASCII. What comes before it cannot.
      if (/[^ -~].*@/.test(mail.to) && !(await offersUtf8(options)))
        throw new UnsendableAddress("The address needs SMTPUTF8, which the relay does not offer");
      return (await transport.sendMail(messageFor(id, mail, settings))).response ?? "";
    },
    close: () => transport.close(),
  };
}
