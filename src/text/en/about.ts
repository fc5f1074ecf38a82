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
          "If our email asks whether you still live at a home, and you do, please answer it. That stops someone else from taking your place.",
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
          "From companies you deal with: your meter number, when you moved in or out, how they checked who you are, and perhaps your email address, postal address and their own reference for you. The addresses and the reference are encrypted.",
          "The public half of each passkey, and any name that you give it. Your fingerprint, face and screen lock never leave your device.",
          "Which companies have registered access to your meter data, on what terms, and what you agreed to.",
          "If you change your email address, the new one and your earlier ones, all encrypted.",
          "If you ask for a letter, the home that it is for and the date on which you moved in. Once you enter its code, we keep those as our own record of you.",
          "Each request to confirm it's you, and the language that you chose.",
          "Where you have confirmed that you live, and what you have told us about it: that you moved out, that nobody else lives there, or the email address of someone who does.",
        ],
      },
      {
        heading: "What any company can learn, without asking you",
        points: [
          "A company that {operator} has admitted can look up any meter number. It learns whether we have a record of someone living there, and whether they have an email address or a passkey. You are not told of a look-up.",
          "By sending you a request, it learns a masked form of your email address, such as s*****e@example.com, and whether our email could be delivered. It can also test whether an address that it already knows belongs to someone living at that meter.",
          "When it adds records of its own, it learns whether they would displace another company's, and whether its own are still current. That can show that someone else has moved in.",
          "Anyone who has the key of an access record can read its terms, which do not name you or your meter. An admitted company that also has the meter number can check whether the access still stands, whether you agreed to it, and how sure we are that you live there.",
        ],
      },
      {
        heading: "What a company learns when you answer",
        points: [
          "Whether you confirmed, refused or said that it was not you, when, and whether by email or passkey. If you agreed to its terms, it gets a signed copy of them, with the language that you read them in, and learns which of the meters that it listed are yours.",
          "Whether the record that named you was its own, and whether the company that made it had checked who you are.",
          "A code that stands for you. It is the same at each of your meters, and different for every company.",
          "How sure we are that you live there: for example, that two companies say so, or that someone else has objected.",
          "If it has access, it can ask to be told when that changes, when you withdraw or move out, and when the tenancy changes.",
          "A company that holds a record of you sees whether passkeys were made on that record, when, and how they connect to a device. No company sees who holds another record, the details in it, or your consents to others.",
        ],
      },
      {
        heading: "What other people learn",
        points: [
          "When you first confirm at a meter, we may email the people who were recorded there before you. We tell them that someone has confirmed, and never who, or through which company.",
          "If you name someone who lives with you, they may see a masked form of your email address. You are not told whether we know theirs.",
          "Staff at {operator} can look up a meter or an email address to help you. They see addresses masked, and every look-up is logged.",
        ],
      },
      {
        heading: "How long we keep it",
        points: [
          "Requests to confirm it's you are deleted after 90 days.",
          "A company's record of you stays until it is erased. We then keep the meter number, the dates and a short checksum of your email address, so that an earlier occupant cannot take your place.",
          "Your email address, your passkeys and your answers are deleted once no company's record names you, no company has access in your name, and no question about who lives at your meter is open. That takes up to 31 days, in case a company changed your address by mistake.",
          "If you unsubscribe from a company's emails, we keep that choice, with a checksum of your email address, until you turn them back on or ask us to erase you.",
          "A letter, and your request for it, are deleted 90 days after it is printed. Our record of a home that you proved by letter stays while you live there. We erase it within 60 days of learning that you have left, or later if a company still has access in your name, you await a letter, or a question about your meter is open.",
          "Records of access, and a log of actions that holds no names or addresses, are kept as evidence.",
        ],
      },
      {
        heading: "Cookies",
        points: [
          "We use cookies only to recognise your browser during a check, to keep you signed in, to remember your language, and to carry what you typed to the next page. There is no tracking, and nothing loads from another site.",
        ],
      },
      {
        heading: "Your rights",
        points: [
          "In your account you can see and download what we hold, withdraw consent, remove passkeys and tell us that you have moved out.",
          "To correct or erase a record, ask the company that made it. Your download names that company. To have every record of you erased, ask {operator}.",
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
