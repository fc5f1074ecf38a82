export const mail = {
  withReference: "{subject} (ref {reference})",
  footer:
    "Sent by Consent ID, run by {operator}. Our links always go to {host}. We never ask for a password or bank details.",
  link: {
    subject: "{company} asks you to confirm it's you, meter ending {meter}",
    heading: "Confirm it's you",
    asking: "{company} wants to check that you live at the home with the meter ending {meter}.",
    number: "You will need the two-digit number that {company} gives you.",
    button: "Continue to confirm",
    lasts: "The link works once, for {duration}. Do not forward this email.",
    notYou:
      'Not expecting this? Ignore it, or open the link and choose "This wasn\'t me". Opening the link confirms nothing.',
  },
  code: {
    subject: "Your code for {company}, meter ending {meter}",
    heading: "Your code",
    asking:
      "{company} wants to check that you live at the home with the meter ending {meter}. Enter this code on the page where you asked for it.",
    lasts: "The code works once, for up to 15 minutes.",
    neverShare: "Never tell it to anyone, even if they say they are from your energy company.",
    notYou: "If you did not ask for a code, ignore this email.",
  },
  signIn: {
    subject: "Your code to sign in to Consent ID",
    heading: "Your code to sign in",
    asking: "Enter this code to see who has access to your meter data.",
  },
};
