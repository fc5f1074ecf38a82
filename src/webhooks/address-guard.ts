import { isIP, type LookupFunction } from "node:net";
import ipaddr from "ipaddr.js";
import type { Resolve } from "./lookup.ts";

const GLOBAL_UNICAST_V6 = ipaddr.parseCIDR("2000::/3");

export function isPublicAddress(text: string): boolean {
  if (!ipaddr.isValid(text)) return false;
  // `process` unwraps IPv4-mapped IPv6. The other ways of carrying IPv4 inside IPv6 have ranges of their own.
  const address = ipaddr.process(text);
  return address.range() === "unicast" && (address.kind() === "ipv4" || address.match(GLOBAL_UNICAST_V6));
}

export function isAllowedHost(url: URL, allowedHosts: string[]): boolean {
  return [url.hostname, url.host, bareHost(url)].some((name) => allowedHosts.includes(name));
}

function bareHost(url: URL): string {
  return url.hostname.replace(/^\[|\]$|\.$/g, "");
}

/** Why we will not call this URL, as far as can be told without looking its name up. */
export function faultInCallbackUrl(url: URL, allowedHosts: string[]): string | undefined {
  if (url.username || url.password) return "must not hold a user name or password. Check our signature instead";
  if (isAllowedHost(url, allowedHosts) && /^https?:$/.test(url.protocol)) return undefined;
  if (url.protocol !== "https:") return "must start with https://";
  const host = bareHost(url);
  const isPrivate = isIP(host)
    ? !isPublicAddress(host)
    : !host.includes(".") || /\.(localhost|local|internal)$/.test(host);
  return isPrivate ? "must name a host on the public internet, not a private or local one" : undefined;
}

/** A socket's look-up that refuses answers which fail `accepts`. The socket uses the very addresses that were checked. */
export function guardedLookup(
  resolve: Resolve,
  accepts: (address: string) => boolean = isPublicAddress,
): LookupFunction {
  return (hostname, options, done) =>
    void resolve(hostname).then(
      (addresses) => {
        const [first] = addresses;
        if (!first) done(new Error("The host has no address"), "");
        else if (!addresses.every(({ address }) => accepts(address))) {
          done(new Error("The host resolves to an address that is not public"), "");
        } else if (options.all) done(null, addresses);
        else done(null, first.address, first.family);
      },
      (error: Error) => done(error, ""),
    );
}
