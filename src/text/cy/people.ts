const passkeyAdded = {
  subject: "Ychwanegwyd cyfrinallwedd ar gyfer eich mesurydd sy'n gorffen â {meter}",
  heading: "Ychwanegwyd cyfrinallwedd",
  ifExpected: "Os mai chi wnaeth hyn, does dim angen gwneud dim arall.",
  ifNot: "Os nad chi wnaeth, mewngofnodwch gyda'r cyfeiriad e-bost hwn a dileu'r gyfrinallwedd: {url}",
};

const addressChanged = {
  subject: "Mae {company} wedi newid y cyfeiriad e-bost ar gyfer eich mesurydd sy'n gorffen â {meter}",
  heading: "Newidiwyd eich cyfeiriad e-bost",
  ifExpected: "Os gofynnoch am hyn, does dim angen gwneud dim arall.",
  ifNot:
    "Os na wnaethoch, cysylltwch â {company} nawr, gan ddefnyddio manylion sydd gennych eisoes. Gallwch dynnu'n ôl unrhyw gydsyniad a roesoch o hyd: {url}",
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
        "Mae {company} wedi newid y cyfeiriad e-bost ar ei gofnod ar gyfer eich mesurydd sy'n gorffen â {meter}. Mae dolenni a chodau ar gyfer y cofnod hwnnw bellach yn mynd i'r cyfeiriad newydd, ac nid yw eich cyfrinallweddi'n gweithio ar ei gyfer mwyach.",
    },
    addressRemoved: {
      ...addressChanged,
      happened:
        "Mae {company} wedi dileu'r cyfeiriad e-bost hwn o'i gofnod ar gyfer eich mesurydd sy'n gorffen â {meter}. Ni fydd dolenni a chodau ar gyfer y cofnod hwnnw yn dod yma mwyach.",
    },
    addressGiven: {
      subject: "Rhoddodd {company} eich cyfeiriad e-bost ar gyfer y mesurydd sy'n gorffen â {meter}",
      heading: "Mae cwmni wedi rhoi eich cyfeiriad i ni",
      happened:
        "Mae {company} wedi rhoi'r cyfeiriad e-bost hwn ar ei gofnod ar gyfer y mesurydd sy'n gorffen â {meter}, yn lle un arall. Mae dolenni a chodau ar gyfer y cofnod hwnnw bellach yn dod yma.",
      ifExpected:
        "Os ydych wedi symud i mewn, does dim angen gwneud dim arall. Os mai dim ond newid eich cyfeiriad a wnaethoch, mae'r hyn y cytunoch iddo o'r blaen o dan yr un blaenorol o hyd.",
      ifNot:
        "Os nad ydych yn byw yno, cysylltwch â {company}. Gallwch weld beth sydd gennym drwy fewngofnodi gyda'r cyfeiriad e-bost hwn: {url}",
    },
    recordHasPasskey: {
      subject:
        "Rhoddodd {company} eich cyfeiriad e-bost ar gyfer y mesurydd sy'n gorffen â {meter}, sydd â chyfrinallwedd",
      heading: "Gosodwyd cyfrinallwedd cyn i ni gael eich cyfeiriad",
      happened:
        "Mae {company} wedi rhoi'r cyfeiriad e-bost hwn ar ei gofnod ar gyfer y mesurydd sy'n gorffen â {meter}. Mae gan y cofnod hwnnw gyfrinallwedd eisoes, sy'n gallu cadarnhau bod rhywun yn byw yno. Ni all agor eich cyfrif.",
      ifExpected: "Os mai chi osododd y gyfrinallwedd honno, does dim angen gwneud dim arall.",
      ifNot: "Os nad chi wnaeth, mewngofnodwch gyda'r cyfeiriad e-bost hwn a dileu'r gyfrinallwedd: {url}",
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
