export const site = {
  site: {
    name: "Consent ID",
    skip: "Neidio i'r prif gynnwys",
    footerLinks: "Am y gwasanaeth hwn",
    home: "Amdanom ni",
    account: "Eich cyfrif",
    privacy: "Preifatrwydd",
    accessibility: "Hygyrchedd",
    runBy: "Yn cael ei redeg gan {operator}.",
    contact: "Cysylltu â ni",
    problemHeading: "Mae problem",
    errorPrefix: "Gwall:",
    tryAgain: "Rhoi cynnig arall arni",
    goToAccount: "Mynd i'ch cyfrif",
  },
  failures: {
    unknown: {
      heading: "Nid ydym yn adnabod y ddolen hon",
      body: "Efallai ei bod yn hen, neu fod rhan ohoni ar goll. Agorwch hi eto o'r e-bost, neu gofynnwch i'r cwmni rydych yn delio ag ef am ddolen newydd.",
    },
    notFound: {
      heading: "Heb ddod o hyd i'r dudalen",
      body: "Gwiriwch y cyfeiriad gwe. Os daeth o e-bost, agorwch y ddolen eto, neu gofynnwch am un newydd.",
    },
    unavailable: {
      heading: "Mae'n ddrwg gennym, nid yw'r gwasanaeth ar gael",
      body: "Rhowch gynnig arall arni ymhen ychydig funudau. Os bydd eich dolen wedi dod i ben erbyn hynny, gofynnwch i'r cwmni am un newydd.",
    },
    formOnly: {
      heading: "Nid oes dim i'w ddangos yma",
      body: "Dim ond ein botymau sy'n defnyddio'r cyfeiriad hwn. Ewch yn ôl un dudalen, neu agorwch y ddolen yn eich e-bost eto, i weld sut mae pethau.",
    },
    tooLarge: {
      heading: "Anfonodd eich porwr fwy nag y gallwn ei ddarllen",
      body: "Fel arfer, mae hyn yn golygu bod ganddo ormod o gwcis. Cliriwch nhw, neu agorwch eich dolen eto mewn ffenestr breifat.",
    },
    refused: {
      heading: "Nid oeddem yn gallu derbyn hynny",
      body: "Ni ddaeth o un o'n tudalennau ni, felly ni newidiwyd dim. Agorwch eich dolen eto a defnyddio'r botymau yno.",
    },
  },
};
