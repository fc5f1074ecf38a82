export const journey = {
  site: {
    name: "Consent ID",
    skip: "Skip to main content",
    footerLinks: "About this service",
    home: "About us",
    account: "Your account",
    privacy: "Privacy",
    accessibility: "Accessibility",
    runBy: "Run by {operator}.",
    contact: "Contact us",
    problemHeading: "There is a problem",
    errorPrefix: "Error:",
  },
  duration: { minute: "1 minute", minutes: "{count} minutes", hours: "{count} hours" },
  request: {
    company: "Who is asking",
    meter: "Your meter",
    meterEnding: "Ending {meter}",
    timeLeft: "You have about {duration} to finish. If time runs out, you can start again.",
    shared: "{company} learns that it was you. We do not give them your address or your full email address.",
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
  failures: {
    unknown: {
      heading: "We do not recognise this link",
      body: "It may be old, or part of it may be missing. Open it again from the email, or ask the company you are dealing with for a new link.",
    },
    notFound: {
      heading: "Page not found",
      body: "Check the web address. If it came from an email, open the link again, or ask for a new one.",
    },
    unavailable: {
      heading: "Sorry, the service is unavailable",
      body: "Please try again in a few minutes. If your link has expired by then, ask the company for a new one.",
    },
    refused: {
      heading: "We could not accept that",
      body: "It did not come from one of our pages, so nothing was changed. Open your link again and use the buttons there.",
    },
  },
  problems: {
    "number-format": "Enter the number, which has 2 digits.",
    "wrong-number": "That number is not right. Check it with the company. You have one more try.",
    "code-format": "Enter the code from the email. It has 6 digits.",
    "wrong-code": "That code is not right. Check the newest email from us and try again.",
    "code-expired": "That code has expired. Enter your email address to get a new one.",
    "code-undelivered":
      "We could not deliver the email. Choose another way, and ask the company to check your address.",
    "too-many-codes": "Too many wrong codes. Enter your email address to get a new one.",
    "codes-paused":
      "There have been too many wrong codes, so codes for this address are paused for up to a day. You can still use a passkey or an emailed link.",
    "too-many-emails":
      "We have sent too many emails to this address. Use the newest code you have, or wait 15 minutes and try again.",
    "email-format": "Enter an email address, like name@example.com.",
    "name-format": "Enter a name of up to 60 characters.",
    "needs-cookies": "This step needs cookies. Allow them for this site, then reload the page.",
    "needs-proof": "We need to check that it's you first. Reload this page to start again.",
    "no-passkey": "There is no passkey for this meter any more. Choose another way.",
    "passkey-refused":
      "We could not accept that passkey. It may have been removed, or be for another meter. Try again, or choose another way.",
    "passkey-not-saved": "We could not save that passkey. Try again, or carry on without one.",
    "passkey-dismissed":
      "The passkey step was cancelled or ran out of time. Nothing has changed, so you can try again.",
    "passkey-exists": "This device already has a passkey for this meter, so you do not need another.",
    "passkey-failed":
      "Your device could not complete the passkey step. Check that it has a screen lock and try again, or choose another way.",
    offline: "We could not reach the service. Check your connection and try again.",
    "signed-out": "You have been signed out. Sign in again to carry on.",
    "sign-in-failed": "We could not sign you in. Check that cookies are allowed, and try again.",
    gone: "That is no longer in your account, or can no longer be changed.",
  },
};
