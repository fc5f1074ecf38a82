export const account = {
  signIn: {
    heading: "Mewngofnodi i'ch cyfrif",
    intro:
      "Gweld pwy sydd â mynediad at ddata eich mesurydd, tynnu eich cydsyniad yn ôl, a gofalu am eich cyfrinallweddi.",
    email: "Cyfeiriad e-bost",
    emailHint: "Yr un sydd gan eich cwmni ynni ar eich cyfer, oni bai eich bod wedi'i newid yma.",
    withPasskey: "Mewngofnodi gyda chyfrinallwedd",
    unavailable: "Mewngofnodwch gyda chod yn lle hynny.",
    sentTo: "Os yw'r cyfeiriad hwn gennym, mae cod ar ei ffordd i {email}",
    sentAgain:
      "Os yw'r cyfeiriad hwn gennym, mae cod newydd ar ei ffordd i {email}. Mae'r un blaenorol yn dal i weithio hefyd.",
    notSent:
      "Mae rhywun newydd ofyn am sawl cod, felly nid ydym wedi anfon un arall. Os yw'r cyfeiriad hwn gennym, aethant i {email}. Rhowch yr un diweddaraf, hyd yn oed os nad chi a ofynnodd amdano, neu rhowch gynnig arall arni ymhen 15 munud.",
    otherAddress: "Defnyddio cyfeiriad gwahanol",
  },
  email: {
    subject: "Eich cod i fewngofnodi i Consent ID",
    heading: "Eich cod i fewngofnodi",
    asking: "I weld pwy sydd â mynediad at ddata eich mesurydd, rhowch y cod hwn neu dilynwch y ddolen oddi tano.",
  },
  claim: {
    intro:
      "Cafodd y gyfrinallwedd hon ei sefydlu drwy {company}, felly dim ond yr hyn sydd isod y mae'n ei agor. Dangoswch mai {email} yw eich cyfeiriad, a bydd yn gweithio ar gyfer eich holl fesuryddion.",
    noAddress:
      "Cafodd y gyfrinallwedd hon ei sefydlu drwy {company}, felly dim ond yr hyn sydd isod y mae'n ei agor. Os yw eich cyfeiriad e-bost gan gwmni, allgofnodwch a mewngofnodi gyda hwnnw i weld y gweddill.",
    sentTo:
      "Mae cod ar ei ffordd i {email}. Bydd ei roi yn gwneud y gyfrinallwedd hon yn un i chi, ar gyfer eich holl fesuryddion.",
    sentAgain: "Mae cod newydd ar ei ffordd i {email}. Mae'r un blaenorol yn dal i weithio hefyd.",
    email: {
      subject: "Eich cod i wneud cyfrinallwedd yn un i chi",
      heading: "Gwneud y gyfrinallwedd hon yn un i chi",
      asking:
        "Mae rhywun wedi mewngofnodi gyda chyfrinallwedd a sefydlwyd drwy {company}. Bydd rhoi'r cod hwn yn gwneud y gyfrinallwedd honno'n un i chi: bydd yn agor eich cyfrif cyfan, ac yn cadarnhau mai chi sydd yno wrth bob mesurydd a chwmni.",
      notYou:
        "Os nad ydych newydd fewngofnodi gyda chyfrinallwedd, peidiwch â rhoi'r cod hwn i neb. Mewngofnodwch gyda'r cyfeiriad e-bost hwn, lle gallwch atal y gyfrinallwedd honno: {url}",
    },
  },
  heading: "Eich cyfrif",
  signedInAs: "Wedi mewngofnodi fel {email}",
  nothingHeld: "Nid oes gennym unrhyw fesuryddion ar eich cyfer nawr.",
  attention: {
    heading: "Angen eich sylw",
    notice: {
      person:
        "Mae rhywun arall wedi cadarnhau eu bod yn byw yma. Dywedwch wrthym erbyn {date} a ydych chi'n dal i fyw yma.",
      passkey:
        "Mae rhywun wedi defnyddio cyfrinallwedd i gadarnhau eu bod yn byw yma. Os nad chi oedd yno, dywedwch wrthym erbyn {date}.",
    },
    paused:
      "Mae rhannu â {companies} wedi'i oedi. Mae'r rheswm, a'r hyn y gallwch ei wneud, o dan y mesurydd hwn isod.",
    objects:
      'Fe ddywedoch wrthym "Does neb arall yn byw yma". Mae hynny gyda {operator}, a byddwn yn anfon y canlyniad atoch drwy e-bost.',
  },
  meters: {
    index: "Eich mesuryddion",
    active: "Mynediad sydd heb ddod i ben: {count}",
    past: "Nid yw ein cofnodion yn dangos eich bod yn byw yma nawr.",
    future: "Yn ôl ein cofnodion, nid ydych wedi symud i mewn eto.",
    all: "Gweld pob cofnod mynediad ar gyfer y mesurydd hwn ({count})",
  },
  pages: { previous: "Blaenorol", next: "Nesaf", position: "Tudalen {page} o {pages}" },
  access: {
    heading: "Pwy sydd â mynediad",
    none: "Nid oes mynediad gweithredol yn eich enw chi. Ni ddangosir yma gydsyniadau a roddodd pobl eraill.",
    noneForPasskey:
      "Nid yw'r gyfrinallwedd hon yn dangos unrhyw fynediad gweithredol. Gall fod peth nad yw'n ei ddangos.",
    basis: "Sail gyfreithiol",
    dataFrom: "Mae darlleniadau o {date} ymlaen yn cyfrif fel eich rhai chi.",
    lastCovered: "Y tro diwethaf i ni ddweud wrth ddarparwr data y câi ryddhau darlleniadau oedd {date}.",
    endedOn: "Daeth i ben ar {date}",
    states: {
      active: "Gweithredol",
      paused: "Wedi'i oedi",
      expired: "Wedi dod i ben",
      withdrawn: "Wedi'i dynnu'n ôl",
      revoked: "Terfynwyd gan y cwmni",
      ended: "Terfynwyd",
    },
    pauses: {
      holder:
        "Mae {operator} wedi atal y cwmni hwn rhag defnyddio ein gwasanaeth. Dim ond os bydd hynny'n newid y bydd rhannu'n ailddechrau.",
      displaced:
        "Yn ôl ein cofnodion, mae rhywun arall yn byw yma yn eich lle chi nawr. Os ydych yn dal i fyw yma, dywedwch wrthym isod, a bydd {operator} yn edrych. Os ydych wedi symud allan, dywedwch hynny wrthym.",
      "not-current":
        "Nid yw'r cofnod y tu ôl i hyn yn dangos eich bod yn byw yma nawr. Os ydych yn byw yma, gofynnwch i {company} wirio eich manylion.",
      waiting:
        "Mae rhywun arall wedi'i gofnodi wrth y mesurydd hwn, ac mae ganddynt tan {date} i ateb. Bydd rhannu'n dechrau erbyn hynny oni bai eu bod yn gwrthwynebu. Does dim angen i chi wneud dim.",
      unannounced:
        "Mae eich dyddiad symud i mewn wedi newid, felly mae angen i chi gadarnhau eto eich bod yn byw yma. Gofynnwch i {company} anfon cais newydd atoch.",
      disputed:
        "Nid yw rhywun sydd wedi'i gofnodi wrth y mesurydd hwn wedi derbyn eich bod yn byw yma, a bydd {operator} yn edrych ar y mater. Os ydych yn rhannu'r cartref, gofynnwch iddynt eich enwi yn eu cyfrif.",
      unconfirmed:
        "Nid ydych wedi cadarnhau'r telerau hyn gyda ni. Os ydych am rannu arnynt, gofynnwch i {company} anfon cais atoch.",
    },
    confirmed: {
      agreed: "Fe wnaethoch gytuno i hyn ar ein tudalen ni.",
      identified:
        "Fe wnaethoch gadarnhau mai chi oedd yno. Y cwmni a roddodd y telerau hyn i ni, ac ni wnaethom eu dangos i chi.",
      none: "Cofrestrodd y cwmni hyn ar ei air ei hun. Nid ydych wedi cadarnhau'r telerau hyn gyda ni.",
    },
    changed: "Mae {company} wedi newid hyn ers i chi gytuno:",
    narrowed: "Mae {company} wedi lleihau hyn ers i chi gytuno.",
    agreedOn: "Beth y cytunoch iddo ar {date}",
    withdraw: "Tynnu mynediad yn ôl",
    notConsent: "Nid yw'r mynediad hwn yn dibynnu ar eich cydsyniad, felly ni ellir ei dynnu'n ôl yma.",
    inAnothersName:
      "Nid yw'r mynediad hwn yn eich enw chi ac nid yw'n dibynnu ar gydsyniad neb, felly ni ellir ei dynnu'n ôl yma. Os ydych yn meddwl ei fod yn anghywir, cysylltwch â {company}.",
    contact: "Cysylltu â {company}",
    confirmHeading: "Tynnu mynediad yn ôl oddi wrth {company}?",
    confirmBody:
      "Mae hyn yn dod â phob cydsyniad sydd gan {company} yn eich cyfrif ar gyfer y mesurydd hwn i ben. Gall unrhyw wasanaeth ganddynt sydd angen eich data roi'r gorau i weithio.",
    confirm: "Ie, tynnu'n ôl",
  },
  bases: {
    "uk-consent": "Eich cydsyniad",
    "uk-explicit-consent": "Eich cydsyniad penodol",
    "uk-legitimate-interests": "Buddiannau dilys",
    "uk-public-task": "Tasg gyhoeddus",
    "uk-legal-obligation": "Rhwymedigaeth gyfreithiol",
    "uk-contract": "Contract",
  },
  passkeys: {
    heading: "Cyfrinallweddi",
    none: "Nid oes gennych gyfrinallwedd. Gydag un, gallwch ddefnyddio eich ôl bys, eich wyneb neu'ch clo sgrin yn lle e-bost.",
    unnamed: "Cyfrinallwedd",
    everyMeter: "Yn gweithio ar gyfer eich holl fesuryddion, oni bai bod cwmni wedi rhoi'r gorau i'w derbyn.",
    setUpThrough: "Sefydlwyd drwy {company}. Yn gweithio ar gyfer ei gofnod ef amdanoch yn unig.",
    perhapsAnothers:
      "Sefydlwyd drwy {company}, cyn iddo gael eich cyfeiriad e-bost. Mae'n gweithio ar gyfer cofnod y cwmni hwnnw amdanoch, a gall fod yn eiddo i rywun arall.",
    onlySignsIn:
      "Sefydlwyd drwy {company}, nad yw'n ei derbyn mwyach. Dim ond mewngofnodi y mae, er mwyn gallu tynnu ei chydsyniadau'n ôl.",
    ownConsents:
      "Dim ond pan fyddwch yn mewngofnodi gyda'r gyfrinallwedd hon y dangosir cydsyniadau a roddwyd gyda hi ({count}).",
    provider: "Wedi'i chadw yn",
    added: "Ychwanegwyd",
    lastUsed: "Defnyddiwyd ddiwethaf",
    never: "Ddim eto",
    add: "Ychwanegu cyfrinallwedd",
    unavailable: "I ychwanegu cyfrinallwedd, defnyddiwch borwr sy'n eu cefnogi, gyda JavaScript ymlaen.",
    rename: "Ailenwi",
    renameHeading: "Ailenwi'r gyfrinallwedd hon",
    name: "Enw",
    nameHint: "Rhywbeth sy'n eich helpu i'w hadnabod, fel \"Fy ffôn\".",
    save: "Cadw",
    remove: "Dileu cyfrinallwedd",
    removeHeading: "Dileu'r gyfrinallwedd hon?",
    removeBody:
      'Bydd "{name}" yn peidio â gweithio ar unwaith, a byddwch yn cael eich allgofnodi ar eich dyfeisiau eraill.',
    shutOutHeading: "Dileu'r gyfrinallwedd hon o gofnod y cwmni?",
    shutOutBody:
      "Sefydlwyd y gyfrinallwedd hon cyn i {company} gael eich cyfeiriad e-bost, felly gall fod yn eiddo i rywun arall. Dim ond ei chau allan o'r cofnod sydd gan {company} amdanoch y gallwch ei wneud.",
    shutOutLeaves:
      "Gall ei deiliad fewngofnodi o hyd i dynnu'n ôl gydsyniadau a roddodd gyda hi. Ni all weld dim o'ch eiddo chi. Byddwch yn cael eich allgofnodi ar eich dyfeisiau eraill.",
    lastWayIn: "Dyma'ch ffordd olaf o fewngofnodi, felly mae ei dileu hefyd yn tynnu eich cydsyniadau'n ôl ({count}).",
    keepByAdding: "I'w cadw, ychwanegwch gyfrinallwedd arall yn gyntaf.",
    lastWayInOfAnother:
      "Caiff cydsyniadau a roddwyd gyda'r gyfrinallwedd hon ({count}) eu tynnu'n ôl hefyd, gan na allai neb eu tynnu'n ôl wedyn.",
    keepByClaiming: "I'w cadw, mewngofnodwch gyda hi a chadarnhau eich cyfeiriad e-bost yn gyntaf.",
    removeOwn: "Fe wnaethoch fewngofnodi gyda'r gyfrinallwedd hon, felly byddwch yn cael eich allgofnodi yma hefyd.",
    confirm: "Ie, dileu",
  },
  requests: {
    heading: "Ceisiadau i gadarnhau mai chi sydd yno",
    none: "Ni fu unrhyw rai yn y 90 diwrnod diwethaf.",
    all: "Gweld pob cais ({count})",
    methods: {
      "magic-link": "Drwy e-bost",
      "passkey-assert": "Drwy gyfrinallwedd",
      "passkey-register": "I greu cyfrinallwedd",
    },
    outcomes: {
      pending: "Yn aros",
      confirmed: "Cadarnhawyd",
      "timed-out": "Daeth yr amser i ben",
      declined: "Gwrthodwyd",
      refused: "Heb gytuno",
      superseded: "Dim ei angen mwyach",
      cancelled: "Canslwyd",
      "too-many-attempts": "Gormod o gynigion anghywir",
      "record-ended": "Newidiodd y manylion",
      undeliverable: "Ni ddanfonwyd yr e-bost",
    },
  },
  done: {
    withdrawn:
      "Mynediad wedi'i dynnu'n ôl. Rydym yn anfon neges at y cwmni i ddweud hynny. Dim ond y mesurydd hwnnw y mae hyn yn ei gwmpasu, felly gwiriwch unrhyw un arall isod.",
    "withdrawn-untold":
      "Mynediad wedi'i dynnu'n ôl. Bydd unrhyw un sy'n gwirio gyda ni yn gweld ei fod wedi dod i ben. Nid yw'r cwmni'n derbyn ein negeseuon, felly efallai yr hoffech gysylltu ag ef hefyd. Dim ond y mesurydd hwnnw y mae hyn yn ei gwmpasu, felly gwiriwch unrhyw un arall isod.",
    "already-ended": "Roedd y mynediad hwnnw eisoes wedi dod i ben, felly nid oedd dim i'w dynnu'n ôl.",
    removed: "Cyfrinallwedd wedi'i dileu.",
    "shut-out": "Nid yw'r gyfrinallwedd honno'n gweithio ar gyfer cofnod y cwmni amdanoch mwyach.",
    renamed: "Cyfrinallwedd wedi'i hailenwi.",
    added: "Cyfrinallwedd wedi'i hychwanegu.",
    claimed: "Eich un chi yw'r gyfrinallwedd hon nawr, ar gyfer eich holl fesuryddion.",
    "moved-out":
      "Rydym wedi cofnodi eich bod wedi symud allan, ac wedi tynnu eich cydsyniad yn ôl ar gyfer y mesurydd hwnnw ac unrhyw un arall a dicioch. Gwiriwch y gweddill isod.",
    named: "Rydym wedi cofnodi bod rhywun arall yn byw yno hefyd.",
    unnamed: "Nid ydym bellach wedi nodi eich bod yn byw gyda'r person hwnnw.",
    "look-asked":
      "Rydym wedi gofyn i {operator} edrych ar y mesurydd hwn. Ni fydd dim yn newid nes iddynt wneud hynny.",
  },
  signedOut: {
    "signed-out": "Rydych wedi allgofnodi.",
    "signed-out-everywhere": "Rydych wedi allgofnodi ar bob dyfais.",
  },
  goBack: "Mynd yn ôl",
  yourData: "Eich data a'ch dyfeisiau",
  download: "Lawrlwytho fy nata",
  signOut: "Allgofnodi",
  signOutEverywhere: "Allgofnodi ym mhobman",
  notEverywhere:
    "Gall cyfrinallwedd a sefydlwyd cyn i gwmni gael eich cyfeiriad e-bost fod yn eiddo i rywun arall, felly nid yw hyn yn ei hallgofnodi.",
  lasts: "Er eich diogelwch, byddwn yn eich allgofnodi ar ôl awr.",
};
