const passkeyAdded = {
  subject: "A passkey was added for your meter ending {meter}",
  heading: "A passkey was added",
  ifExpected: "If this was you, there is nothing more to do.",
  ifNot: "If it was not, sign in with this email address and remove the passkey: {url}",
};

const addressChanged = {
  subject: "{company} changed the email address for your meter ending {meter}",
  heading: "A company's record no longer has this email address",
  ifExpected:
    'This is usual if you have moved out, or have given the company a new email address. To take your consents and passkeys to a new one, sign in with this address or a passkey and choose "Change email address".',
  ifNot:
    "If you have done neither, contact {company} now, using details that you already have for them. Either way, any consent that you gave is still yours to withdraw. Sign in with this email address: {url}",
};

export const people = {
  meterName: {
    electricity: "Electricity meter ending {meter}",
    gas: "Gas meter ending {meter}",
    unknown: "Meter ending {meter}",
  },
  news: {
    passkeyAdded: {
      ...passkeyAdded,
      happened: "A passkey was created for your meter ending {meter}, during a check that {company} asked for.",
    },
    passkeyAddedInAccount: {
      ...passkeyAdded,
      happened: "A passkey was created for your meter ending {meter}, in your Consent ID account.",
    },
    addressChanged: {
      ...addressChanged,
      happened:
        "{company} has changed the email address on its record for your meter ending {meter}. Links and codes for that record now go to the new address, and passkeys that you made with this address no longer work for it. One that was set up as you joined {company} may: ask them to remove it if you have left.",
    },
    addressRemoved: {
      ...addressChanged,
      happened:
        "{company} has removed this email address from its record for your meter ending {meter}. Links and codes for that record will no longer come here.",
    },
    addressGiven: {
      subject: "{company} gave your email address for the meter ending {meter}",
      heading: "A company has given us your email address",
      happened:
        "{company} has put this email address on its record for the meter ending {meter}. Links and codes for that record now come here.",
      ifExpected:
        'If you have moved in, there is nothing more to do. If you have only changed your email address, sign in with the earlier one or a passkey and choose "Change email address", to bring your consents and passkeys here.',
      ifNot:
        "If you do not live there, contact {company}. You can see what we hold by signing in with this email address: {url}",
    },
    recordHasPasskey: {
      subject: "{company} gave your email address for the meter ending {meter}, which has a passkey",
      heading: "A passkey was set up before we had your email address",
      happened:
        "{company} has put this email address on its record for the meter ending {meter}. That record already has a passkey, which can confirm that someone lives there. It cannot open your account.",
      ifExpected: "If you set that passkey up, there is nothing more to do.",
      ifNot: "If you did not, sign in with this email address and shut the passkey out of that record: {url}",
    },
    passkeyRemoved: {
      subject: "A passkey was removed from your account",
      heading: "A passkey was removed",
      happened: "The passkey that was created for your meter ending {meter} has been removed, and no longer works.",
      ifExpected: "If this was you, there is nothing more to do.",
      ifNot:
        'If it was not, sign in with this email address, check your passkeys and choose "Sign out everywhere": {url}',
    },
    passkeyShutOut: {
      subject: "{company} no longer accepts one of your passkeys",
      heading: "A company has stopped using your passkey",
      happened:
        "The passkey that you created for your meter ending {meter} has been removed from the records that {company} keeps. It still opens your account, and still works for other companies' records of you.",
      ifExpected: "If you asked for this, there is nothing more to do.",
      ifNot: "If you have lost the device, sign in with this email address and remove the passkey everywhere: {url}",
    },
  },
};
