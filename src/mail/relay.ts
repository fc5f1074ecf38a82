import { hostname } from "node:os";
import MailComposer from "nodemailer/lib/mail-composer";
import { parseConnectionUrl } from "nodemailer/lib/shared";
import { isEmail, isLoopbackHost, type Sql, sql } from "../platform/index.ts";
import type { Settings } from "../platform/settings.ts";
import { Connections, type RelayOptions } from "./connections.ts";
import { inOnePiece } from "./in-one-piece.ts";
import { messageFor } from "./message.ts";
import { isCampaignSql, type StoredMail } from "./queue.ts";
import { UnsendableAddress } from "./refusals.ts";
import { type Paced, type RelayName, SLACK_SECONDS } from "./relay-state.ts";

export type Relay = Paced & {
  connections: number;
  /** Which queues are its own, if not all. */
  carries?: Sql;
  /** Gives the relay's answer. */
  send(id: string, mail: StoredMail, isCampaign: boolean): Promise<string>;
  close(): void;
};

/** Relays refuse a greeting that is no full domain name, and a container's own name has no dot. */
export function greetingName(publicOrigin: string, machine: string = hostname()): string {
  return machine.includes(".") ? machine : new URL(publicOrigin).hostname;
}

/** The URL's options have been checked at start. */
export function relayOptions(smtpUrl: string): RelayOptions {
  const given = parseConnectionUrl(smtpUrl) as Partial<RelayOptions>;
  const loopback = isLoopbackHost(given.host ?? "");
  // Some relays keep every caller waiting, to put off those who will not.
  const { connectionTimeout = 10_000, greetingTimeout = 30_000 } = given;
  return {
    maxConnections: 10,
    maxMessages: 1000,
    requireTLS: !loopback,
    // A local relay's certificate is rarely for "localhost", and the mail does not leave the machine.
    ignoreTLS: loopback && !given.requireTLS,
    dnsTimeout: 5000,
    // A relay may be slow to answer the final dot, and giving up then sends a second copy. This wait and the longest
    // pause before a retry still fit in the two minutes within which mail leaves once a relay is back.
    socketTimeout: 90_000,
    idleTimeout: 20_000,
    ...given,
    greetingTimeout,
    // nodemailer counts the greeting as part of connecting.
    connectionTimeout: connectionTimeout + greetingTimeout,
  };
}

/** A little more than the limit asks, so that no one second goes over it when some mail starts late. */
function gapFor(perSecond: number | undefined): number {
  return perSecond ? 1 / perSecond + (2 * SLACK_SECONDS) / Math.max(1, perSecond) : 0;
}

function openRelay(settings: Settings, name: RelayName, url: string, carries?: Sql): Relay {
  const options = { name: greetingName(settings.publicOrigin), ...relayOptions(url) };
  const connections = new Connections(options);
  const forCampaigns = { ...settings, mailFrom: settings.campaignMailFrom ?? settings.mailFrom };
  return {
    name,
    carries,
    gap: gapFor(settings.mailsPerSecond),
    connections: options.maxConnections,
    async send(id, mail, isCampaign) {
      // Stored before such addresses were refused. It would be rewritten on its way, and might reach someone else.
      if (!isEmail(mail.to)) throw new UnsendableAddress("The address is not one that SMTP can carry");
      const message = new MailComposer(messageFor(id, mail, isCampaign ? forCampaigns : settings)).compile();
      // A domain can always be spelt in ASCII. What comes before it cannot.
      return connections.send(message.getEnvelope(), inOnePiece(message), /[^ -~].*@/.test(mail.to));
    },
    close: () => connections.close(),
  };
}

export function openRelays(settings: Settings): Relay[] {
  const { smtpUrl, campaignSmtpUrl } = settings;
  if (!campaignSmtpUrl) return [openRelay(settings, "main", smtpUrl)];
  return [
    openRelay(settings, "main", smtpUrl, sql`NOT ${isCampaignSql}`),
    openRelay(settings, "campaign", campaignSmtpUrl, isCampaignSql),
  ];
}
