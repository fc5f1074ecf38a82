export const occupancy = {
  email: {
    subject: "About your {meter}: one question",
    heading: "One question about your meter",
    someone: [
      "Someone else has confirmed that they live at the home with the {meter}. We are writing because you are recorded there too.",
      "This is usual after a move, or when people share a home. If you still live there, please answer by {date}. After that, we will accept that the other person lives there.",
      "If you have moved out, you can ignore this email. But telling us also withdraws any consent that you gave for that meter.",
    ],
    passkey: [
      "Someone has used a passkey to confirm that they live at the home with the {meter}. It was set up on a record that has your email address, without a check by email.",
      "That may well have been you, when you joined a company. If it was not, please tell us by {date}, and we will stop accepting that passkey for your home.",
    ],
    button: "Answer the question",
    after: [
      "Opening the link changes nothing. Do not forward this email.",
      "We look after consent to read smart meters. This is not about a bill, and it does not affect anyone's energy supply.",
    ],
  },
  question: {
    heading: "Do you still live there?",
    intro:
      "Someone else has confirmed that they live at the home with this meter. That is usual after a move, or when people share a home. To protect everyone, we never say who.",
    meter: "The meter",
    home: "The home",
    answerBy: "Answer by",
    movedOutHint: "You will be asked once more.",
    housemateHint: "You live there, and so does a partner, relative or lodger.",
    object: "Nobody else lives here",
    objectHint:
      "You live there. We will tell companies that the other claim is disputed, and ask {operator} to look at it.",
    once: "You can answer once. It does not affect any bill or energy supply.",
  },
  passkey: {
    heading: "Was this you?",
    intro:
      "Someone has used a passkey to confirm that they live at the home with this meter. It was set up on a record that has your email address, without a check by email. That may well have been you, when you joined a company.",
    me: "That was me",
    notMe: "That was not me",
    notMeHint:
      "We will stop accepting that passkey for your home, and any consent given with it there will stop working.",
  },
  movedOut: {
    button: "I have moved out",
    heading: "Have you moved out?",
    body: [
      "We will end the records that say you live at the home with this meter, and withdraw your consents for it. Companies will no longer be able to confirm you there.",
      "You cannot undo this. It does not close your energy account, so tell your supplier too.",
    ],
    others: "This home has other meters. Tick each one that you have left too.",
    confirm: "Yes, I have moved out",
  },
  housemate: {
    button: "Someone else lives here too",
    heading: "Who else lives there?",
    body: "Only name someone who lives with you now. Companies may then be able to confirm them at this meter, and they may see part of your email address.",
    noticeBody:
      "If they are not the person who confirmed, we will treat that person's claim as disputed. We will not tell you which it was.",
    label: "Their email address",
    hint: "The one that their energy company has for them.",
    submit: "Continue",
    named: "You told us that {email} lives here too.",
    nameBack:
      "If they have confirmed at this meter, we ask them by email to name you too. They can also do it in their account. Until they do, companies may not be able to confirm you both.",
    takeBack: "Take this back",
    takeBackHeading: "Take back what you told us?",
    takeBackBody: "We will stop counting {email} as living with you.",
    takeBackConfirm: "Yes, take it back",
    invited:
      "{email} has told us that you live here with them. If that is true, name them too, so that companies can confirm you both. If it is not, do nothing: we will not tell them that you live here.",
  },
  stillHere: {
    button: "I still live here",
    heading: "Do you still live there?",
    body: "We will ask {operator} to look at the records for this meter. Nothing changes until they do.",
    confirm: "Yes, ask them to look",
    asked: "You have asked {operator} to look at this meter.",
  },
  invitation: {
    email: {
      subject: "Do you share the home with your {meter}?",
      heading: "Someone says that you live with them",
      before: [
        "You confirmed that you live at the home with this meter. Someone who is recorded there has told us that you live with them.",
        "If that is true, please say so, so that companies can confirm you both. The link lasts until {date}, and you need not sign in.",
      ],
      button: "See who it is",
      after: ["Opening the link changes nothing. Do not forward this email."],
    },
    yes: "Yes, they live here too",
    no: "No",
    states: {
      open: {
        heading: "Does this person live with you?",
        body: "{email} has told us that you live here with them. If you say yes, companies can confirm you both at this meter, and they may see part of your email address. If you say no, we tell them nothing.",
      },
      yes: {
        heading: "Thank you for telling us",
        body: "We have recorded that you live there together. You can take that back in your account.",
      },
      no: {
        heading: "We have recorded your answer",
        body: "We have told them nothing. If that was a slip, you can name them in your account.",
      },
      closed: {
        heading: "This question has closed",
        body: "There is nothing that you need to do. If someone lives with you, you can name them in your account.",
      },
    },
  },
  outcomes: {
    subject: "About your {meter}: how it ended",
    objection: "You told us that nobody else lives at the home with this meter.",
    objectionHere: "You told us that nobody else lives there. That objection has now ended.",
    look: "You told us that you still live at the home with this meter, and asked {operator} to look.",
    restored: {
      heading: "Our records show you as living there",
      body: "The claim that stood against you no longer counts. Any consent of yours that it had paused works again.",
    },
    lapsed: {
      heading: "The matter has closed",
      body: "There is no longer a claim to dispute, but our records do not show you as living there. If you do, go to your account, or ask your energy company to check its details for you.",
    },
    dismissed: {
      heading: "The matter has been set aside",
      body: "{operator} has closed it, and left the records as they are. Your account shows whether any consent of yours is paused, and what you can do.",
    },
    left: {
      heading: "The matter has closed",
      body: "You are now recorded as having moved out, so there is nothing more to look at.",
    },
  },
  pausedEmail: {
    subject: "Sharing is paused at your {meter}",
    heading: "Your consent is paused",
    before: [
      "Our records now say that someone else lives at the home with this meter instead of you. So we tell anyone who checks that your consent does not cover its readings.",
    ],
    companies: "Paused for",
    movedOut: 'If you have moved, sign in and choose "I have moved out". That withdraws your consents there.',
    stillHere: 'If you have not, choose "I still live here", and {operator} will look at the records.',
    orProve:
      'If you have not, choose "Prove I live here", and we will post you a code. Or choose "I still live here", and {operator} will look at the records.',
    after: [
      'If you gave a company a new email address, we may have taken you for two people. Choose "Change email address".',
      "This is not about a bill, and it does not affect anyone's energy supply.",
    ],
  },
  waiting:
    "You are new at this meter, so anyone who was recorded there before has until {date} to answer. Until they have, or that time has passed, any consent that you give there is paused. You need do nothing.",
  endings: {
    "moved-out": {
      heading: "Thank you for telling us",
      body: "We have recorded that you moved out, and withdrawn your consents for this meter and any other that you ticked. If that home has one more, such as gas, tell us about it in your account.",
    },
    housemate: {
      heading: "Thank you for telling us",
      body: "We have recorded who lives with you. If they are not the person who confirmed, we treat that person's claim as disputed. To protect everyone, we do not say which it was.",
    },
    "nobody-else": {
      heading: "We have recorded your objection",
      body: "A company that checks with us will see that the other claim is disputed, and it is on the list for {operator} to look at. Until they do, companies may not be able to confirm you at this meter. We will email you how it ends.",
    },
    "was-me": {
      heading: "Thank you for telling us",
      body: "We have recorded that it was you. There is nothing more to do.",
    },
    "not-me": {
      heading: "We have stopped that passkey",
      body: "It can no longer confirm that anyone lives here, and any consent given with it here now fails our check. You can see the access in your own name in your account.",
    },
    expired: {
      heading: "This link has expired",
      body: 'If you have moved out, there is nothing that you need to do. If you still live there, sign in to your account and choose "I still live here".',
    },
    "expired-passkey": {
      heading: "This link has expired",
      body: "If the passkey is yours, there is nothing that you need to do. If it is not, sign in to your account with your email address and remove the passkey, or shut it out of your record.",
    },
    unknown: {
      heading: "We do not recognise this link",
      body: "It may be old, or part of it may be missing. Open it again from the email. You can also tell us where you live in your account.",
    },
  },
  account: "Go to your account",
  help: "If something is wrong, or you are worried about your safety, tell {operator}, who runs this service.",
  contact: "Contact {operator}",
  mayNeedProof: "Please contact them too, because they may need proof that you live there.",
  noContact:
    "We have no contact details to show for {operator}. If you have objected or asked them to look, the matter is already with them. For anything else, ask a company that uses this service how to reach them.",
};
