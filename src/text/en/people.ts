export const people = {
  newPasskey: {
    subject: "A passkey was added for your meter ending {meter}",
    heading: "A passkey was added",
    withCompany: "A passkey was created for your meter ending {meter}, during a check that {company} asked for.",
    inAccount: "A passkey was created for your meter ending {meter}, in your Consent ID account.",
    wasYou: "If this was you, there is nothing more to do.",
    notYou: "If it was not, sign in with this email address and remove the passkey: {url}",
  },
  emailChanged: {
    subject: "{company} changed the email address for your meter ending {meter}",
    heading: "Your email address was changed",
    changed:
      "{company} has changed the email address on its record for your meter ending {meter}. Links and codes for that record now go to the new address.",
    removed:
      "{company} has removed this email address from its record for your meter ending {meter}. Links and codes for that record will no longer come here.",
    wasYou: "If you asked for this, there is nothing more to do.",
    notYou: "If you did not, contact {company} now, using details that you already have for them.",
  },
};
