export const account = {
  signIn: {
    heading: "Sign in to your account",
    intro: "See who has access to your meter data, withdraw your consent, and look after your passkeys.",
    email: "Email address",
    emailHint: "The one that your energy company has for you, unless you have changed it here.",
    withPasskey: "Sign in with a passkey",
    unavailable: "Sign in with a code instead.",
    sentTo: "If we know this address, a code is on its way to {email}",
    sentAgain: "If we know this address, a new code is on its way to {email}. The earlier one still works too.",
    notSent:
      "Several codes have just been asked for, so we have not sent another. If we know this address, they went to {email}. Enter the newest one, even if you did not ask for it, or try again in 15 minutes.",
    otherAddress: "Use a different address",
  },
  email: {
    subject: "Your code to sign in to Consent ID",
    heading: "Your code to sign in",
    asking: "To see who has access to your meter data, enter this code or follow the link below it.",
  },
  claim: {
    intro:
      "This passkey was set up through {company}, so it opens only what is below. Show that {email} is your address, and it will work for all your meters.",
    noAddress:
      "This passkey was set up through {company}, so it opens only what is below. If a company has your email address, sign out and sign in with that to see the rest.",
    sentTo: "A code is on its way to {email}. Entering it makes this passkey yours, for all your meters.",
    sentAgain: "A new code is on its way to {email}. The earlier one still works too.",
    email: {
      subject: "Your code to make a passkey your own",
      heading: "Make this passkey yours",
      asking:
        "Someone has signed in with a passkey that was set up through {company}. Entering this code makes that passkey yours: it will open your whole account, and confirm it's you at every meter and company.",
      notYou:
        "If you did not just sign in with a passkey, do not give this code to anyone. Sign in with this email address, where you can stop that passkey: {url}",
    },
  },
  heading: "Your account",
  signedInAs: "Signed in as {email}",
  nothingHeld: "We hold no meters for you now.",
  attention: {
    heading: "Needs your attention",
    notice: {
      person: "Someone else has confirmed that they live here. Please tell us by {date} whether you still do.",
      passkey: "Someone has used a passkey to confirm that they live here. If it was not you, tell us by {date}.",
    },
    paused: "Sharing is paused with {companies}. The reason, and what you can do, are under this meter below.",
    objects: 'You told us "Nobody else lives here". That is with {operator}, and we will email you how it ends.',
  },
  meters: {
    index: "Your meters",
    active: "Access that has not ended: {count}",
    past: "Our records do not show you as living here now.",
    future: "Our records say that you have not moved in yet.",
    all: "See all {count} access records for this meter",
  },
  pages: { previous: "Previous", next: "Next", position: "Page {page} of {pages}" },
  access: {
    heading: "Who has access",
    none: "There is no active access in your name. Consents that other people gave are not shown here.",
    noneForPasskey: "This passkey shows no active access. There may be some that it does not show.",
    basis: "Legal basis",
    dataFrom: "Readings from {date} onwards count as yours.",
    lastCovered: "We last told a data provider that it could release readings on {date}.",
    endedOn: "Ended on {date}",
    states: {
      active: "Active",
      paused: "Paused",
      expired: "Expired",
      withdrawn: "Withdrawn",
      revoked: "Ended by the company",
      ended: "Ended",
    },
    pauses: {
      holder: "{operator} has stopped this company from using our service. Sharing starts again only if that changes.",
      displaced:
        "Our records now say that someone else lives here instead of you. If you still do, tell us below, and {operator} will look. If you have moved out, tell us that.",
      "not-current":
        "The record behind this does not show you as living here now. If you do, ask {company} to check its details for you.",
      waiting:
        "Someone else is recorded at this meter, and has until {date} to answer. Sharing starts by then unless they object. You need do nothing.",
      unannounced:
        "Your move-in date has changed, so we need you to confirm again that you live here. Ask {company} to send you a new request.",
      disputed:
        "Someone who is recorded at this meter has not accepted that you live here, and {operator} will look at it. If you share the home, ask them to name you in their account.",
      unconfirmed:
        "You have not confirmed these terms with us. If you want to share on them, ask {company} to send you a request.",
    },
    confirmed: {
      agreed: "You agreed to this on our page.",
      identified: "You confirmed it was you. The company gave us these terms, and we did not show them to you.",
      none: "The company registered this on its own word. You have not confirmed these terms with us.",
    },
    changed: "{company} has changed this since you agreed:",
    narrowed: "{company} has reduced this since you agreed.",
    agreedOn: "What you agreed to on {date}",
    withdraw: "Withdraw access",
    notConsent: "This access does not rest on your consent, so it cannot be withdrawn here.",
    inAnothersName:
      "This access is not in your name and does not rest on anyone's consent, so it cannot be withdrawn here. If you think that it is wrong, contact {company}.",
    contact: "Contact {company}",
    confirmHeading: "Withdraw access from {company}?",
    confirmBody:
      "This ends every consent that {company} has in your account for this meter. Any service of theirs that needs your data may stop working.",
    confirm: "Yes, withdraw",
  },
  bases: {
    "uk-consent": "Your consent",
    "uk-explicit-consent": "Your explicit consent",
    "uk-legitimate-interests": "Legitimate interests",
    "uk-public-task": "Public task",
    "uk-legal-obligation": "Legal obligation",
    "uk-contract": "Contract",
  },
  passkeys: {
    heading: "Passkeys",
    none: "You have no passkey. With one, you can use your fingerprint, face or screen lock instead of an email.",
    unnamed: "Passkey",
    everyMeter: "Works for all your meters, unless a company has stopped accepting it.",
    setUpThrough: "Set up through {company}. Works only for its record of you.",
    perhapsAnothers:
      "Set up through {company}, before it had your email address. It works for that company's record of you, and may be someone else's.",
    onlySignsIn:
      "Set up through {company}, which no longer accepts it. It only signs in, so that its consents can be withdrawn.",
    ownConsents: "Consents given with this passkey ({count}) show only when you sign in with it.",
    provider: "Saved in",
    added: "Added",
    lastUsed: "Last used",
    never: "Not yet",
    add: "Add a passkey",
    unavailable: "To add a passkey, use a browser that supports them, with JavaScript turned on.",
    rename: "Rename",
    renameHeading: "Rename this passkey",
    name: "Name",
    nameHint: 'Something that helps you tell it apart, such as "My phone".',
    save: "Save",
    remove: "Remove passkey",
    removeHeading: "Remove this passkey?",
    removeBody: '"{name}" will stop working straight away, and you will be signed out on your other devices.',
    shutOutHeading: "Remove this passkey from the company's record?",
    shutOutBody:
      "This passkey was set up before {company} had your email address, so it may be someone else's. You can only shut it out of the record that {company} has of you.",
    shutOutLeaves:
      "Whoever holds it can still sign in to withdraw consents that they gave with it. They cannot see anything of yours. You will be signed out on your other devices.",
    lastWayIn: "This is your last way to sign in, so removing it also withdraws your consents ({count}).",
    keepByAdding: "To keep them, add another passkey first.",
    lastWayInOfAnother:
      "Consents given with this passkey ({count}) will be withdrawn too, since nobody could withdraw them afterwards.",
    keepByClaiming: "To keep them, sign in with it and confirm your email address first.",
    removeOwn: "You signed in with this passkey, so you will be signed out here too.",
    confirm: "Yes, remove",
  },
  requests: {
    heading: "Requests to confirm it's you",
    none: "There have been none in the last 90 days.",
    all: "See all {count} requests",
    methods: { "magic-link": "By email", "passkey-assert": "By passkey", "passkey-register": "To create a passkey" },
    outcomes: {
      pending: "Waiting",
      confirmed: "Confirmed",
      "timed-out": "Ran out of time",
      declined: "Declined",
      refused: "Not agreed",
      superseded: "No longer needed",
      cancelled: "Cancelled",
      "too-many-attempts": "Too many wrong tries",
      "record-ended": "Details changed",
      undeliverable: "Email not delivered",
    },
  },
  done: {
    withdrawn:
      "Access withdrawn. We are sending the company a message to say so. This covers that meter only, so check any other below.",
    "withdrawn-untold":
      "Access withdrawn. Anyone who checks with us will see that it has ended. The company is not getting our messages, so you may want to contact it too. This covers that meter only, so check any other below.",
    "already-ended": "That access had already ended, so there was nothing to withdraw.",
    removed: "Passkey removed.",
    "shut-out": "That passkey no longer works for the company's record of you.",
    renamed: "Passkey renamed.",
    added: "Passkey added.",
    claimed: "This passkey is now yours, for all your meters.",
    "moved-out":
      "We have recorded that you moved out, and withdrawn your consents for that meter and any other that you ticked. Check the rest below.",
    named: "We have recorded that someone else lives there too.",
    unnamed: "We no longer have you down as living with that person.",
    "look-asked": "We have asked {operator} to look at this meter. Nothing changes until they do.",
  },
  signedOut: { "signed-out": "You have signed out.", "signed-out-everywhere": "You have signed out on every device." },
  goBack: "Go back",
  yourData: "Your data and devices",
  download: "Download my data",
  signOut: "Sign out",
  signOutEverywhere: "Sign out everywhere",
  notEverywhere:
    "A passkey that was set up before a company had your email address may be someone else's, so this does not sign it out.",
  lasts: "For your safety, we sign you out after an hour.",
};
