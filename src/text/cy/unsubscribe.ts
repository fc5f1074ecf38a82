import type { Catalogue } from "../index.ts";

export const unsubscribe: Catalogue["unsubscribe"] = {
  inMail: "Dad-danysgrifio o e-byst fel hwn gan {company}",
  heading: "Atal yr e-byst hyn?",
  asks: "Weithiau mae {company} yn gofyn i ni e-bostio llawer o'i gwsmeriaid, er enghraifft i adnewyddu cydsyniad. Gallwch atal yr e-byst hynny.",
  button: "Dad-danysgrifio",
  stoppedHeading: "Rydych wedi dad-danysgrifio",
  stopped:
    "Ni fyddwn yn anfon rhagor o'r e-byst hyn atoch ar ran {company}. Os bydd yn ceisio, byddwn yn dweud wrtho eich bod wedi dad-danysgrifio.",
  noConsentChanges:
    "Nid yw hyn yn newid unrhyw gydsyniad rydych wedi'i roi. I weld cydsyniad neu ei dynnu'n ôl, ewch i'ch cyfrif.",
  stillSent:
    "Byddwn yn dal i e-bostio dolen neu god sydd ar eich cyfer chi yn unig, a newyddion am eich cartref neu eich data.",
  backOn: "Gallwch droi'r e-byst hyn ymlaen eto yn eich cyfrif.",
  unknownHeading: "Nid yw'r ddolen hon yn gweithio",
  unknown: "Efallai ei bod yn anghyflawn, neu'n fwy na 90 diwrnod oed. Gallwch atal e-byst cwmni yn eich cyfrif.",
  account: {
    heading: "E-byst gan gwmnïau",
    intro:
      "Gall cwmni ofyn i ni e-bostio llawer o'i gwsmeriaid, er enghraifft i adnewyddu cydsyniad. Nid yw atal yr e-byst hynny yn newid unrhyw gydsyniad.",
    isOn: "Mae'r e-byst hyn ymlaen.",
    isOff: "Gwnaethoch atal yr e-byst hyn ar {date}.",
    turnOff: "Atal e-byst",
    turnOn: "Troi e-byst ymlaen eto",
    done: { off: "Rydym wedi atal yr e-byst hynny.", on: "Mae'r e-byst hynny ymlaen eto." },
  },
};
