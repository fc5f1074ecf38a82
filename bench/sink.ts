import { once } from "node:events";
import { type AddressInfo, createServer, type Socket } from "node:net";

export type Sink = { port: number; linkFor(address: string): Promise<string>; stop(): void };

const PATIENCE_MS = 20_000;

/** An SMTP server that does as little as it can, since it shares the processor with what is being measured. */
export async function startSink(): Promise<Sink> {
  const waiting = new Map<string, (link: string) => void>();

  function serve(socket: Socket): void {
    let [buffer, recipient, inData] = ["", "", false];
    const step = (): string | undefined => {
      const ending = inData ? "\r\n.\r\n" : "\r\n";
      const end = buffer.indexOf(ending);
      if (end < 0) return undefined;
      const piece = buffer.slice(0, end);
      buffer = buffer.slice(end + ending.length);
      if (inData) {
        const text = piece.replaceAll("=\r\n", "").replaceAll("=3D", "=");
        waiting.get(recipient)?.(/http:\/\/[^/\s]+(\/\S+token=\S+)/.exec(text)?.[1] ?? "");
      } else if (piece.startsWith("RCPT")) recipient = piece.slice(piece.indexOf("<") + 1, piece.indexOf(">"));
      inData = !inData && piece === "DATA";
      if (inData) return "354 Go on\r\n";
      return piece.startsWith("EHLO") ? "250-sink\r\n250-8BITMIME\r\n250 PIPELINING\r\n" : "250 OK\r\n";
    };
    socket
      .on("error", () => {})
      .setEncoding("latin1")
      .write("220 sink\r\n");
    socket.on("data", (chunk) => {
      buffer += chunk;
      let replies = "";
      for (let reply = step(); reply; reply = step()) replies += reply;
      if (replies) socket.write(replies);
    });
  }

  const server = createServer({ noDelay: true }, serve);
  await once(server.listen(0, "127.0.0.1"), "listening");
  return {
    port: (server.address() as AddressInfo).port,
    /** Call before asking for the mail. Gives the path of its link, or "" if none comes. */
    linkFor: (address) =>
      new Promise((resolve) => {
        const finish = (link: string): void => {
          clearTimeout(timer);
          waiting.delete(address);
          resolve(link);
        };
        const timer = setTimeout(finish, PATIENCE_MS, "").unref();
        waiting.set(address, finish);
      }),
    stop: () => server.close(),
  };
}
