export const mail = {
  withReference: "{subject} (ref {reference})",
  footer:
    "Sent by Consent ID, run by {operator}. Our links always go to {host}. We never ask for a password or bank details.",
  orCopy: "Or copy this address into your browser:",
  lastToday:
    "This company has made several changes today. We may not email you about any more for up to 24 hours. Your account always shows how things stand: {url}",
  asking: {
    identity: "{company} wants to check that you live at the home with the meter ending {meter}.",
    consent: "{company} is asking for your consent to use data from your meter ending {meter}.",
    consentForHome: "{company} is asking for your consent to use data from the energy meters at your home.",
    consentForSeveral:
      "{company} is asking for your consent to use data from more than one meter, including the one ending {meter}.",
  },
  link: {
    identity: {
      subject: "{company} asks you to confirm it's you, meter ending {meter}",
      heading: "Confirm it's you",
      button: "Continue to confirm",
    },
    consent: {
      subject: "{company} asks for your consent, and to confirm it's you, meter ending {meter}",
      heading: "A request for your consent",
      button: "See the request",
    },
    subjectForHome: "{company} asks for your consent, and to confirm it's you",
    termsNext: "The next page says which data, what for and for how long. You can agree or refuse there.",
    number: "You will need the two-digit number that {company} gives you.",
    lasts: "The link works once, for {duration}. Do not forward this email.",
    lastsUntil: "The link works once, until {date}. Do not forward this email.",
    notYou:
      'Not expecting this? Ignore it, or open the link and choose "This wasn\'t me". Opening the link confirms nothing.',
  },
  code: {
    subject: "Your code for {company}, meter ending {meter}",
    heading: "Your code",
    enter: "Enter this code on the page where you asked for it.",
    enterToAgree: "If you agree to the terms on the page where you asked for this code, enter it there.",
    lasts: "The code works once, for {duration}.",
    neverShare: "Never tell it to anyone, even if they say they are from your energy company.",
    notYou: "If you did not ask for a code, ignore this email.",
  },
};
