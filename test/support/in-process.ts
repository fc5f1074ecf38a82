import { Readable } from "node:stream";
import { routeFiles } from "../../app/_lib/api-routes.ts";
import * as unknownPath from "../../app/v1/[[...path]]/route.ts";
import * as openApi from "../../app/v1/openapi.json/route.ts";
import type { Context } from "../../src/platform/context.ts";
import { withScope } from "../../src/server/scope.ts";
import { type Service, service } from "../../src/server/service.ts";

// As in Next, a fixed word such as /exists is tried before {ir}: it sorts before the brace.
const matchers = [...routeFiles, ["/v1/openapi.json", openApi] as const]
  .sort(([a], [b]) => (a < b ? -1 : 1))
  .map(([path, file]) => ({
    file,
    names: [...path.matchAll(/\{(.*?)\}/g)].map(([, name]) => name),
    pattern: new RegExp(`^${path.replace(/\{.*?\}/g, "([^/]+)")}$`),
  }));

/** Hands a request to its route file, as Next would. */
export function callRoute(ctx: Context, request: Request): Promise<Response> {
  const { pathname } = new URL(request.url);
  const match = matchers.find(({ pattern }) => pattern.test(pathname));
  const values = match?.pattern.exec(pathname)?.slice(1) ?? [];
  const params = Object.fromEntries(values.map((value, index) => [match?.names[index], decodeURIComponent(value)]));
  const handler = (match?.file ?? unknownPath)[request.method === "HEAD" ? "GET" : request.method];
  const body = request.body ? Readable.fromWeb(request.body, { highWaterMark: 0 }) : Readable.from([]);
  return withScope({ ctx, labels: { route: "" }, body, signal: () => request.signal }, () =>
    handler(request, { params: Promise.resolve(params) }),
  );
}

type Bound<Space> = {
  [Name in keyof Space]: Space[Name] extends (ctx: Context, ...rest: infer Rest) => infer Result
    ? (...rest: Rest) => Result
    : never;
};

const mapValues = (object: object, change) =>
  Object.fromEntries(Object.entries(object).map(([name, value]) => [name, change(value)]));

/** The service, with a fresh `ctx()` as the first argument of every call. */
export function bindService(ctx: () => Context) {
  const bind =
    (operation) =>
    (...rest) =>
      operation(ctx(), ...rest);
  const bound = mapValues(service, (space) => mapValues(space, bind)) as {
    [Name in keyof Service]: Bound<Service[Name]>;
  };
  const download = async (session?: string) => {
    const stream = await bound.account.download(session);
    return stream && new Response(stream).json();
  };
  return { ...bound, account: { ...bound.account, download } };
}
