export const unsubscribe = {
  inMail: "Unsubscribe from emails like this from {company}",
  heading: "Stop these emails?",
  asks: "{company} sometimes asks us to email many of its customers, for example to renew a consent. You can stop those emails.",
  button: "Unsubscribe",
  stoppedHeading: "You have unsubscribed",
  stopped:
    "We will send you no more of these emails for {company}. If it tries, we will tell it that you unsubscribed.",
  noConsentChanges:
    "This does not change any consent that you have given. To see or withdraw a consent, go to your account.",
  stillSent:
    "We will still email you a link or code that is meant just for you, and news about your home or your data.",
  backOn: "You can turn these emails back on in your account.",
  unknownHeading: "This link does not work",
  unknown: "It may be incomplete, or more than 90 days old. You can stop a company's emails in your account.",
  account: {
    heading: "Emails from companies",
    intro:
      "A company can ask us to email many of its customers, for example to renew a consent. Stopping those emails does not change any consent.",
    isOn: "These emails are on.",
    isOff: "You stopped these emails on {date}.",
    turnOff: "Stop emails",
    turnOn: "Turn emails back on",
    done: { off: "We have stopped those emails.", on: "Those emails are back on." },
  },
};
