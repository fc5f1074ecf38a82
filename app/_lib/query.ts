export type Query = Record<string, string | undefined>;

export function withQuery(path: string, query: Query): string {
  const pairs = Object.entries(query).filter((pair): pair is [string, string] => pair[1] !== undefined);
  return pairs.length > 0 ? `${path}?${new URLSearchParams(pairs)}` : path;
}

/** The language link. It keeps enough of the query to find a request whose link was spoilt, and echoes nothing long. */
export function samePageIn(lang: string, query: Query): string {
  const kept = Object.entries(query).filter(([name]) => /^[a-z-]{1,20}$/i.test(name));
  return withQuery("", {
    ...Object.fromEntries(kept.slice(0, 8).map(([name, value]) => [name, value?.slice(0, 96)])),
    lang,
  });
}
