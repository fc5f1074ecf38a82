import { once } from "node:events";
import { createServer, type ServerResponse } from "node:http";
import type { AddressInfo } from "node:net";
import { buffer } from "node:stream/consumers";
import { until } from "./ports.ts";

/** A loopback server that keeps what is posted to it. */
export async function startReceiver(
  answer: (response: ServerResponse, count: number, path: string) => unknown = (response) => response.end(),
) {
  const received: { path: string; headers: Record<string, string>; body: Buffer }[] = [];
  const server = createServer(async (request, response) => {
    received.push({
      path: request.url ?? "",
      headers: request.headers as Record<string, string>,
      body: await buffer(request),
    });
    answer(response, received.length, request.url ?? "");
  });
  await once(server.listen(0, "127.0.0.1"), "listening");
  const events = () => received.map(({ body }) => JSON.parse(body.toString()));
  return {
    url: `http://127.0.0.1:${(server.address() as AddressInfo).port}`,
    received,
    events,
    event: (type: string) => until(`a ${type} event`, () => events().find((event) => event["event-type"] === type)),
    stop() {
      server.closeAllConnections();
      server.close();
    },
  };
}
