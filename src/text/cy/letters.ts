import type { letters as english } from "../en/letters.ts";

export const letters: typeof english = {
  add: "Ychwanegu cartref",
  prove: "Profi fy mod yn byw yma",
  have: "Mae gen i lythyr",
  submit: "Parhau",
  offer: {
    heading: "A oes cartref ar goll?",
    body: "Gallwn bostio cod i unrhyw gartref lle rydych yn byw. Bydd rhoi'r cod yn ychwanegu mesuryddion y cartref hwnnw.",
    noHome:
      "Gallwn bostio cod i'ch cartref, i brofi eich bod yn byw yno. Mae'n cymryd tua wythnos, a bydd y cais hwn yn aros amdano.",
    displaced:
      "Yn ôl ein cofnodion, mae rhywun arall yn byw yma nawr. Os ydych yn dal i fyw yma, gallwch brofi hynny gyda chod y byddwn yn ei bostio.",
    stillHere: "Os ydych yn dal i fyw yma, gallwn bostio cod atoch i brofi hynny.",
    alsoProve: "Does dim angen profi cartref sydd wedi'i restru uchod, oni bai bod y cwmni'n gofyn i chi wneud.",
  },
  postcode: {
    intro: "Byddwn yn postio cod i'ch cartref, i brofi eich bod yn byw yno. Mae'n cymryd tua wythnos.",
    label: "Cod post",
    hint: "Cod post y cartref lle rydych yn byw nawr.",
    find: "Dod o hyd i gyfeiriad",
  },
  choose: {
    heading: "Dewiswch eich cyfeiriad",
    legend: "Cartrefi yn {postcode}",
    none: "Nid oes gennym gartrefi yn {postcode}",
    otherPostcode: "Defnyddio cod post gwahanol",
  },
  unlisted: {
    heading: "Os nad yw eich cyfeiriad wedi'i restru",
    meter: "Nid yw'r mesurydd hwn yn ein rhestr o gyfeiriadau, felly ni allwn bostio cod ar ei gyfer.",
    body: "Gwiriwch y cod post ar fil ynni, gan y gall fflat neu gartref newydd fod wedi'i restru o dan un arall. Os yw'n dal ar goll, gofynnwch i'ch cyflenwr ynni gofnodi eich cartref gyda'ch cyfeiriad e-bost. Ni fydd angen llythyr arnoch wedyn.",
  },
  date: {
    heading: "Pryd y symudoch i mewn?",
    legend: "Y dyddiad y symudoch i mewn",
    hint: "Er enghraifft, 27 3 2021. Defnyddiwch eich cytundeb tenantiaeth neu eich bil ynni cyntaf os gallwch.",
    filled: "Dyma'r dyddiad yn eich cofnodion. Newidiwch ef os yw'n anghywir.",
    day: "Diwrnod",
    month: "Mis",
    year: "Blwyddyn",
    toMeter:
      "Mae'r llythyr yn mynd i'r cyfeiriad sydd wedi'i restru'n swyddogol ar gyfer y mesurydd hwn, ac mae'n cwmpasu mesuryddion eraill y cartref hefyd.",
    next: "Mae'r llythyr wedi'i gyfeirio at \"Y preswylydd\", nid yw'n eich enwi, a dylai gyrraedd ymhen tua wythnos. Ni fydd dim yn newid nes i chi roi ei god.",
    post: "Postio cod ataf",
  },
  posted: {
    heading: "Byddwn yn postio cod atoch",
    steps: [
      'Cadwch lygad am lythyr at "Y preswylydd". Dylai gyrraedd ymhen tua wythnos. Un llythyr mewn 5 diwrnod ar y mwyaf a gaiff cartref, felly gall gymryd 5 diwrnod yn hirach.',
      "Sganiwch y cod sgwâr arno, neu dewch yn ôl a rhoi ei god. Mae'n gweithio am 30 diwrnod o'r adeg y caiff ei argraffu.",
      "Os oes rhywun arall wedi'i gofnodi yn y cartref, byddwn wedyn yn gofyn a ydynt yn dal i fyw yno. Mae ganddynt 14 diwrnod i ateb.",
    ],
    request:
      "Bydd y cais gan {company} ar agor tan {date}, a'r ddolen yn eich e-bost hefyd. Bydd rhoi'r cod yn dod â chi'n ôl ato. Nid ydych wedi cytuno i ddim eto.",
    keepNumber: "Ysgrifennwch y rhif dau ddigid a roddodd {company} i chi. Bydd ei angen arnoch bryd hynny.",
    late: "Gallwch gau'r dudalen hon. Os na fydd dim wedi cyrraedd ymhen pythefnos, gofynnwch eto.",
  },
  awaited: {
    heading: "Eich llythyr",
    line: "Ar {date} gofynnoch i ni bostio cod ar gyfer {home}.",
    when: "Dylai gyrraedd tua wythnos ar ôl i chi ofyn. Os na fydd dim wedi cyrraedd ymhen pythefnos, gofynnwch eto.",
  },
  code: {
    heading: "Rhowch y cod o'ch llythyr",
    intro:
      "Mae hyn yn profi eich bod yn byw yn y cyfeiriad ar y llythyr. Os oes rhywun arall wedi'i gofnodi yno, byddwn yn gofyn a ydynt yn dal i fyw yno, heb ddweud pwy ydych chi.",
    label: "Cod o'r llythyr",
    hint: "Mae ganddo 12 o lythrennau a rhifau, mewn 3 grŵp.",
    askAgain: "Dim llythyr, neu god nad yw'n gweithio mwyach? Gofynnwch am un newydd.",
    signIn: "I ddefnyddio'r cod o'ch llythyr, mewngofnodwch yn gyntaf.",
    emailHint: "Yr un a ddefnyddioch wrth ofyn am y llythyr, oni bai eich bod wedi'i newid gyda ni ers hynny.",
    signedInAs:
      "Rydych wedi mewngofnodi fel {email}. Os mai cyfeiriad e-bost arall a ofynnodd am y llythyr, allgofnodwch yn gyntaf.",
  },
  proved: "Roedd eich cod yn gywir. Rydych wedi profi eich cartref.",
  provedLate:
    "Roedd eich cod yn gywir. Rydych wedi profi eich cartref. Daeth y cais a oedd yn aros amdano i ben heb eich cydsyniad. I'w roi, ewch yn ôl at y cwmni a dechrau eto.",
  waiting:
    "Mae rhywun arall wedi'i gofnodi yma, ac mae ganddynt tan {date} i ateb. Tan hynny, gall unrhyw gydsyniad a roddwch yma gael ei oedi. Does dim angen i chi wneud dim.",
  provedOn: "Gwnaethoch brofi'r cartref hwn drwy lythyr ar {date}.",
};
