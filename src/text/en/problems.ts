export const problems = {
  "number-format": "Enter the number, which has 2 digits.",
  "wrong-number": "That number is not right. One more try is left, so check it with the company.",
  "choose-home": "Tick each home that your consent is for.",
  "too-many-meters":
    "One consent can cover up to 11 meters. Tick fewer homes, and ask the company for another link for the rest.",
  "homes-changed":
    "Our records of your home changed while this page was open, so nothing was agreed. Reload the page and check it again.",
  "postcode-format": "Enter a full postcode, like SW1A 1AA.",
  "too-many-postcodes": "You have searched for 50 postcodes, which is the most in a day. Try again in 24 hours.",
  "choose-address": "Choose your address.",
  "home-unlisted": "We could not find that home in our list, so no letter was asked for. Search for it again.",
  "date-format": "Enter a real date, with 4 digits for the year, like 27 3 2021.",
  "date-future": "The date cannot be in the future. Ask for your letter once you have moved in.",
  "too-many-asks":
    "You have asked for 3 letters in 30 days, which is the most. Use one of those, or ask again 30 days after the first.",
  "letter-format": "Enter the code from the letter. It has 12 letters and numbers.",
  "letter-wrong":
    "That code is not right. Check it against the letter. It works only for an email address that had asked for it before it was printed.",
  "letter-too-many-tries": "There have been 10 wrong codes. Keep the letter, and try again in 24 hours.",
  "letter-expired": "That code is more than 30 days old. Ask for a new letter.",
  "letter-used": "You have already used that code. It works once for each person.",
  "letter-full": "That code has been used by 20 people, which is the most. Ask for a new letter.",
  "letter-moved": "Our details of that home have changed since the letter was printed. Ask for a new letter.",
  "letter-overtaken":
    "The code was right, but our records show that the home has changed hands since the date that you gave. If you live there, check the date on which you moved in, and ask for a new letter.",
  "code-format": "Enter the code from the email. It has 6 digits.",
  "wrong-code": "That code is not right. Check the email from us and try again.",
  "code-expired": "That code has expired. Enter your email address to get a new one.",
  "too-many-codes": "Too many wrong codes. Enter your email address to get a new one.",
  "codes-paused":
    "There have been too many wrong codes, so codes for this address are paused for up to a day. You can still use a passkey or an emailed link.",
  "too-many-emails":
    "We cannot send more emails to this address just now. Choose another way, or start again in 15 minutes.",
  "email-format": "Enter an email address, like name@example.com.",
  "own-address": "That is your own email address. Enter theirs.",
  "same-address": "That is already your email address. Enter the new one.",
  "link-expired": "That link has been used or has expired. Enter your email address to get a new one.",
  "too-many-housemates": "You have named as many people as we can keep for this meter. Take one back first.",
  "claim-failed": 'That code can no longer be used. Choose "Email me a code" to get a new one.',
  "name-format": "Enter a name of up to 60 characters.",
  "needs-cookies": "This step needs cookies. Allow them for this site, then reload the page.",
  "company-full":
    "This company already has as much access registered at your meter as we allow, so nothing was agreed. Ask them to end some, then try again.",
  "needs-proof": "We need to check that it's you first. Reload this page to start again.",
  "no-passkey": "There is no passkey for this meter any more. Choose another way.",
  "passkey-refused":
    "We could not accept that passkey here. Try again with the one that you made for this, or choose another way.",
  "passkey-not-saved": "We could not save that passkey. Try again, or carry on without one.",
  "passkey-dismissed":
    "Creating the passkey was cancelled or ran out of time. Nothing has changed, so you can try again.",
  "passkey-exists": "This device already has a passkey for you, so you do not need another.",
  "passkey-failed":
    "Your browser or password manager could not complete the passkey step. Try again, or choose another way.",
  "one-more-try": "That code is not right. One more try is left, so check the email from us carefully.",
  "code-too-old": "That code is too old. Use a newer one, or ask for another.",
  "too-late-for-code": "There is no time left for another code. Choose another way, or start again.",
  "no-more-codes": "We cannot send another code just now. Enter one that you have already asked for on this page.",
  "passkey-unknown":
    "We could not accept that passkey, because we no longer have it. You can delete it from your device. Use another, or choose another way.",
  "passkey-not-used":
    "The passkey step was cancelled or ran out of time, or your passkey is on another device. Try again and choose that device, or open this page on it.",
  "no-screen-lock":
    "This browser found no screen lock, which a passkey needs. Set up a PIN, fingerprint or face unlock and try again, or use a phone that has one.",
  "too-many-passkeys":
    "You have as many passkeys as we can keep. Remove one in your account, or carry on without a new one.",
  "service-busy": "The service could not do that just now. Wait a moment and try again.",
  offline: "We could not reach the service. Check your connection and try again.",
  "signed-out": "You have been signed out. Sign in again to carry on.",
  "sign-in-failed": "We could not sign you in. Check that cookies are allowed, and try again.",
  gone: "That is no longer in your account, or can no longer be changed.",
};
