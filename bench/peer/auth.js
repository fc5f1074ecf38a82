// A minimal better-auth app, set up to be quick: its own SQL adapter with joins, no rate limit, no log, a mail of one
// line through pooled nodemailer, and a reply that does not wait for the mail.
import { betterAuth } from "better-auth";
import { magicLink } from "better-auth/plugins/magic-link";
import { createTransport } from "nodemailer";
import pg from "pg";

export function options() {
  const { env } = process;
  const transport = createTransport(JSON.parse(env.SMTP_OPTIONS));
  function sendMagicLink({ email, url }) {
    const text = env.LANDING ? url.replace("/api/auth/magic-link/verify", env.LANDING) : url;
    transport.sendMail({ from: env.MAIL_FROM, to: email, subject: "Sign in", text }).catch(console.error);
  }
  return {
    baseURL: env.PUBLIC_ORIGIN,
    secret: env.ADMIN_TOKEN,
    database: new pg.Pool({ connectionString: env.DATABASE_URL, max: Number(env.DATABASE_POOL_SIZE) }),
    rateLimit: { enabled: false },
    logger: { disabled: true },
    telemetry: { enabled: false },
    advanced: { database: { joins: true }, ipAddress: { disableIpTracking: true } },
    plugins: [magicLink({ sendMagicLink })],
  };
}

let auth;

export function handler(request) {
  // Made at the first request, because settings do not exist at build time.
  auth ??= betterAuth(options());
  return auth.handler(request);
}
