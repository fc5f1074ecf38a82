export const journey = {
  duration: { minute: "1 minute", minutes: "{count} minutes", hours: "{count} hours" },
  request: {
    company: "Who is asking",
    meter: "Your meter",
    meters: "Meters",
    onlyYours:
      "Your consent covers only the meters where our records say that you live. We will tell you of any that are left out.",
    noticeOf: "Terms of {name}",
    notice: "Read the full terms",
    finishingAgrees: "Finishing means that you agree to this.",
    finishingAgreesBelow: "Finishing means that you agree to the terms below.",
    renewal: "This is a renewal. Agreeing replaces your earlier consent.",
    earlierUntil: "Your earlier consent has not ended, and lasts until {date}.",
    earlierNoEnd: "Your earlier consent has not ended, and has no end date.",
    canWithdraw: "You can withdraw your consent at any time, in your account with us.",
    timeLeft: "You have about {duration} to finish. If time runs out, you can start again.",
    lastsUntil: "This link works until {date}.",
    shared: "{company} learns that it was you. We do not give them your address or your full email address.",
  },
  /** `agreeing` is for a request with terms. */
  steps: {
    landing: {
      plain: {
        heading: "Is this you?",
        intro: "{company} wants to check that you live at the home with this meter.",
      },
      agreeing: {
        heading: "Do you agree to share your meter data?",
        intro: "{company} is asking for your consent.",
      },
    },
    assert: {
      plain: {
        heading: "Confirm it's you",
        intro:
          "{company} wants to check that you live at the home with this meter. Your device will ask for your fingerprint, face or screen lock.",
      },
      agreeing: {
        heading: "Do you agree to share your meter data?",
        intro: "{company} is asking for your consent. To agree, use your passkey.",
      },
    },
    prove: {
      plain: {
        heading: "First, show that it's you",
        intro:
          "{company} has invited you to create a passkey. Before you do, we need to check that this is your meter.",
      },
      agreeing: {
        heading: "Do you agree to share your meter data?",
        intro: "{company} is asking for your consent. To agree, show that it's you, then create a passkey.",
      },
    },
    code: {
      plain: {
        heading: "Enter the code from your email",
        intro: "The code lets {company} be sure that it's you.",
      },
      agreeing: {
        heading: "Enter the code from your email",
        intro: "{company} is asking for your consent.",
      },
    },
    create: {
      plain: {
        heading: "Create your passkey",
        intro:
          "Your device will ask for your fingerprint, face or screen lock. These stay on your device. Then {company} can see that it was you.",
      },
      agreeing: {
        heading: "Create your passkey",
        intro: "Your device will ask for your fingerprint, face or screen lock. These stay on your device.",
      },
    },
    keep: {
      plain: {
        heading: "You already have a passkey",
        intro:
          "Use it to finish, and {company} can see that it was you. Create another only if yours is on a different device.",
      },
      agreeing: {
        heading: "You already have a passkey",
        intro: "Use it to finish. Create another only if yours is on a different device.",
      },
    },
  },
  homes: {
    yours: "Your home",
    choose: "Which homes is this for?",
    notListed:
      "Is a home or a meter missing? Ask your energy supplier or {company} to record it with this email address.",
    shared:
      "Only if you agree does {company} learn your meter numbers, and how sure we are that you live there. We do not give them your home address.",
    none: {
      heading: "We have no home for this email address",
      intro:
        "{company} is asking for your consent, but our records do not say where you live now. So you cannot agree yet.",
      cure: "Ask your energy supplier or {company} to record your home with this email address, then look again. If your supplier has another email address for you, start again with that one.",
      otherwise: "Without a letter",
      lookAgain: "Look again",
      asked: "What you were asked",
    },
  },
  link: {
    onlyIfNow: "Only confirm if you are dealing with them now.",
    onlyIfYours: "Only confirm if you deal with them.",
    number: "Number",
    numberHint: "The two digits that {company} showed you or read to you.",
    passkeyHint: "With a passkey, next time you can use your fingerprint, face or screen lock instead of an email.",
    declineHint:
      "Never asked for this? The button below ends the request, and tells {company} that it was not you. Nothing is confirmed, and you need do nothing more.",
    declineGoesBack: "It then takes you to their website, which you can close.",
  },
  buttons: {
    confirm: "Confirm it's me",
    confirmAndAgree: "Confirm and agree",
    confirmAndCreate: "Confirm and create a passkey",
    agreeAndCreate: "Agree and create a passkey",
    refuse: "I do not agree",
    decline: "This wasn't me",
    use: "Use passkey",
    create: "Create passkey",
    anotherWay: "Use another way",
  },
  passkey: {
    unsupported: "This browser cannot use passkeys.",
    needsScript: "Passkeys need JavaScript, which is turned off in this browser.",
    loading: "This page is still loading. On a slow connection, that can take a moment.",
    notStarted:
      "Part of this page did not load. Try reloading it. If that does not help, this browser may be too old for passkeys.",
    openElsewhere: "You can open this page in an up-to-date browser with JavaScript on, or choose another way below.",
    noLock:
      "This browser found no screen lock, which a passkey needs. You can set one up first, or use a phone or security key when asked.",
  },
  code: {
    send: "Email me a code",
    willGoTo: "We can email a code to {email}.",
    heading: "Enter the code from your email",
    delivery: {
      sending: "We are sending a code to {email}.",
      held: "The email to {email} is delayed, and has not been sent yet. We are still trying. You can wait here, or choose another way.",
      sent: "We sent a code to {email}.",
      failed:
        "We could not deliver the email to {email}. Choose another way, and ask the company to check your address.",
    },
    checkDelivery: "Check whether it has been sent",
    resent: "A new code is on its way. You can use either one.",
    label: "Code",
    hint: "It has 6 digits.",
    submit: "Continue",
    again: "No email? Look in your junk folder, or ask for a new code.",
  },
  endings: {
    confirmed: {
      heading: "You have confirmed it's you",
      body: "{company} can see that it was you. There is nothing more to do here.",
    },
    used: {
      heading: "You have already confirmed it's you",
      body: "This request was used in this browser on {date}. It works only once, so nothing new has been confirmed.",
    },
    spent: {
      heading: "This request has already been used",
      body: "It was used on {date}, and works only once. If that was you, there is nothing more to do here. If it was not, contact {company}.",
    },
    "timed-out": {
      heading: "This request has expired",
      body: "Time ran out, and nothing was confirmed. Go back to {company} and start again.",
    },
    declined: {
      heading: "You told us this wasn't you",
      body: "Nothing was confirmed, and {company} can see your answer. If you chose this by mistake, ask them for a new link.",
    },
    refused: {
      heading: "You did not agree",
      body: "This request gave no consent, and {company} can see your answer. If you change your mind, ask them to start again.",
    },
    cancelled: {
      heading: "This request was cancelled",
      body: "Nothing was confirmed. Go back to {company} to start again or try another way.",
    },
    superseded: {
      heading: "You have already answered this",
      body: "{company} asked more than once, and you answered one of the other requests. This one is no longer needed.",
    },
    "too-many-attempts": {
      heading: "Too many wrong tries",
      body: "To keep you safe, we have ended this request. Nothing was confirmed. Go back to {company} and start again.",
    },
    "record-ended": {
      heading: "This request no longer works",
      body: "The details held for this meter have changed. Nothing was confirmed. Contact {company} to start again.",
    },
    undeliverable: {
      heading: "Our email did not reach you",
      body: "Your email provider refused it, so we ended this request. Contact {company} to check your address.",
    },
    unavailable: {
      heading: "We cannot confirm this request",
      body: "{company} cannot use this service at the moment. Nothing was confirmed. Contact them to find out what to do next.",
    },
  },
  /** In place of those headings, for a request that came as a link. */
  linkHeadings: {
    spent: "This link has already been used",
    "timed-out": "This link has expired",
    "record-ended": "This link no longer works",
  },
  ended: {
    agreed: "You have also given your consent. You can see it, and withdraw it, in your account.",
    consentStands:
      'Consent was given then, and a different answer now does not undo it. To withdraw it, open your account with the link below and choose "Withdraw access".',
    confirmationStands:
      "A different answer now does not undo it. If it was a mistake, tell {company}, and withdraw any access with the link below.",
    neverAsked:
      "If you never asked for this, someone may have mistyped a meter number, or be trying to use yours. Never forward our emails or read out a code, and check who has access below. If it keeps happening, contact {company}.",
    neverTyped:
      "If you never asked for this, someone may have typed your email address by mistake. We told {company} nothing about your home. If it keeps happening, contact them.",
    howToWithdraw: 'To end it now, open your account with the link below and choose "Withdraw access".',
    consentOver: "Consent was given then, and has since ended. There is nothing left of it to withdraw.",
    paused: "Paused",
    whyPaused: "Where your consent is paused, it does not allow data to be shared for now. Your account says why.",
    over: "Consent ended",
    movedOut: {
      heading: "You have moved out of this home",
      body: "Our records say that you no longer live at the home with this meter, so this link no longer works. Nothing was confirmed. If you do still live there, contact {company}.",
    },
    leftOut: "Left out",
    whyLeftOut:
      "We could not confirm that you live at the meters that were left out, so your consent does not cover them. If you do, contact {company}.",
  },
  back: {
    continueTo: "Continue to {company}",
    goTo: "Go to {company}",
    contact: "Contact {company}",
    account: "See who has access to your meter data",
  },
};
