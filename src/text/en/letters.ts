/** The pages on which a customer asks for a letter and enters its code. */
export const letters = {
  add: "Add a home",
  prove: "Prove I live here",
  have: "I have a letter",
  submit: "Continue",
  offer: {
    heading: "Is a home missing?",
    body: "We can post a code to any home where you live. Entering it adds that home's meters.",
    noHome:
      "We can post a code to your home, to prove that you live there. It takes about a week, and this request will wait for it.",
    displaced:
      "Our records say that someone else lives here now. If you still do, you can prove it with a code that we post.",
    stillHere: "If you still live here, we can post you a code to prove it.",
    alsoProve: "You need not prove a home that is listed above, unless the company asks you to.",
  },
  postcode: {
    intro: "We will post a code to your home, to prove that you live there. It takes about a week.",
    label: "Postcode",
    hint: "Of the home where you live now.",
    find: "Find address",
  },
  choose: {
    heading: "Choose your address",
    legend: "Homes at {postcode}",
    none: "We have no homes at {postcode}",
    otherPostcode: "Use a different postcode",
  },
  unlisted: {
    heading: "If your address is not listed",
    meter: "This meter is not in our list of addresses, so we cannot post a code for it.",
    body: "Check the postcode on an energy bill, since a flat or a new home may be listed under another. If it is still missing, ask your energy supplier to record your home with your email address. You then need no letter.",
  },
  date: {
    heading: "When did you move in?",
    legend: "The date that you moved in",
    hint: "For example, 27 3 2021. Use your tenancy agreement or first energy bill if you can.",
    filled: "This is the date in your records. Change it if it is wrong.",
    day: "Day",
    month: "Month",
    year: "Year",
    toMeter:
      "The letter goes to the address that is officially listed for this meter, and covers that home's other meters too.",
    next: 'The letter is addressed to "The occupier", does not name you, and should arrive in about a week. Nothing changes until you enter its code.',
    post: "Post me a code",
  },
  posted: {
    heading: "We will post you a code",
    steps: [
      'Look out for a letter to "The occupier". It should arrive in about a week. A home gets one letter in 5 days at most, so it can take 5 days longer.',
      "Scan the square code on it, or come back and enter its code. It works for 30 days from when it is printed.",
      "If anyone else is recorded at the home, we then ask them whether they still live there. They have 14 days to answer.",
    ],
    request:
      "The request from {company} stays open until {date}, and so does the link in your email. Entering the code brings you back to it. You have not agreed to anything yet.",
    keepNumber: "Write down the two-digit number that {company} gave you. You will need it then.",
    late: "You can close this page. If nothing has come in 2 weeks, ask again.",
  },
  awaited: {
    heading: "Your letter",
    line: "On {date} you asked us to post a code for {home}.",
    when: "It should arrive about a week after you asked. If nothing has come in 2 weeks, ask again.",
  },
  code: {
    heading: "Enter the code from your letter",
    intro:
      "This proves that you live at the address on the letter. If anyone else is recorded there, we will ask them whether they still live there, without saying who you are.",
    label: "Code from the letter",
    hint: "It has 12 letters and numbers, in 3 groups.",
    askAgain: "No letter, or a code that no longer works? Ask for a new one.",
    signIn: "To use the code from your letter, sign in first.",
    emailHint: "The one that you used when you asked for the letter, unless you have changed it with us since.",
    signedInAs: "You are signed in as {email}. If a different email address asked for the letter, sign out first.",
  },
  proved: "Your code was right. You have proved your home.",
  provedLate:
    "Your code was right. You have proved your home. The request that was waiting for it has ended without your consent. To give it, go back to the company and start again.",
  waiting:
    "Someone else is recorded here, and has until {date} to answer. Until then, any consent that you give here may be paused. You need do nothing.",
  provedOn: "You proved this home by letter on {date}.",
};
