export const journey = {
  duration: { minute: "1 funud", minutes: "{count} munud", hours: "{count} awr" },
  request: {
    company: "Pwy sy'n gofyn",
    meter: "Eich mesurydd",
    meterEnding: "Yn gorffen â {meter}",
    timeLeft: "Mae gennych tua {duration} i orffen. Os daw'r amser i ben, gallwch ddechrau eto.",
    shared:
      "Bydd {company} yn cael gwybod mai chi oedd yno. Nid ydym yn rhoi eich cyfeiriad na'ch cyfeiriad e-bost llawn iddynt.",
  },
  steps: {
    landing: {
      heading: "Ai chi yw hwn?",
      intro: "Mae {company} am wirio eich bod yn byw yn y cartref sydd â'r mesurydd hwn.",
      agreeing: "Maent am gael eich cydsyniad i ddefnyddio data eich mesurydd clyfar.",
    },
    assert: {
      heading: "Cadarnhewch mai chi sydd yno",
      intro:
        "Mae {company} am wirio eich bod yn byw yn y cartref sydd â'r mesurydd hwn. Bydd eich dyfais yn gofyn am eich ôl bys, eich wyneb neu eich clo sgrin.",
      agreeing: "Maent am gael eich cydsyniad i ddefnyddio data eich mesurydd clyfar.",
    },
    prove: {
      heading: "Yn gyntaf, dangoswch mai chi sydd yno",
      intro:
        "Mae {company} wedi eich gwahodd i greu cyfrinallwedd. Cyn hynny, mae angen i ni wirio mai eich mesurydd chi yw hwn.",
      agreeing:
        "Maent am gael eich cydsyniad i ddefnyddio data eich mesurydd clyfar. I gytuno, dangoswch mai chi sydd yno, yna crëwch gyfrinallwedd.",
    },
    code: {
      heading: "Rhowch y cod o'ch e-bost",
      intro: "Mae'r cod yn gadael i {company} fod yn sicr mai chi sydd yno.",
      agreeing: "Mae {company} am gael eich cydsyniad i ddefnyddio data eich mesurydd clyfar.",
    },
    create: {
      heading: "Crëwch eich cyfrinallwedd",
      intro:
        "Bydd eich dyfais yn gofyn am eich ôl bys, eich wyneb neu eich clo sgrin. Mae'r rhain yn aros ar eich dyfais. Yna gall {company} weld mai chi oedd yno.",
      agreeing:
        "Bydd eich dyfais yn gofyn am eich ôl bys, eich wyneb neu eich clo sgrin. Mae'r rhain yn aros ar eich dyfais.",
    },
    keep: {
      heading: "Mae gennych gyfrinallwedd eisoes",
      intro:
        "Defnyddiwch hi i orffen, a gall {company} weld mai chi oedd yno. Crëwch un arall dim ond os yw eich un chi ar ddyfais wahanol.",
      agreeing: "Defnyddiwch hi i orffen. Crëwch un arall dim ond os yw eich un chi ar ddyfais wahanol.",
    },
  },
  link: {
    heading: "Ai chi yw hwn?",
    intro:
      "Mae {company} am wirio eich bod yn byw yn y cartref sydd â'r mesurydd hwn. Cadarnhewch dim ond os ydych yn delio â nhw nawr.",
    number: "Rhif",
    numberHint: "Y ddau ddigid a ddangosodd neu a ddarllenodd {company} i chi.",
    confirm: "Cadarnhau mai fi sydd yma",
    confirmAndCreate: "Cadarnhau a chreu cyfrinallwedd",
    passkeyHint:
      "Gyda chyfrinallwedd, y tro nesaf gallwch ddefnyddio eich ôl bys, eich wyneb neu eich clo sgrin yn lle e-bost.",
    decline: "Nid fi oedd hyn",
  },
  passkey: {
    userName: "Mesurydd sy'n gorffen â {meter}",
    assertHeading: "Cadarnhewch mai chi sydd yno",
    assertIntro:
      "Mae {company} am wirio eich bod yn byw yn y cartref sydd â'r mesurydd hwn. Bydd eich dyfais yn gofyn am eich ôl bys, eich wyneb neu eich clo sgrin.",
    proveHeading: "Yn gyntaf, dangoswch mai chi sydd yno",
    proveIntro:
      "Mae {company} wedi eich gwahodd i greu cyfrinallwedd. Cyn hynny, mae angen i ni wirio mai eich mesurydd chi yw hwn.",
    createHeading: "Crëwch eich cyfrinallwedd",
    createIntro:
      "Bydd eich dyfais yn gofyn am eich ôl bys, eich wyneb neu eich clo sgrin. Mae'r rhain yn aros ar eich dyfais. Yna byddwn yn dweud wrth {company} mai chi oedd yno.",
    use: "Defnyddio cyfrinallwedd",
    create: "Creu cyfrinallwedd",
    anotherWay: "Defnyddio ffordd arall",
    unsupported:
      "Ni all y porwr hwn ddefnyddio cyfrinallweddi. Agorwch y dudalen hon yn eich porwr arferol, neu dewiswch ffordd arall isod.",
    needsScript:
      "Mae angen JavaScript ar gyfrinallweddi, ac mae wedi'i ddiffodd yn y porwr hwn. Trowch ef ymlaen, neu dewiswch ffordd arall isod.",
  },
  code: {
    send: "E-bostio cod ataf",
    willGoTo: "Gallwn e-bostio cod i {email}.",
    heading: "Rhowch y cod o'ch e-bost",
    sentTo: "Rydym wedi anfon cod i {email}, er mwyn i {company} fod yn sicr mai chi sydd yno.",
    label: "Cod",
    hint: "Mae ganddo 6 digid.",
    submit: "Parhau",
    again: "Dim e-bost? Edrychwch yn eich ffolder sothach, neu gofynnwch am god newydd.",
  },
  endings: {
    confirmed: {
      heading: "Rydych wedi cadarnhau mai chi sydd yno",
      body: "Rydym wedi dweud wrth {company}. Does dim angen gwneud dim arall yma.",
    },
    spent: {
      heading: "Mae'r ddolen hon wedi'i defnyddio eisoes",
      body: "Dim ond unwaith y mae'n gweithio. Os mai chi a'i defnyddiodd, does dim angen gwneud dim arall. Os nad chi, neu os oes angen un newydd arnoch, cysylltwch â {company}.",
    },
    "timed-out": {
      heading: "Mae'r ddolen hon wedi dod i ben",
      body: "Daeth yr amser i ben, ac ni chadarnhawyd dim. Ewch yn ôl at {company} a dechrau eto i gael dolen newydd.",
    },
    declined: {
      heading: "Dywedoch wrthym nad chi oedd hyn",
      body: "Ni chadarnhawyd dim, ac rydym wedi dweud wrth {company}. Os dewisoch hyn ar gam, gofynnwch iddynt am ddolen newydd.",
    },
    cancelled: {
      heading: "Cafodd y cais hwn ei ganslo",
      body: "Ni chadarnhawyd dim. Ewch yn ôl at {company} i ddechrau eto neu i roi cynnig ar ffordd arall.",
    },
    "too-many-attempts": {
      heading: "Gormod o gynigion anghywir",
      body: "Er mwyn eich diogelu, rydym wedi dod â'r cais hwn i ben. Ni chadarnhawyd dim. Ewch yn ôl at {company} a dechrau eto.",
    },
    "record-ended": {
      heading: "Nid yw'r ddolen hon yn gweithio mwyach",
      body: "Mae'r manylion ar gyfer y mesurydd hwn wedi newid. Ni chadarnhawyd dim. Cysylltwch â {company} i ddechrau eto.",
    },
    undeliverable: {
      heading: "Nid yw'r ddolen hon yn gweithio mwyach",
      body: "Nid oeddem yn gallu danfon eich e-bost. Cysylltwch â {company} i wirio eich cyfeiriad.",
    },
    unavailable: {
      heading: "Ni allwn gadarnhau'r cais hwn",
      body: "Ni all {company} ddefnyddio'r gwasanaeth hwn ar hyn o bryd. Ni chadarnhawyd dim. Cysylltwch â nhw i gael gwybod beth i'w wneud nesaf.",
    },
  },
  back: {
    continueTo: "Ymlaen i {company}",
    goTo: "Mynd i {company}",
    account: "Gweld pwy sydd â mynediad at ddata eich mesurydd",
  },
};
