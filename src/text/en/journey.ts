export const journey = {
  duration: { minute: "1 minute", minutes: "{count} minutes", hours: "{count} hours" },
  request: {
    company: "Who is asking",
    meter: "Your meter",
    meterEnding: "Ending {meter}",
    timeLeft: "You have about {duration} to finish. If time runs out, you can start again.",
    shared: "{company} learns that it was you. We do not give them your address or your full email address.",
  },
  /** `agreeing` takes the place of `intro` when the request has terms. */
  steps: {
    landing: {
      heading: "Is this you?",
      intro: "{company} wants to check that you live at the home with this meter.",
      agreeing: "They want your consent to use your smart meter data.",
    },
    assert: {
      heading: "Confirm it's you",
      intro:
        "{company} wants to check that you live at the home with this meter. Your device will ask for your fingerprint, face or screen lock.",
      agreeing: "They want your consent to use your smart meter data.",
    },
    prove: {
      heading: "First, show that it's you",
      intro: "{company} has invited you to create a passkey. Before you do, we need to check that this is your meter.",
      agreeing:
        "They want your consent to use your smart meter data. To agree, show that it's you, then create a passkey.",
    },
    code: {
      heading: "Enter the code from your email",
      intro: "The code lets {company} be sure that it's you.",
      agreeing: "{company} wants your consent to use your smart meter data.",
    },
    create: {
      heading: "Create your passkey",
      intro:
        "Your device will ask for your fingerprint, face or screen lock. These stay on your device. Then {company} can see that it was you.",
      agreeing: "Your device will ask for your fingerprint, face or screen lock. These stay on your device.",
    },
    keep: {
      heading: "You already have a passkey",
      intro:
        "Use it to finish, and {company} can see that it was you. Create another only if yours is on a different device.",
      agreeing: "Use it to finish. Create another only if yours is on a different device.",
    },
  },
  link: {
    heading: "Is this you?",
    intro:
      "{company} wants to check that you live at the home with this meter. Only confirm if you are dealing with them now.",
    number: "Number",
    numberHint: "The two digits that {company} showed you or read to you.",
    confirm: "Confirm it's me",
    confirmAndCreate: "Confirm and create a passkey",
    passkeyHint: "With a passkey, next time you can use your fingerprint, face or screen lock instead of an email.",
    decline: "This wasn't me",
  },
  passkey: {
    userName: "Meter ending {meter}",
    assertHeading: "Confirm it's you",
    assertIntro:
      "{company} wants to check that you live at the home with this meter. Your device will ask for your fingerprint, face or screen lock.",
    proveHeading: "First, show that it's you",
    proveIntro:
      "{company} has invited you to create a passkey. Before you do, we need to check that this is your meter.",
    createHeading: "Create your passkey",
    createIntro:
      "Your device will ask for your fingerprint, face or screen lock. These stay on your device. Then we will tell {company} that it was you.",
    use: "Use passkey",
    create: "Create passkey",
    anotherWay: "Use another way",
    unsupported: "This browser cannot use passkeys. Open this page in your usual browser, or choose another way below.",
    needsScript:
      "Passkeys need JavaScript, which is turned off in this browser. Turn it on, or choose another way below.",
  },
  code: {
    send: "Email me a code",
    willGoTo: "We can email a code to {email}.",
    heading: "Enter the code from your email",
    sentTo: "We sent a code to {email}, so that {company} can be sure it's you.",
    label: "Code",
    hint: "It has 6 digits.",
    submit: "Continue",
    again: "No email? Look in your junk folder, or ask for a new code.",
  },
  endings: {
    confirmed: {
      heading: "You have confirmed it's you",
      body: "We have told {company}. There is nothing more to do here.",
    },
    spent: {
      heading: "This link has already been used",
      body: "It works only once. If you used it, there is nothing more to do. If you did not, or you need a new one, contact {company}.",
    },
    "timed-out": {
      heading: "This link has expired",
      body: "Time ran out, and nothing was confirmed. Go back to {company} and start again to get a new link.",
    },
    declined: {
      heading: "You told us this wasn't you",
      body: "Nothing was confirmed, and we have told {company}. If you chose this by mistake, ask them for a new link.",
    },
    cancelled: {
      heading: "This request was cancelled",
      body: "Nothing was confirmed. Go back to {company} to start again or try another way.",
    },
    "too-many-attempts": {
      heading: "Too many wrong tries",
      body: "To keep you safe, we have ended this request. Nothing was confirmed. Go back to {company} and start again.",
    },
    "record-ended": {
      heading: "This link no longer works",
      body: "The details held for this meter have changed. Nothing was confirmed. Contact {company} to start again.",
    },
    undeliverable: {
      heading: "This link no longer works",
      body: "We could not deliver your email. Contact {company} to check your address.",
    },
    unavailable: {
      heading: "We cannot confirm this request",
      body: "{company} cannot use this service at the moment. Nothing was confirmed. Contact them to find out what to do next.",
    },
  },
  back: {
    continueTo: "Continue to {company}",
    goTo: "Go to {company}",
    account: "See who has access to your meter data",
  },
};
