export const journey = {
  duration: { minute: "1 funud", minutes: "{count} munud", hours: "{count} awr" },
  request: {
    company: "Pwy sy'n gofyn",
    meter: "Eich mesurydd",
    meters: "Mesuryddion",
    onlyYours:
      "Mae eich cydsyniad yn cwmpasu dim ond y mesuryddion lle mae ein cofnodion yn dweud eich bod yn byw. Byddwn yn dweud wrthych am unrhyw rai sy'n cael eu hepgor.",
    noticeOf: "Telerau {name}",
    notice: "Darllen y telerau llawn",
    finishingAgrees: "Mae gorffen yn golygu eich bod yn cytuno â hyn.",
    finishingAgreesBelow: "Mae gorffen yn golygu eich bod yn cytuno â'r telerau isod.",
    renewal: "Adnewyddiad yw hwn. Mae cytuno yn disodli eich cydsyniad cynharach.",
    earlierUntil: "Nid yw eich cydsyniad cynharach wedi dod i ben, ac mae'n para tan {date}.",
    earlierNoEnd: "Nid yw eich cydsyniad cynharach wedi dod i ben, ac nid oes ganddo ddyddiad gorffen.",
    canWithdraw: "Gallwch dynnu eich cydsyniad yn ôl ar unrhyw adeg, yn eich cyfrif gyda ni.",
    timeLeft: "Mae gennych tua {duration} i orffen. Os daw'r amser i ben, gallwch ddechrau eto.",
    lastsUntil: "Mae'r ddolen hon yn gweithio tan {date}.",
    shared:
      "Bydd {company} yn cael gwybod mai chi oedd yno. Nid ydym yn rhoi eich cyfeiriad na'ch cyfeiriad e-bost llawn iddynt.",
  },
  steps: {
    landing: {
      plain: {
        heading: "Ai chi yw hwn?",
        intro: "Mae {company} am wirio eich bod yn byw yn y cartref sydd â'r mesurydd hwn.",
      },
      agreeing: {
        heading: "Ydych chi'n cytuno i rannu data eich mesurydd?",
        intro: "Mae {company} yn gofyn am eich cydsyniad.",
      },
    },
    assert: {
      plain: {
        heading: "Cadarnhewch mai chi sydd yno",
        intro:
          "Mae {company} am wirio eich bod yn byw yn y cartref sydd â'r mesurydd hwn. Bydd eich dyfais yn gofyn am eich ôl bys, eich wyneb neu eich clo sgrin.",
      },
      agreeing: {
        heading: "Ydych chi'n cytuno i rannu data eich mesurydd?",
        intro: "Mae {company} yn gofyn am eich cydsyniad. I gytuno, defnyddiwch eich cyfrinallwedd.",
      },
    },
    prove: {
      plain: {
        heading: "Yn gyntaf, dangoswch mai chi sydd yno",
        intro:
          "Mae {company} wedi eich gwahodd i greu cyfrinallwedd. Cyn hynny, mae angen i ni wirio mai eich mesurydd chi yw hwn.",
      },
      agreeing: {
        heading: "Ydych chi'n cytuno i rannu data eich mesurydd?",
        intro:
          "Mae {company} yn gofyn am eich cydsyniad. I gytuno, dangoswch mai chi sydd yno, yna crëwch gyfrinallwedd.",
      },
    },
    code: {
      plain: {
        heading: "Rhowch y cod o'ch e-bost",
        intro: "Mae'r cod yn gadael i {company} fod yn sicr mai chi sydd yno.",
      },
      agreeing: {
        heading: "Rhowch y cod o'ch e-bost",
        intro: "Mae {company} yn gofyn am eich cydsyniad.",
      },
    },
    create: {
      plain: {
        heading: "Crëwch eich cyfrinallwedd",
        intro:
          "Bydd eich dyfais yn gofyn am eich ôl bys, eich wyneb neu eich clo sgrin. Mae'r rhain yn aros ar eich dyfais. Yna gall {company} weld mai chi oedd yno.",
      },
      agreeing: {
        heading: "Crëwch eich cyfrinallwedd",
        intro:
          "Bydd eich dyfais yn gofyn am eich ôl bys, eich wyneb neu eich clo sgrin. Mae'r rhain yn aros ar eich dyfais.",
      },
    },
    keep: {
      plain: {
        heading: "Mae gennych gyfrinallwedd eisoes",
        intro:
          "Defnyddiwch hi i orffen, a gall {company} weld mai chi oedd yno. Crëwch un arall dim ond os yw eich un chi ar ddyfais wahanol.",
      },
      agreeing: {
        heading: "Mae gennych gyfrinallwedd eisoes",
        intro: "Defnyddiwch hi i orffen. Crëwch un arall dim ond os yw eich un chi ar ddyfais wahanol.",
      },
    },
  },
  homes: {
    yours: "Eich cartref",
    choose: "Ar gyfer pa gartrefi mae hyn?",
    notListed:
      "A oes cartref neu fesurydd ar goll? Gofynnwch i'ch cyflenwr ynni neu i {company} ei gofnodi gyda'r cyfeiriad e-bost hwn.",
    shared:
      "Dim ond os byddwch yn cytuno y caiff {company} wybod rhifau eich mesuryddion, a pha mor sicr ydym eich bod yn byw yno. Nid ydym yn rhoi cyfeiriad eich cartref iddynt.",
    none: {
      heading: "Nid oes gennym gartref ar gyfer y cyfeiriad e-bost hwn",
      intro:
        "Mae {company} yn gofyn am eich cydsyniad, ond nid yw ein cofnodion yn dweud ble rydych yn byw nawr. Felly ni allwch gytuno eto.",
      cure: "Gofynnwch i'ch cyflenwr ynni neu i {company} gofnodi eich cartref gyda'r cyfeiriad e-bost hwn, yna edrychwch eto. Os oes gan eich cyflenwr gyfeiriad e-bost arall ar eich cyfer, dechreuwch eto gyda hwnnw.",
      otherwise: "Heb lythyr",
      lookAgain: "Edrych eto",
      asked: "Yr hyn a ofynnwyd i chi",
    },
  },
  link: {
    onlyIfNow: "Cadarnhewch dim ond os ydych yn delio â nhw nawr.",
    onlyIfYours: "Cadarnhewch dim ond os ydych yn delio â nhw.",
    number: "Rhif",
    numberHint: "Y ddau ddigid a ddangosodd neu a ddarllenodd {company} i chi.",
    passkeyHint:
      "Gyda chyfrinallwedd, y tro nesaf gallwch ddefnyddio eich ôl bys, eich wyneb neu eich clo sgrin yn lle e-bost.",
    declineHint:
      "Heb ofyn am hyn? Mae'r botwm isod yn dod â'r cais i ben, ac yn dweud wrth {company} nad chi oedd yno. Ni chaiff dim ei gadarnhau, a does dim angen i chi wneud dim arall.",
    declineGoesBack: "Yna mae'n mynd â chi i'w gwefan, a gallwch ei chau.",
  },
  buttons: {
    confirm: "Cadarnhau mai fi sydd yma",
    confirmAndAgree: "Cadarnhau a chytuno",
    confirmAndCreate: "Cadarnhau a chreu cyfrinallwedd",
    agreeAndCreate: "Cytuno a chreu cyfrinallwedd",
    refuse: "Nid wyf yn cytuno",
    decline: "Nid fi oedd hyn",
    use: "Defnyddio cyfrinallwedd",
    create: "Creu cyfrinallwedd",
    anotherWay: "Defnyddio ffordd arall",
  },
  passkey: {
    unsupported: "Ni all y porwr hwn ddefnyddio cyfrinallweddi.",
    needsScript: "Mae angen JavaScript ar gyfrinallweddi, ac mae wedi'i ddiffodd yn y porwr hwn.",
    loading: "Mae'r dudalen hon yn dal i lwytho. Ar gysylltiad araf, gall hynny gymryd ychydig o amser.",
    notStarted:
      "Ni lwythodd rhan o'r dudalen hon. Ceisiwch ei hail-lwytho. Os nad yw hynny'n helpu, efallai fod y porwr hwn yn rhy hen ar gyfer cyfrinallweddi.",
    openElsewhere:
      "Gallwch agor y dudalen hon mewn porwr cyfredol gyda JavaScript ymlaen, neu ddewis ffordd arall isod.",
    noLock:
      "Ni ddaeth y porwr hwn o hyd i glo sgrin, ac mae angen un ar gyfrinallwedd. Gallwch osod un yn gyntaf, neu ddefnyddio ffôn neu allwedd ddiogelwch pan ofynnir i chi.",
  },
  code: {
    send: "E-bostio cod ataf",
    willGoTo: "Gallwn e-bostio cod i {email}.",
    heading: "Rhowch y cod o'ch e-bost",
    delivery: {
      sending: "Rydym yn anfon cod i {email}.",
      held: "Mae oedi gyda'r e-bost i {email}, ac nid yw wedi'i anfon eto. Rydym yn dal i geisio. Gallwch aros yma, neu ddewis ffordd arall.",
      sent: "Rydym wedi anfon cod i {email}.",
      failed:
        "Nid oeddem yn gallu danfon yr e-bost i {email}. Dewiswch ffordd arall, a gofynnwch i'r cwmni wirio eich cyfeiriad.",
    },
    checkDelivery: "Gwirio a yw wedi'i anfon",
    resent: "Mae cod newydd ar ei ffordd. Gallwch ddefnyddio'r naill neu'r llall.",
    label: "Cod",
    hint: "Mae ganddo 6 digid.",
    submit: "Parhau",
    again: "Dim e-bost? Edrychwch yn eich ffolder sothach, neu gofynnwch am god newydd.",
  },
  endings: {
    confirmed: {
      heading: "Rydych wedi cadarnhau mai chi sydd yno",
      body: "Gall {company} weld mai chi oedd yno. Does dim angen gwneud dim arall yma.",
    },
    used: {
      heading: "Rydych eisoes wedi cadarnhau mai chi sydd yno",
      body: "Defnyddiwyd y cais hwn yn y porwr hwn ar {date}. Dim ond unwaith y mae'n gweithio, felly ni chadarnhawyd dim byd newydd.",
    },
    spent: {
      heading: "Mae'r cais hwn wedi'i ddefnyddio eisoes",
      body: "Cafodd ei ddefnyddio ar {date}, a dim ond unwaith y mae'n gweithio. Os mai chi oedd hynny, does dim angen gwneud dim arall yma. Os nad chi, cysylltwch â {company}.",
    },
    "timed-out": {
      heading: "Mae'r cais hwn wedi dod i ben",
      body: "Daeth yr amser i ben, ac ni chadarnhawyd dim. Ewch yn ôl at {company} a dechrau eto.",
    },
    declined: {
      heading: "Dywedoch wrthym nad chi oedd hyn",
      body: "Ni chadarnhawyd dim, a gall {company} weld eich ateb. Os dewisoch hyn ar gam, gofynnwch iddynt am ddolen newydd.",
    },
    refused: {
      heading: "Ni wnaethoch gytuno",
      body: "Ni roddodd y cais hwn unrhyw gydsyniad, a gall {company} weld eich ateb. Os byddwch yn newid eich meddwl, gofynnwch iddynt ddechrau eto.",
    },
    cancelled: {
      heading: "Cafodd y cais hwn ei ganslo",
      body: "Ni chadarnhawyd dim. Ewch yn ôl at {company} i ddechrau eto neu i roi cynnig ar ffordd arall.",
    },
    superseded: {
      heading: "Rydych wedi ateb hyn eisoes",
      body: "Gofynnodd {company} fwy nag unwaith, a gwnaethoch ateb un o'r ceisiadau eraill. Nid oes angen hwn mwyach.",
    },
    "too-many-attempts": {
      heading: "Gormod o gynigion anghywir",
      body: "Er mwyn eich diogelu, rydym wedi dod â'r cais hwn i ben. Ni chadarnhawyd dim. Ewch yn ôl at {company} a dechrau eto.",
    },
    "record-ended": {
      heading: "Nid yw'r cais hwn yn gweithio mwyach",
      body: "Mae'r manylion ar gyfer y mesurydd hwn wedi newid. Ni chadarnhawyd dim. Cysylltwch â {company} i ddechrau eto.",
    },
    undeliverable: {
      heading: "Ni wnaeth ein e-bost eich cyrraedd",
      body: "Gwrthododd eich darparwr e-bost ef, felly daethom â'r cais hwn i ben. Cysylltwch â {company} i wirio eich cyfeiriad.",
    },
    unavailable: {
      heading: "Ni allwn gadarnhau'r cais hwn",
      body: "Ni all {company} ddefnyddio'r gwasanaeth hwn ar hyn o bryd. Ni chadarnhawyd dim. Cysylltwch â nhw i gael gwybod beth i'w wneud nesaf.",
    },
  },
  linkHeadings: {
    spent: "Mae'r ddolen hon wedi'i defnyddio eisoes",
    "timed-out": "Mae'r ddolen hon wedi dod i ben",
    "record-ended": "Nid yw'r ddolen hon yn gweithio mwyach",
  },
  ended: {
    agreed: "Rydych hefyd wedi rhoi eich cydsyniad. Gallwch ei weld, a'i dynnu'n ôl, yn eich cyfrif.",
    consentStands:
      "Rhoddwyd cydsyniad bryd hynny, ac nid yw ateb gwahanol nawr yn ei ddadwneud. I'w dynnu'n ôl, agorwch eich cyfrif gyda'r ddolen isod a dewis \"Tynnu mynediad yn ôl\".",
    confirmationStands:
      "Nid yw ateb gwahanol nawr yn ei ddadwneud. Os mai camgymeriad ydoedd, dywedwch wrth {company}, a thynnwch unrhyw fynediad yn ôl gyda'r ddolen isod.",
    neverAsked:
      "Os na wnaethoch ofyn am hyn, efallai fod rhywun wedi camdeipio rhif mesurydd, neu'n ceisio defnyddio eich un chi. Peidiwch byth ag anfon ein e-byst ymlaen na darllen cod yn uchel, a gwiriwch isod pwy sydd â mynediad. Os yw'n dal i ddigwydd, cysylltwch â {company}.",
    neverTyped:
      "Os na wnaethoch ofyn am hyn, efallai fod rhywun wedi teipio eich cyfeiriad e-bost ar gam. Ni ddywedom ddim wrth {company} am eich cartref. Os yw'n dal i ddigwydd, cysylltwch â nhw.",
    howToWithdraw: 'I ddod ag ef i ben nawr, agorwch eich cyfrif gyda\'r ddolen isod a dewis "Tynnu mynediad yn ôl".',
    consentOver:
      "Rhoddwyd cydsyniad bryd hynny, ac mae wedi dod i ben ers hynny. Nid oes dim ohono ar ôl i'w dynnu'n ôl.",
    paused: "Wedi'i oedi",
    whyPaused:
      "Lle mae eich cydsyniad wedi'i oedi, nid yw'n caniatáu rhannu data am y tro. Mae eich cyfrif yn dweud pam.",
    over: "Cydsyniad wedi dod i ben",
    movedOut: {
      heading: "Rydych wedi symud allan o'r cartref hwn",
      body: "Mae ein cofnodion yn dweud nad ydych bellach yn byw yn y cartref sydd â'r mesurydd hwn, felly nid yw'r ddolen hon yn gweithio mwyach. Ni chadarnhawyd dim. Os ydych yn dal i fyw yno, cysylltwch â {company}.",
    },
    leftOut: "Wedi'u hepgor",
    whyLeftOut:
      "Ni allem gadarnhau eich bod yn byw lle mae'r mesuryddion a hepgorwyd, felly nid yw eich cydsyniad yn eu cwmpasu. Os ydych yn byw yno, cysylltwch â {company}.",
  },
  back: {
    continueTo: "Ymlaen i {company}",
    goTo: "Mynd i {company}",
    contact: "Cysylltu â {company}",
    account: "Gweld pwy sydd â mynediad at ddata eich mesurydd",
  },
};
