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
      "Gofynnwch iddynt fewngofnodi a'ch enwi chi hefyd, os nad ydynt wedi gwneud eisoes. Nes iddynt wneud hynny, efallai na fydd cwmnïau'n gallu cadarnhau'r ddau ohonoch.",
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
  endings: {
    "moved-out": {
      heading: "Diolch am ddweud wrthym",
      body: "Rydym wedi cofnodi eich bod wedi symud allan, ac wedi tynnu eich cydsyniad ar gyfer y mesurydd hwn yn ôl. Dim ond y mesurydd hwn y mae hyn yn ei gwmpasu. Os oes un arall yn y cartref hwnnw, fel nwy, dywedwch wrthym amdano yn eich cyfrif.",
    },
    housemate: {
      heading: "Diolch am ddweud wrthym",
      body: "Rydym wedi cofnodi pwy sy'n byw gyda chi. Os nad nhw yw'r person a gadarnhaodd, rydym yn trin honiad y person hwnnw fel un y mae anghydfod amdano. I ddiogelu pawb, nid ydym yn dweud pa un oedd yn wir.",
    },
    "nobody-else": {
      heading: "Rydym wedi cofnodi eich gwrthwynebiad",
      body: "Bydd cwmni sy'n gwirio gyda ni yn gweld bod anghydfod am yr honiad arall, ac mae ar y rhestr i {operator} edrych arno. Nes iddynt wneud hynny, efallai na fydd cwmnïau'n gallu eich cadarnhau wrth y mesurydd hwn.",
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
