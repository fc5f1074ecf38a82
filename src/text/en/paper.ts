/** The letter that proves a home. It is printed in both languages, side by side. */
export const paper = {
  to: "The occupier",
  doNotRedirect: "Do not redirect",
  heading: "Your code to prove that you live here",
  code: "Your code",
  useBy: "Use it before {date}",
  intro:
    "Someone asked us to post a code to this address, to prove that they live here. We make this check before a company reads a home's smart meters with their consent.",
  asked: "If you asked for it",
  steps: [
    "Scan the square code with your phone's camera, or go to {page}",
    "If we ask, sign in with the email address that you used before.",
    "Enter the code, and follow the steps on the screen.",
  ],
  housemates:
    "If someone else here asked, give them this letter. The code works once for each person who asked before it was printed.",
  notAsked: "If nobody here asked for it",
  destroy:
    "Tear it up. You need do nothing else. Do not give the code to anyone, even if they phone, write or come to the door: they could use it to pass as someone who lives here.",
  about: "This is not a bill. We will never ask you for money or bank details. To learn who we are, go to {host}",
};
