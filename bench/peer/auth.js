// A minimal better-auth app, set up to be quick: its own SQL adapter with joins, no rate limit, no log, and a reply
// that does not wait for the mail. It sends the letter that it is given, through the same pool as ours.
import { betterAuth } from "better-auth";
import { magicLink } from "better-auth/plugins/magic-link";
import { createTransport } from "nodemailer";
import pg from "pg";

function shared() {
  globalThis.peer ??= {
    pool: new pg.Pool({ connectionString: process.env.DATABASE_URL, max: Number(process.env.DATABASE_POOL_SIZE) }),
    transport: createTransport(JSON.parse(process.env.SMTP_OPTIONS)),
    letter: JSON.parse(process.env.LETTER),
  };
  return globalThis.peer;
}

function sendMagicLink({ email, url }) {
  const { transport, letter } = shared();
  const [text, html] = [letter.text.replace("LINK", url), letter.html?.replace("LINK", url)];
  transport
    .sendMail({ from: process.env.MAIL_FROM, to: email, subject: letter.subject, text, html })
    .catch(console.error);
}

export function optionsFor(basePath, cookieCache) {
  return {
    basePath,
    baseURL: process.env.PUBLIC_ORIGIN,
    secret: process.env.ADMIN_TOKEN,
    database: shared().pool,
    session: { cookieCache: { enabled: cookieCache, maxAge: 86_400 } },
    rateLimit: { enabled: false },
    logger: { disabled: true },
    telemetry: { enabled: false },
    advanced: { database: { joins: true }, ipAddress: { disableIpTracking: true } },
    plugins: [magicLink({ sendMagicLink })],
  };
}

/** Made at the first request, because settings do not exist at build time. */
export function handlerFor(basePath, cookieCache) {
  let auth;
  return (request) => {
    auth ??= betterAuth(optionsFor(basePath, cookieCache));
    return auth.handler(request);
  };
}
