export const address = {
  change: "Change email address",
  intro: "You keep your consents, your passkeys and your homes. Companies see only part of the new address.",
  takesDays: "The change takes 3 days, so that {email} can stop it if someone else is asking.",
  atOnce: "We have no address for you yet, so this one is yours as soon as you enter the code.",
  joins: "If you already have an account at the new address, the two become one.",
  field: "New email address",
  hint: "We will send a code there, to check that it is yours.",
  sentTo: "A code is on its way to {email}",
  shutOut:
    "You signed in with a passkey that a company no longer accepts, so you cannot change your address with it. Sign in by email or with another passkey. If you have neither, ask the company to put your new address on its record.",
  waitingHeading: "Your email address is changing",
  waiting: "It changes to {to} on {date}. Until then, our emails go to {from}.",
  stop: "Stop this change",
  stopHint: "If you did not ask for this, stop it. That also signs out whoever did.",
  done: {
    given: "Your email address is saved. You can now sign in with it.",
    stopped:
      "The change is stopped, and other devices are signed out. If you did not ask for it, remove any passkey below that is lost or is not yours.",
  },
  endings: {
    stopped: {
      heading: "This change is stopped",
      body: "It will not happen. If you did not ask for it, sign in and remove any passkey that is lost or is not yours. Your account also shows whether another change is waiting.",
    },
    made: {
      heading: "The email address has changed",
      body: "It is too late to stop it here. If you did not ask for it, sign in with a passkey and change it back, or contact {operator}.",
    },
    unknown: {
      heading: "This link no longer works",
      body: "Check that you opened the whole link, from our latest email. Your account shows any change that is waiting, and can stop it.",
    },
  },
  toAccount: "Go to your account",
  seeOrStop: "See or stop the change",
  codeEmail: {
    subject: "Your code to use this address with Consent ID",
    heading: "Is this your new address?",
    asking:
      "Someone wants to move their Consent ID account to this address. Entering this code lets them, and gives them any account that you already have here.",
  },
  news: {
    askedOld: {
      subject: "Your email address is about to change",
      happened:
        "Someone who was signed in to your Consent ID account asked to change its address to {to}. That will happen on {date}, unless it is stopped.",
      advice: "If this was you, there is nothing more to do. If it was not, stop the change now.",
    },
    askedNew: {
      subject: "Your account is about to move to this address",
      happened:
        "The Consent ID account of {from} will move to this address on {date}. If you already have an account here, the two become one.",
      advice: "If this was you, there is nothing more to do. If it was not, stop the change now.",
    },
    stoppedOld: {
      subject: "The change of email address was stopped",
      happened: "Your Consent ID account will not move to {to}.",
      advice:
        "If you never asked for the change, sign in and remove any passkey that is lost or is not yours. If you still want it, ask again there: {url}",
    },
    stoppedNew: {
      subject: "The change of email address was stopped",
      happened: "The Consent ID account of {from} will not move to this address.",
      advice: "If you still want the change, sign in to that account and ask again: {url}",
    },
    madeOld: {
      subject: "Your email address has changed",
      happened:
        "Your Consent ID account has moved to {to}. This address no longer opens it, and our earlier links and codes have stopped working.",
      advice: "If you did not ask for this, contact {operator}, or sign in with a passkey and change it back: {url}",
    },
    madeNew: {
      subject: "Your account has moved to this address",
      happened:
        "The Consent ID account of {from} now has this address. Your consents, passkeys and homes came with it, and our emails now come here.",
      advice: "You have been signed out on every device. Sign in with this address or a passkey: {url}",
    },
    first: {
      subject: "Your account now has this address",
      happened:
        "Someone who signed in to Consent ID with a passkey entered the code that we sent here. That passkey and this address now open the same account.",
      advice: "If this was not you, sign in with this address and remove the passkey: {url}",
    },
  },
  link: {
    heading: "Sign in to your account",
    as: "This signs you in as {email}, in this browser only.",
    notYours: "If that is not your address, close this page.",
    button: "Sign in",
    subject: "Your link to sign in to Consent ID",
    onlyHeading: "Your link to sign in",
    only: "There have been too many wrong codes for this address, so this email has none. The link still works.",
    lasts: "The link works once, for {duration}. Do not forward this email.",
    notYou: "If you did not ask to sign in, ignore this email.",
    whilePaused: "If we know this address, we have emailed it a link that signs you in with no code.",
  },
  lost: {
    heading: "Lost access to your email?",
    withPasskey: 'Sign in with a passkey, then choose "Change email address".',
    without:
      "With no passkey, ask your email provider to restore the mailbox. If it cannot, contact each company that you gave consent to: it can end that consent, and put your new address on its record.",
  },
  passkeyInUse: "In use now",
};
