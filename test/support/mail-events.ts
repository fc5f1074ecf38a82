// Sample bounces and complaints, in each format.
import { randomBytes } from "node:crypto";

export const MAIL_EVENTS_TOKEN = randomBytes(24).toString("hex");

function report(type: string, fields: string, messageId: string, returned: string) {
  return `From: MAILER-DAEMON@relay.example
Subject: A report
MIME-Version: 1.0
Content-Type: multipart/report; report-type=${type}; boundary="part"

--part
Content-Type: text/plain

About a mail of yours.
--part
Content-Type: message/${type}

${fields}

--part
Content-Type: ${returned}

Subject: Please confirm
Message-ID:
 ${messageId}

--part--
`.replaceAll("\n", "\r\n");
}

export function bounceOf(
  { to, messageId },
  { action = "failed", status = "5.1.1", returned = "text/rfc822-headers", diagnostic = "" } = {},
) {
  const fields = `Reporting-MTA: dns; relay.example\n\nFinal-Recipient: rfc822; ${to}\nAction: ${action}\nStatus: ${status}`;
  const answer = diagnostic && `\nDiagnostic-Code: smtp; ${diagnostic}`;
  return report("delivery-status", fields + answer, messageId, returned);
}

export function complaintOf({ to = "", messageId }, type = "abuse") {
  const fields = `Feedback-Type: ${type}\nUser-Agent: Sample/1\nVersion: 1${to && `\nOriginal-Rcpt-To: <${to}>`}`;
  return report("feedback-report", fields, messageId, "message/rfc822");
}

export function sesBounceOf({ to, sesId }, bounceType = "Permanent") {
  const bouncedRecipients = [{ emailAddress: to, status: "5.1.1" }];
  return { notificationType: "Bounce", bounce: { bounceType, bouncedRecipients }, mail: { messageId: sesId } };
}

export function sesComplaintOf({ to, sesId }) {
  const complaint = { complainedRecipients: [{ emailAddress: to }] };
  return { eventType: "Complaint", complaint, mail: { messageId: sesId } };
}

export const throughSns = (message: object) =>
  JSON.stringify({ Type: "Notification", Message: JSON.stringify(message) });
