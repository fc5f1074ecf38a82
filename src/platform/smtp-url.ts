// What SMTP_URL may carry. nodemailer's parser drops what it does not know, so each option is checked here first.

type Rule = { pattern: RegExp; takes: string };

const count: Rule = { pattern: /^[1-9]\d{0,3}$/, takes: "a whole number from 1 to 9999" };
const milliseconds: Rule = { pattern: /^[1-9]\d{0,8}$/, takes: "milliseconds" };
const flag: Rule = { pattern: /^(true|false)$/, takes: "true or false" };
const host: Rule = { pattern: /^(?!\d+$)[\w.:[\]-]+$/, takes: "a host's name or address" };

const rules = new Map<string, Rule>([
  ["name", host],
  ["localAddress", host],
  ["authMethod", { pattern: /^(PLAIN|LOGIN|CRAM-MD5)$/i, takes: "PLAIN, LOGIN or CRAM-MD5" }],
  ["pool", { pattern: /^true$/, takes: "only true" }],
  ["maxConnections", count],
  ["maxMessages", count],
  ["dnsTimeout", milliseconds],
  ["connectionTimeout", milliseconds],
  ["greetingTimeout", milliseconds],
  ["socketTimeout", milliseconds],
  ["idleTimeout", milliseconds],
  ["requireTLS", flag],
  ["ignoreTLS", flag],
  ["tls.rejectUnauthorized", flag],
  ["tls.servername", host],
  ["tls.minVersion", { pattern: /^TLSv1(\.[1-3])?$/, takes: "a version such as TLSv1.3" }],
]);

/** A sentence for each option that would not be used. None repeats a value, which may be a secret. */
export function unusableOptions(smtpUrl: string): string[] {
  const given = new URL(smtpUrl).searchParams;
  return [...new Set(given.keys())].flatMap((name) => {
    const [rule, [value = "", ...more]] = [rules.get(name), given.getAll(name)];
    if (!rule) return [`has the option "${name}", which is not supported. These are: ${[...rules.keys()].join(", ")}.`];
    if (more.length > 0) return [`has the option "${name}" more than once. Give it once.`];
    return rule.pattern.test(value) ? [] : [`has a value for "${name}" that is not valid. It takes ${rule.takes}.`];
  });
}
