/** Escapes each value, so that one taken from a visitor's URL cannot name another route. */
export function path(parts: TemplateStringsArray, ...values: string[]): string {
  if (values.some((value) => !value || /^\.+$/.test(value)))
    throw new TypeError(`An id is missing from ${parts.join("…")}`);
  return String.raw({ raw: parts }, ...values.map(encodeURIComponent));
}

export function query(values: object = {}): string {
  const pairs = Object.entries(values).filter(([, value]) => value !== undefined);
  return pairs.length > 0 ? `?${new URLSearchParams(pairs)}` : "";
}

/** `base` may end in a slash, or in /v1. */
export function urlOf(base: string, route: string): string {
  return base.replace(/(\/v1)?\/*$/, "") + route;
}
