export const consent = {
  arrival: {
    andThe: " and the ",
    waiting:
      "You are new at the {meters}, so anyone who was recorded there before has until {date} to answer. Until they have, or that time has passed, any consent that you give there is paused. You need do nothing.",
    disputed:
      "Your consent is paused at the {meters}, because someone who is recorded there has not accepted that you live there. Your account says what happens next.",
  },
  terms: {
    purpose: "What for",
    data: "Which data",
    until: "Until",
    noEnd: "No end date",
    controllers: "Responsible for your data",
    recipients: "Shared with",
    unnamedRecipient: "A recipient that is not named",
    notice: "Full terms",
  },
  dataTypes: {
    "HH-CONSUMPTION": "Energy used each half hour",
    "HH-EXPORT": "Energy exported each half hour",
    "MTH-CONSUMPTION": "Energy used each month",
    "MTH-EXPORT": "Energy exported each month",
    "ANNUAL-CONSUMPTION": "Energy used each year",
    "ANNUAL-EXPORT": "Energy exported each year",
    "TARIFF-IMPORT": "Your tariff",
    "TARIFF-EXPORT": "Your export tariff",
  },
  mail: {
    meter: "Your meter",
    meters: "Your meters",
    version: "Version {version}. Your account has the link.",
    withdraw:
      'You can withdraw your consent at any time. Sign in to your account with this email address, and choose "Withdraw access".',
    button: "Go to your account",
    agreed: {
      subject: "You agreed to share your meter data with {company}",
      heading: "What you agreed to",
      intro: "You gave {company} your consent to read your meter data, on these terms.",
      renewed: "You renewed your consent for {company} to read your meter data, on these terms.",
      leftOut: "Not included",
      leftOutWhy:
        "We could not confirm that you live there, so your consent does not cover this. If you do, tell {company}.",
    },
    recorded: {
      subject: "{company} recorded your consent for your meter ending {meter}",
      heading: "The terms of your consent",
      intro:
        "You confirmed who you are to {company}. It has now told us that you consent to its reading your meter data, on these terms. We did not show them to you, so please check them.",
    },
    otherBasis: {
      subject: "{company} registered access without consent at your meter ending {meter}",
      heading: "A company registered access without consent",
      intro:
        "You withdrew your consent from {company} at your meter ending {meter}. It has now registered access there on a legal basis that does not need consent.",
      next: "This cannot be withdrawn in your account. If you think that it is wrong, contact {company}.",
    },
    widened: {
      subject: "{company} changed its access to your meter ending {meter}",
      heading: "The terms of your consent were changed",
      identified:
        "{company} has changed the terms on which it reads your meter data. You confirmed who you are, but we did not show you these terms.",
      unconfirmed:
        "{company} has changed the terms on which it reads your meter data. It did not ask you through us, so we do not show this consent as confirmed by you.",
      changed: "What changed",
      changes: {
        purpose: "What the data is for",
        "data-types": "It covers more data",
        expiry: "It lasts longer",
        controllers: "Who is responsible for your data",
        recipients: "Who it is shared with",
        basis: "The legal basis",
        notice: "The full terms",
        other: "Other details of the record",
      },
    },
    registeredAgain: {
      subject: "{company} registered access again at your meter ending {meter}",
      heading: "A company registered access again",
      intro:
        "You withdrew your consent from {company} at this meter. It now says that it has your consent again, on these terms. You have not confirmed that with us.",
      unnamed:
        "You withdrew your consent from {company} at your meter ending {meter}. It now says that it has consent there again, from someone whose email address it has not given us.",
      unnamedNext:
        "Nobody has confirmed that with us, so it fails our check. It is not in your name, so your account does not show it. If nobody at your home agreed to it, contact {company}.",
    },
  },
};
