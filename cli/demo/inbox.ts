import { once } from "node:events";
import type { AddressInfo } from "node:net";
import { simpleParser } from "mailparser";
import { SMTPServer, type SMTPServerOptions } from "smtp-server";

export type Message = {
  id: number;
  messageId: string;
  to: string;
  from: string;
  subject: string;
  text: string;
  html: string;
  receivedAt: Date;
};
export type Inbox = { port: number; messages: Message[]; stop(): Promise<void> };

const MOST_KEPT = 10_000;

/** A real SMTP server on loopback that keeps what it is sent. The tests use it too. */
export async function startInbox(port = 0, options: SMTPServerOptions = {}): Promise<Inbox> {
  const messages: Message[] = [];
  let count = 0;
  const server = new SMTPServer({
    disabledCommands: ["AUTH", "STARTTLS"],
    disableReverseLookup: true,
    closeTimeout: 100,
    onData(stream, { envelope }, done) {
      const to = envelope.rcptTo.map(({ address }) => address).join(", ");
      simpleParser(stream).then(({ messageId = "", from, subject = "", text = "", html }) => {
        count += 1;
        messages.push({
          id: count,
          messageId,
          to,
          from: from?.text ?? "",
          subject,
          text,
          html: html || "",
          receivedAt: new Date(),
        });
        if (messages.length > MOST_KEPT) messages.shift();
        done();
      }, done);
    },
    ...options,
  });
  // A client that drops its connection is no reason to stop.
  server.on("error", () => {});
  await once(server.listen(port, "127.0.0.1"), "listening");
  return {
    port: (server.server.address() as AddressInfo).port,
    messages,
    stop: () => new Promise((resolve) => server.close(resolve)),
  };
}
