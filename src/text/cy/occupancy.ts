export const occupancy = {
  email: {
    subject: "Ynglŷn â'ch {meter}: un cwestiwn",
    heading: "Un cwestiwn am eich mesurydd",
    someone: [
      "Mae rhywun arall wedi cadarnhau eu bod yn byw yn y cartref gyda'r {meter}. Rydym yn ysgrifennu am eich bod chi wedi eich cofnodi yno hefyd.",
      "Mae hyn yn arferol ar ôl symud tŷ, neu pan fydd pobl yn rhannu cartref. Os ydych yn dal i fyw yno, atebwch erbyn {date}. Ar ôl hynny, byddwn yn derbyn bod y person arall yn byw yno.",
      "Os ydych wedi symud allan, gallwch anwybyddu'r e-bost hwn. Ond mae dweud wrthym hefyd yn tynnu'n ôl unrhyw gydsyniad a roesoch ar gyfer y mesurydd hwnnw.",
    ],
    passkey: [
      "Mae rhywun wedi defnyddio cyfrinallwedd i gadarnhau eu bod yn byw yn y cartref gyda'r {meter}. Cafodd ei sefydlu ar gofnod sydd â'ch cyfeiriad e-bost, heb wiriad drwy e-bost.",
      "Mae'n ddigon posibl mai chi oedd hynny, pan ymunoch â chwmni. Os nad chi oedd yno, dywedwch wrthym erbyn {date}, a byddwn yn peidio â derbyn y gyfrinallwedd honno ar gyfer eich cartref.",
    ],
    button: "Ateb y cwestiwn",
    after: [
      "Nid yw agor y ddolen yn newid dim. Peidiwch ag anfon yr e-bost hwn ymlaen.",
      "Rydym yn gofalu am gydsyniad i ddarllen mesuryddion clyfar. Nid yw hyn yn ymwneud â bil, ac nid yw'n effeithio ar gyflenwad ynni neb.",
    ],
  },
  question: {
    heading: "Ydych chi'n dal i fyw yno?",
    intro:
      "Mae rhywun arall wedi cadarnhau eu bod yn byw yn y cartref gyda'r mesurydd hwn. Mae hynny'n arferol ar ôl symud tŷ, neu pan fydd pobl yn rhannu cartref. I ddiogelu pawb, nid ydym byth yn dweud pwy.",
    meter: "Y mesurydd",
    home: "Y cartref",
    answerBy: "Atebwch erbyn",
    movedOutHint: "Byddwn yn gofyn i chi unwaith eto.",
    housemateHint: "Rydych chi'n byw yno, a phartner, perthynas neu letywr hefyd.",
    object: "Does neb arall yn byw yma",
    objectHint:
      "Rydych chi'n byw yno. Byddwn yn dweud wrth gwmnïau bod anghydfod am yr honiad arall, ac yn gofyn i {operator} edrych arno.",
    once: "Gallwch ateb unwaith. Nid yw'n effeithio ar unrhyw fil na chyflenwad ynni.",
  },
  passkey: {
    heading: "Ai chi oedd hyn?",
    intro:
      "Mae rhywun wedi defnyddio cyfrinallwedd i gadarnhau eu bod yn byw yn y cartref gyda'r mesurydd hwn. Cafodd ei sefydlu ar gofnod sydd â'ch cyfeiriad e-bost, heb wiriad drwy e-bost. Mae'n ddigon posibl mai chi oedd hynny, pan ymunoch â chwmni.",
    me: "Fi oedd hynny",
    notMe: "Nid fi oedd hynny",
    notMeHint:
      "Byddwn yn peidio â derbyn y gyfrinallwedd honno ar gyfer eich cartref, a bydd unrhyw gydsyniad a roddwyd gyda hi yno yn peidio â gweithio.",
  },
  movedOut: {
    button: "Rwyf wedi symud allan",
    heading: "Ydych chi wedi symud allan?",
    body: [
      "Byddwn yn dod â'r cofnodion sy'n dweud eich bod yn byw yn y cartref gyda'r mesurydd hwn i ben, ac yn tynnu eich cydsyniad ar ei gyfer yn ôl. Ni fydd cwmnïau'n gallu eich cadarnhau yno mwyach.",
      "Ni allwch ddadwneud hyn. Nid yw'n cau eich cyfrif ynni, felly dywedwch wrth eich cyflenwr hefyd.",
    ],
    others: "Mae mesuryddion eraill yn y cartref hwn. Ticiwch bob un rydych wedi'i adael hefyd.",
    confirm: "Ydw, rwyf wedi symud allan",
  },
  housemate: {
    button: "Mae rhywun arall yn byw yma hefyd",
    heading: "Pwy arall sy'n byw yno?",
    body: "Enwch rywun sy'n byw gyda chi nawr yn unig. Efallai y bydd cwmnïau wedyn yn gallu eu cadarnhau wrth y mesurydd hwn, ac efallai y byddant yn gweld rhan o'ch cyfeiriad e-bost.",
    noticeBody:
      "Os nad nhw yw'r person a gadarnhaodd, byddwn yn trin honiad y person hwnnw fel un y mae anghydfod amdano. Ni fyddwn yn dweud wrthych pa un oedd yn wir.",
    label: "Eu cyfeiriad e-bost",
    hint: "Yr un sydd gan eu cwmni ynni ar eu cyfer.",
    submit: "Parhau",
    named: "Fe ddywedoch wrthym fod {email} yn byw yma hefyd.",
    nameBack:
      "Os ydynt wedi cadarnhau wrth y mesurydd hwn, rydym yn gofyn iddynt drwy e-bost eich enwi chi hefyd. Gallant hefyd wneud hynny yn eu cyfrif. Nes iddynt wneud hynny, efallai na fydd cwmnïau'n gallu cadarnhau'r ddau ohonoch.",
    takeBack: "Tynnu hyn yn ôl",
    takeBackHeading: "Tynnu'n ôl yr hyn a ddywedoch wrthym?",
    takeBackBody: "Byddwn yn peidio â chyfrif {email} fel rhywun sy'n byw gyda chi.",
    takeBackConfirm: "Ie, ei dynnu'n ôl",
    invited:
      "Mae {email} wedi dweud wrthym eich bod yn byw yma gyda nhw. Os yw hynny'n wir, enwch nhw hefyd, fel y gall cwmnïau gadarnhau'r ddau ohonoch. Os nad yw, peidiwch â gwneud dim: ni fyddwn yn dweud wrthynt eich bod yn byw yma.",
  },
  stillHere: {
    button: "Rwy'n dal i fyw yma",
    heading: "Ydych chi'n dal i fyw yno?",
    body: "Byddwn yn gofyn i {operator} edrych ar y cofnodion ar gyfer y mesurydd hwn. Ni fydd dim yn newid nes iddynt wneud hynny.",
    confirm: "Ydw, gofynnwch iddynt edrych",
    asked: "Rydych wedi gofyn i {operator} edrych ar y mesurydd hwn.",
  },
  invitation: {
    email: {
      subject: "Ydych chi'n rhannu'r cartref gyda'ch {meter}?",
      heading: "Mae rhywun yn dweud eich bod yn byw gyda nhw",
      before: [
        "Fe wnaethoch gadarnhau eich bod yn byw yn y cartref gyda'r mesurydd hwn. Mae rhywun sydd wedi'i gofnodi yno wedi dweud wrthym eich bod yn byw gyda nhw.",
        "Os yw hynny'n wir, dywedwch wrthym, fel y gall cwmnïau gadarnhau'r ddau ohonoch. Mae'r ddolen yn para tan {date}, a does dim angen mewngofnodi.",
      ],
      button: "Gweld pwy",
      after: ["Nid yw agor y ddolen yn newid dim. Peidiwch ag anfon yr e-bost hwn ymlaen."],
    },
    yes: "Ydyn, maen nhw'n byw yma hefyd",
    no: "Na",
    states: {
      open: {
        heading: "Ydy'r person hwn yn byw gyda chi?",
        body: "Mae {email} wedi dweud wrthym eich bod yn byw yma gyda nhw. Os cytunwch, gall cwmnïau gadarnhau'r ddau ohonoch wrth y mesurydd hwn, ac efallai y bydd y person hwn yn gweld rhan o'ch cyfeiriad e-bost. Os na, ni fyddwn yn dweud dim wrthynt.",
      },
      yes: {
        heading: "Diolch am ddweud wrthym",
        body: "Rydym wedi cofnodi eich bod yn byw yno gyda'ch gilydd. Gallwch dynnu hynny'n ôl yn eich cyfrif.",
      },
      no: {
        heading: "Rydym wedi cofnodi eich ateb",
        body: "Nid ydym wedi dweud dim wrthynt. Os camgymeriad oedd hynny, gallwch eu henwi yn eich cyfrif.",
      },
      closed: {
        heading: "Mae'r cwestiwn hwn wedi cau",
        body: "Does dim angen i chi wneud dim. Os oes rhywun yn byw gyda chi, gallwch eu henwi yn eich cyfrif.",
      },
    },
  },
  outcomes: {
    subject: "Ynglŷn â'ch {meter}: y canlyniad",
    objection: "Fe ddywedoch wrthym nad oes neb arall yn byw yn y cartref gyda'r mesurydd hwn.",
    objectionHere:
      "Fe ddywedoch wrthym nad oes neb arall yn byw yno. Mae'r gwrthwynebiad hwnnw bellach wedi dod i ben.",
    look: "Fe ddywedoch wrthym eich bod yn dal i fyw yn y cartref gyda'r mesurydd hwn, a gofyn i {operator} edrych.",
    restored: {
      heading: "Mae ein cofnodion yn dangos eich bod yn byw yno",
      body: "Nid yw'r honiad a oedd yn eich erbyn yn cyfrif mwyach. Mae unrhyw gydsyniad gennych a gafodd ei oedi o'i herwydd yn gweithio eto.",
    },
    lapsed: {
      heading: "Mae'r mater wedi cau",
      body: "Nid oes honiad i'w herio mwyach, ond nid yw ein cofnodion yn dangos eich bod yn byw yno. Os ydych yn byw yno, ewch i'ch cyfrif, neu gofynnwch i'ch cwmni ynni wirio eich manylion.",
    },
    dismissed: {
      heading: "Mae'r mater wedi'i roi o'r neilltu",
      body: "Mae {operator} wedi ei gau, ac wedi gadael y cofnodion fel y maent. Mae eich cyfrif yn dangos a oes unrhyw gydsyniad gennych wedi'i oedi, a beth y gallwch ei wneud.",
    },
    left: {
      heading: "Mae'r mater wedi cau",
      body: "Rydych bellach wedi eich cofnodi fel rhywun sydd wedi symud allan, felly nid oes dim mwy i edrych arno.",
    },
  },
  pausedEmail: {
    subject: "Mae rhannu wedi'i oedi wrth eich {meter}",
    heading: "Mae eich cydsyniad wedi'i oedi",
    before: [
      "Yn ôl ein cofnodion, mae rhywun arall bellach yn byw yn eich lle chi yn y cartref gyda'r mesurydd hwn. Felly rydym yn dweud wrth unrhyw un sy'n gwirio nad yw eich cydsyniad yn cwmpasu ei ddarlleniadau.",
    ],
    companies: "Wedi'i oedi ar gyfer",
    movedOut:
      'Os ydych wedi symud, mewngofnodwch a dewis "Rwyf wedi symud allan". Mae hynny\'n tynnu eich cydsyniadau yno yn ôl.',
    stillHere: 'Os nad ydych, dewiswch "Rwy\'n dal i fyw yma", a bydd {operator} yn edrych ar y cofnodion.',
    orProve:
      'Os nad ydych, dewiswch "Profi fy mod yn byw yma", a byddwn yn postio cod atoch. Neu dewiswch "Rwy\'n dal i fyw yma", a bydd {operator} yn edrych ar y cofnodion.',
    after: [
      'Os rhoesoch gyfeiriad e-bost newydd i gwmni, efallai ein bod wedi eich cyfrif fel dau berson. Dewiswch "Newid cyfeiriad e-bost".',
      "Nid yw hyn yn ymwneud â bil, ac nid yw'n effeithio ar gyflenwad ynni neb.",
    ],
  },
  waiting:
    "Rydych yn newydd wrth y mesurydd hwn, felly mae gan unrhyw un a gofnodwyd yno o'r blaen tan {date} i ateb. Nes iddynt ateb, neu i'r amser hwnnw fynd heibio, mae unrhyw gydsyniad a roddwch yno wedi'i oedi. Does dim angen i chi wneud dim.",
  endings: {
    "moved-out": {
      heading: "Diolch am ddweud wrthym",
      body: "Rydym wedi cofnodi eich bod wedi symud allan, ac wedi tynnu eich cydsyniad yn ôl ar gyfer y mesurydd hwn ac unrhyw un arall a dicioch. Os oes un arall eto yn y cartref hwnnw, fel nwy, dywedwch wrthym amdano yn eich cyfrif.",
    },
    housemate: {
      heading: "Diolch am ddweud wrthym",
      body: "Rydym wedi cofnodi pwy sy'n byw gyda chi. Os nad nhw yw'r person a gadarnhaodd, rydym yn trin honiad y person hwnnw fel un y mae anghydfod amdano. I ddiogelu pawb, nid ydym yn dweud pa un oedd yn wir.",
    },
    "nobody-else": {
      heading: "Rydym wedi cofnodi eich gwrthwynebiad",
      body: "Bydd cwmni sy'n gwirio gyda ni yn gweld bod anghydfod am yr honiad arall, ac mae ar y rhestr i {operator} edrych arno. Nes iddynt wneud hynny, efallai na fydd cwmnïau'n gallu eich cadarnhau wrth y mesurydd hwn. Byddwn yn anfon y canlyniad atoch drwy e-bost.",
    },
    "was-me": {
      heading: "Diolch am ddweud wrthym",
      body: "Rydym wedi cofnodi mai chi oedd yno. Does dim byd arall i'w wneud.",
    },
    "not-me": {
      heading: "Rydym wedi atal y gyfrinallwedd honno",
      body: "Ni all gadarnhau mwyach fod neb yn byw yma, ac mae unrhyw gydsyniad a roddwyd gyda hi yma bellach yn methu ein gwiriad. Gallwch weld y mynediad yn eich enw eich hun yn eich cyfrif.",
    },
    expired: {
      heading: "Mae'r ddolen hon wedi dod i ben",
      body: "Os ydych wedi symud allan, does dim angen i chi wneud dim. Os ydych yn dal i fyw yno, mewngofnodwch i'ch cyfrif a dewis \"Rwy'n dal i fyw yma\".",
    },
    "expired-passkey": {
      heading: "Mae'r ddolen hon wedi dod i ben",
      body: "Os mai eich cyfrinallwedd chi yw hi, does dim angen i chi wneud dim. Os nad e, mewngofnodwch i'ch cyfrif gyda'ch cyfeiriad e-bost a dileu'r gyfrinallwedd, neu ei chau allan o'ch cofnod.",
    },
    unknown: {
      heading: "Nid ydym yn adnabod y ddolen hon",
      body: "Efallai ei bod yn hen, neu fod rhan ohoni ar goll. Agorwch hi eto o'r e-bost. Gallwch hefyd ddweud wrthym ble rydych yn byw yn eich cyfrif.",
    },
  },
  account: "Mynd i'ch cyfrif",
  help: "Os oes rhywbeth o'i le, neu os ydych yn poeni am eich diogelwch, dywedwch wrth {operator}, sy'n rhedeg y gwasanaeth hwn.",
  contact: "Cysylltu â {operator}",
  mayNeedProof: "Cysylltwch â nhw hefyd, oherwydd efallai y bydd angen prawf arnynt eich bod yn byw yno.",
  noContact:
    "Nid oes gennym fanylion cyswllt i'w dangos ar gyfer {operator}. Os ydych wedi gwrthwynebu neu ofyn iddynt edrych, mae'r mater gyda nhw eisoes. Am unrhyw beth arall, gofynnwch i gwmni sy'n defnyddio'r gwasanaeth hwn sut i gysylltu â nhw.",
};
