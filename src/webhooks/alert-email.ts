import type { Email } from "../mail/email.ts";

/** For a Data User's engineers, so it is in English like the API. */
export function webhookAlertEmail(wid: string, eventId: string, eventType: string, attempts: number): Email {
  return {
    language: "en",
    subject: `Webhook ${wid} did not accept event ${eventId}`,
    heading: "We could not deliver a webhook",
    before: [
      `We tried ${attempts === 1 ? "once" : `${attempts} times`} to deliver the ${eventType} event ${eventId} to ${wid}, and have stopped.`,
    ],
    after: [`GET /v1/webhooks/${wid}/deliveries shows each attempt and why it failed. Later events are still sent.`],
  };
}
