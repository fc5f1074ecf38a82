import { Pool } from "undici";

export const CONNECTIONS = 32;

/** One unit of work for one of the connections. It throws unless every reply was correct. */
export type Work = (connection: number) => Promise<unknown>;
export type Turn = { latencies: number[]; ms: number; wrong: number };
export type Reply = { status: number; text: string; location: string; cookie: string };
export type Http = (path: string, headers?: Record<string, string>, body?: string) => Promise<Reply>;

export function httpTo(url: string): Http {
  const pool = new Pool(url, { connections: CONNECTIONS });
  return async (path, headers, body) => {
    const reply = await pool.request({ path, headers, body, method: body === undefined ? "GET" : "POST" });
    const cookie = [reply.headers["set-cookie"] ?? []]
      .flat()
      .map((each) => each.split(";")[0])
      .join("; ");
    return {
      status: reply.statusCode,
      text: await reply.body.text(),
      location: String(reply.headers.location),
      cookie,
    };
  };
}

export function correct(reply: Reply, status: number, holding = ""): Reply {
  if (reply.status === status && (reply.text.includes(holding) || reply.location.includes(holding))) return reply;
  throw new Error(`Wanted ${status} with ${holding}, and got ${reply.status} ${reply.text.slice(0, 200)}`);
}

export function percentile(values: number[], share: number): number {
  return values.toSorted((a, b) => a - b)[Math.floor((values.length - 1) * share)] ?? Number.NaN;
}

export async function takeTurn(work: Work, seconds: number): Promise<Turn> {
  const began = performance.now();
  const latencies: number[] = [];
  let wrong = 0;
  const loop = async (_: unknown, connection: number): Promise<void> => {
    for (let now = began; now < began + seconds * 1000; now = performance.now()) {
      try {
        await work(connection);
        latencies.push(performance.now() - now);
      } catch (error) {
        if (wrong++ === 0) console.error(error);
      }
    }
  };
  await Promise.all(Array.from({ length: CONNECTIONS }, loop));
  return { latencies, wrong, ms: performance.now() - began };
}

/** A random customer. Each connection has its own share of them, so no two wait on the same address. */
export function customerFor(connection: number, customers: number): number {
  return Math.floor(Math.random() * Math.floor(customers / CONNECTIONS)) * CONNECTIONS + connection;
}

export const emailOf = (customer: number): string => `sample.${customer}@example.com`;
