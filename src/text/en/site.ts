export const site = {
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
    tryAgain: "Try again",
    goToAccount: "Go to your account",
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
    formOnly: {
      heading: "There is nothing to show here",
      body: "This address only receives our buttons. Go back a page, or open the link in your email again, to see where things stand.",
    },
    tooLarge: {
      heading: "Your browser sent more than we can read",
      body: "This usually means that it holds too many cookies. Clear them, or open your link again in a private window.",
    },
    refused: {
      heading: "We could not accept that",
      body: "It did not come from one of our pages, so nothing was changed. Open your link again and use the buttons there.",
    },
  },
};
