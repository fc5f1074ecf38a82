export const mail = {
  withReference: "{subject} (cyf {reference})",
  footer:
    "Anfonwyd gan Consent ID, sy'n cael ei redeg gan {operator}. Mae ein dolenni bob amser yn mynd i {host}. Ni fyddwn byth yn gofyn am gyfrinair na manylion banc.",
  orCopy: "Neu copïwch y cyfeiriad hwn i'ch porwr:",
  lastToday:
    "Mae'r cwmni hwn wedi gwneud sawl newid heddiw. Efallai na fyddwn yn anfon e-bost atoch am ragor am hyd at 24 awr. Mae eich cyfrif bob amser yn dangos sut mae pethau: {url}",
  asking: {
    identity: "Mae {company} am wirio eich bod yn byw yn y cartref sydd â'r mesurydd sy'n gorffen â {meter}.",
    consent: "Mae {company} yn gofyn am eich cydsyniad i ddefnyddio data o'ch mesurydd sy'n gorffen â {meter}.",
    consentForHome: "Mae {company} yn gofyn am eich cydsyniad i ddefnyddio data o'r mesuryddion ynni yn eich cartref.",
    consentForSeveral:
      "Mae {company} yn gofyn am eich cydsyniad i ddefnyddio data o fwy nag un mesurydd, gan gynnwys yr un sy'n gorffen â {meter}.",
  },
  link: {
    identity: {
      subject: "Mae {company} yn gofyn i chi gadarnhau mai chi sydd yno, mesurydd sy'n gorffen â {meter}",
      heading: "Cadarnhewch mai chi sydd yno",
      button: "Ymlaen i gadarnhau",
    },
    consent: {
      subject:
        "Mae {company} yn gofyn am eich cydsyniad, ac i chi gadarnhau mai chi sydd yno, mesurydd sy'n gorffen â {meter}",
      heading: "Cais am eich cydsyniad",
      button: "Gweld y cais",
    },
    subjectForHome: "Mae {company} yn gofyn am eich cydsyniad, ac i chi gadarnhau mai chi sydd yno",
    termsNext: "Mae'r dudalen nesaf yn dweud pa ddata, at ba ddiben ac am ba hyd. Gallwch gytuno neu wrthod yno.",
    number: "Bydd angen y rhif dau ddigid y mae {company} yn ei roi i chi.",
    lasts: "Mae'r ddolen yn gweithio unwaith, am {duration}. Peidiwch ag anfon yr e-bost hwn ymlaen.",
    lastsUntil: "Mae'r ddolen yn gweithio unwaith, tan {date}. Peidiwch ag anfon yr e-bost hwn ymlaen.",
    notYou:
      'Ddim yn disgwyl hwn? Anwybyddwch ef, neu agorwch y ddolen a dewis "Nid fi oedd hyn". Nid yw agor y ddolen yn cadarnhau dim.',
  },
  code: {
    subject: "Eich cod ar gyfer {company}, mesurydd sy'n gorffen â {meter}",
    heading: "Eich cod",
    enter: "Rhowch y cod hwn ar y dudalen lle gofynnoch amdano.",
    enterToAgree: "Os ydych yn cytuno â'r telerau ar y dudalen lle gofynnoch am y cod hwn, rhowch ef yno.",
    lasts: "Mae'r cod yn gweithio unwaith, am {duration}.",
    neverShare: "Peidiwch byth â'i roi i neb, hyd yn oed os ydynt yn dweud eu bod o'ch cwmni ynni.",
    notYou: "Os na wnaethoch ofyn am god, anwybyddwch yr e-bost hwn.",
  },
};
