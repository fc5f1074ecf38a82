export const about = {
  home: {
    heading: "Your meter data needs your say-so",
    intro:
      "Before a company reads your smart meter with your consent, it must be sure that you are the person who lives there. We check that for them, by email or by passkey.",
    sections: [
      {
        heading: "How to tell our email from a fake",
        points: [
          "It comes from {sender}.",
          "Its links go to {host} and nowhere else. Check the address bar before you press anything.",
          "A request names the company that is asking, and the last four digits of your meter number.",
          "We never ask for a password, a payment or bank details, and we never phone you.",
          "Nobody genuine will ask you to read out a code or forward our email.",
        ],
      },
      {
        heading: "If you were not expecting it",
        points: [
          "Nothing is confirmed until you press a button, so it is safe to ignore.",
          'To tell the company, open the link and choose "This wasn\'t me".',
        ],
      },
      {
        heading: "Who we are",
        points: [
          "This service is run by {operator}. We do not sell energy, and we never see your meter readings.",
          "We have your email address because a company that you deal with gave it to us for these checks.",
          "We are independent of the Data Access Register.",
        ],
      },
    ],
  },
  privacy: {
    heading: "Privacy",
    intro: "{operator} runs this service. This page says what it holds about you, and why.",
    sections: [
      {
        heading: "What we hold",
        points: [
          "From companies you deal with: your meter number, when you moved in or out, how they checked who you are, and perhaps your email and postal addresses. The addresses are encrypted.",
          "The public half of each passkey. Your fingerprint, face and screen lock never leave your device.",
          "Which companies have registered access to your meter data, and each request to confirm it's you.",
        ],
      },
      {
        heading: "What a company learns",
        points: [
          "Whether you confirmed, when, and whether by email or passkey.",
          "A masked form of your email address, such as s*****e@example.com. It never sees the details that another company gave us.",
        ],
      },
      {
        heading: "How long we keep it",
        points: [
          "Requests to confirm it's you are deleted after 90 days.",
          "A company's record of you stays until that company erases it. We then keep the meter number, the dates and a short checksum of your email address, so that an earlier occupant cannot take your place.",
          "Records of access, and a log of actions that holds no names or addresses, are kept as evidence.",
        ],
      },
      {
        heading: "Cookies",
        points: [
          "We use cookies only to recognise your browser during a check, to keep you signed in, and to remember your language. There is no tracking, and nothing loads from another site.",
        ],
      },
      {
        heading: "Your rights",
        points: [
          "In your account you can see and download what we hold, withdraw consent and remove passkeys.",
          "To correct or erase a record, ask the company that made it. Your download names that company.",
          "You can complain to {operator}, and to the Information Commissioner's Office.",
        ],
      },
    ],
  },
  accessibility: {
    heading: "Accessibility",
    intro: "We build this service to meet the Web Content Accessibility Guidelines 2.2 at level AA.",
    sections: [
      {
        heading: "What you can do",
        points: [
          "Use every page with a keyboard alone, on a small screen, or zoomed in to 400%.",
          "Use light or dark colours, following your device's setting.",
          "Confirm by email, and use your account, without JavaScript.",
          "Paste a code, with or without spaces.",
        ],
      },
      {
        heading: "Known limits",
        points: [
          "Links and codes expire, to keep you safe. If you need longer, ask the company for a link that lasts up to a day.",
          "Passkeys need JavaScript, and a device with a screen lock.",
          "Our pages are checked with automated tests. They have not had an independent audit, or been tested by people who use screen readers.",
          "The Welsh translation has not been checked by a native speaker.",
        ],
      },
      {
        heading: "If something gets in your way",
        points: ["Tell {operator}. The company you are dealing with can also check who you are in another way."],
      },
    ],
  },
  forCompanies: "For companies: API reference",
};
