export const problems = {
  "number-format": "Enter the number, which has 2 digits.",
  "wrong-number": "That number is not right. Check it with the company. You have one more try.",
  "code-format": "Enter the code from the email. It has 6 digits.",
  "wrong-code": "That code is not right. Check the newest email from us and try again.",
  "code-expired": "That code has expired. Enter your email address to get a new one.",
  "code-undelivered": "We could not deliver the email. Choose another way, and ask the company to check your address.",
  "too-many-codes": "Too many wrong codes. Enter your email address to get a new one.",
  "codes-paused":
    "There have been too many wrong codes, so codes for this address are paused for up to a day. You can still use a passkey or an emailed link.",
  "too-many-emails":
    "We have sent too many emails to this address. Use the newest code you have, or wait 15 minutes and try again.",
  "email-format": "Enter an email address, like name@example.com.",
  "name-format": "Enter a name of up to 60 characters.",
  "needs-cookies": "This step needs cookies. Allow them for this site, then reload the page.",
  "needs-proof": "We need to check that it's you first. Reload this page to start again.",
  "no-passkey": "There is no passkey for this meter any more. Choose another way.",
  "passkey-refused":
    "We could not accept that passkey. It may have been removed, or be for another meter. Try again, or choose another way.",
  "passkey-not-saved": "We could not save that passkey. Try again, or carry on without one.",
  "passkey-dismissed": "The passkey step was cancelled or ran out of time. Nothing has changed, so you can try again.",
  "passkey-exists": "This device already has a passkey for this meter, so you do not need another.",
  "passkey-failed":
    "Your device could not complete the passkey step. Check that it has a screen lock and try again, or choose another way.",
  offline: "We could not reach the service. Check your connection and try again.",
  "signed-out": "You have been signed out. Sign in again to carry on.",
  "sign-in-failed": "We could not sign you in. Check that cookies are allowed, and try again.",
  gone: "That is no longer in your account, or can no longer be changed.",
};
