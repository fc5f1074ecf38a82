const passkeyAdded = {
  subject: "Ychwanegwyd cyfrinallwedd ar gyfer eich mesurydd sy'n gorffen â {meter}",
  heading: "Ychwanegwyd cyfrinallwedd",
  ifExpected: "Os mai chi wnaeth hyn, does dim angen gwneud dim arall.",
  ifNot: "Os nad chi wnaeth, mewngofnodwch gyda'r cyfeiriad e-bost hwn a dileu'r gyfrinallwedd: {url}",
};

const addressChanged = {
  subject: "Mae {company} wedi newid y cyfeiriad e-bost ar gyfer eich mesurydd sy'n gorffen â {meter}",
  heading: "Nid yw'r cyfeiriad e-bost hwn ar gofnod cwmni mwyach",
  ifExpected:
    "Mae hyn yn arferol os ydych wedi symud allan, neu wedi rhoi cyfeiriad e-bost newydd i'r cwmni. I fynd â'ch cydsyniadau a'ch cyfrinallweddi i un newydd, mewngofnodwch gyda'r cyfeiriad hwn neu gyfrinallwedd a dewis \"Newid cyfeiriad e-bost\".",
  ifNot:
    "Os na wnaethoch y naill na'r llall, cysylltwch â {company} nawr, gan ddefnyddio manylion sydd gennych eisoes. Y naill ffordd neu'r llall, gallwch dynnu'n ôl unrhyw gydsyniad a roesoch o hyd. Mewngofnodwch gyda'r cyfeiriad e-bost hwn: {url}",
};

export const people = {
  meterName: {
    electricity: "Mesurydd trydan sy'n gorffen â {meter}",
    gas: "Mesurydd nwy sy'n gorffen â {meter}",
    unknown: "Mesurydd sy'n gorffen â {meter}",
  },
  news: {
    passkeyAdded: {
      ...passkeyAdded,
      happened:
        "Crëwyd cyfrinallwedd ar gyfer eich mesurydd sy'n gorffen â {meter}, yn ystod gwiriad y gofynnodd {company} amdano.",
    },
    passkeyAddedInAccount: {
      ...passkeyAdded,
      happened: "Crëwyd cyfrinallwedd ar gyfer eich mesurydd sy'n gorffen â {meter}, yn eich cyfrif Consent ID.",
    },
    addressChanged: {
      ...addressChanged,
      happened:
        "Mae {company} wedi newid y cyfeiriad e-bost ar ei gofnod ar gyfer eich mesurydd sy'n gorffen â {meter}. Mae dolenni a chodau ar gyfer y cofnod hwnnw bellach yn mynd i'r cyfeiriad newydd, ac nid yw cyfrinallweddi a wnaethoch gyda'r cyfeiriad hwn yn gweithio ar ei gyfer mwyach. Gall un a sefydlwyd wrth i chi ymuno â {company} weithio o hyd: gofynnwch iddynt ei dileu os ydych wedi gadael.",
    },
    addressRemoved: {
      ...addressChanged,
      happened:
        "Mae {company} wedi dileu'r cyfeiriad e-bost hwn o'i gofnod ar gyfer eich mesurydd sy'n gorffen â {meter}. Ni fydd dolenni a chodau ar gyfer y cofnod hwnnw yn dod yma mwyach.",
    },
    addressGiven: {
      subject: "Rhoddodd {company} eich cyfeiriad e-bost ar gyfer y mesurydd sy'n gorffen â {meter}",
      heading: "Mae cwmni wedi rhoi eich cyfeiriad e-bost i ni",
      happened:
        "Mae {company} wedi rhoi'r cyfeiriad e-bost hwn ar ei gofnod ar gyfer y mesurydd sy'n gorffen â {meter}. Mae dolenni a chodau ar gyfer y cofnod hwnnw bellach yn dod yma.",
      ifExpected:
        "Os ydych wedi symud i mewn, does dim angen gwneud dim arall. Os mai dim ond newid eich cyfeiriad e-bost a wnaethoch, mewngofnodwch gyda'r un blaenorol neu gyfrinallwedd a dewis \"Newid cyfeiriad e-bost\", i ddod â'ch cydsyniadau a'ch cyfrinallweddi yma.",
      ifNot:
        "Os nad ydych yn byw yno, cysylltwch â {company}. Gallwch weld beth sydd gennym drwy fewngofnodi gyda'r cyfeiriad e-bost hwn: {url}",
    },
    recordHasPasskey: {
      subject:
        "Rhoddodd {company} eich cyfeiriad e-bost ar gyfer y mesurydd sy'n gorffen â {meter}, sydd â chyfrinallwedd",
      heading: "Gosodwyd cyfrinallwedd cyn i ni gael eich cyfeiriad e-bost",
      happened:
        "Mae {company} wedi rhoi'r cyfeiriad e-bost hwn ar ei gofnod ar gyfer y mesurydd sy'n gorffen â {meter}. Mae gan y cofnod hwnnw gyfrinallwedd eisoes, sy'n gallu cadarnhau bod rhywun yn byw yno. Ni all agor eich cyfrif.",
      ifExpected: "Os mai chi osododd y gyfrinallwedd honno, does dim angen gwneud dim arall.",
      ifNot:
        "Os nad chi wnaeth, mewngofnodwch gyda'r cyfeiriad e-bost hwn a chau'r gyfrinallwedd allan o'r cofnod hwnnw: {url}",
    },
    passkeyRemoved: {
      subject: "Dilëwyd cyfrinallwedd o'ch cyfrif",
      heading: "Dilëwyd cyfrinallwedd",
      happened:
        "Mae'r gyfrinallwedd a grëwyd ar gyfer eich mesurydd sy'n gorffen â {meter} wedi'i dileu, ac nid yw'n gweithio mwyach.",
      ifExpected: "Os mai chi wnaeth hyn, does dim angen gwneud dim arall.",
      ifNot:
        'Os nad chi wnaeth, mewngofnodwch gyda\'r cyfeiriad e-bost hwn, gwirio eich cyfrinallweddi a dewis "Allgofnodi ym mhobman": {url}',
    },
    passkeyShutOut: {
      subject: "Nid yw {company} yn derbyn un o'ch cyfrinallweddi mwyach",
      heading: "Mae cwmni wedi rhoi'r gorau i ddefnyddio eich cyfrinallwedd",
      happened:
        "Mae'r gyfrinallwedd a grëwyd gennych ar gyfer eich mesurydd sy'n gorffen â {meter} wedi'i thynnu o'r cofnodion y mae {company} yn eu cadw. Mae'n dal i agor eich cyfrif, ac yn dal i weithio ar gyfer cofnodion cwmnïau eraill amdanoch.",
      ifExpected: "Os gofynnoch am hyn, does dim angen gwneud dim arall.",
      ifNot:
        "Os ydych wedi colli'r ddyfais, mewngofnodwch gyda'r cyfeiriad e-bost hwn a dileu'r gyfrinallwedd ym mhobman: {url}",
    },
  },
};
