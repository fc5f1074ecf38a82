export const problems = {
  "number-format": "Rhowch y rhif, sydd â 2 ddigid.",
  "wrong-number": "Nid yw'r rhif hwnnw'n gywir. Un cynnig arall sydd ar ôl, felly gwiriwch ef gyda'r cwmni.",
  "choose-home": "Ticiwch bob cartref y mae eich cydsyniad ar ei gyfer.",
  "too-many-meters":
    "Gall un cydsyniad gwmpasu hyd at 11 mesurydd. Ticiwch lai o gartrefi, a gofynnwch i'r cwmni am ddolen arall ar gyfer y gweddill.",
  "homes-changed":
    "Newidiodd ein cofnodion o'ch cartref tra oedd y dudalen hon ar agor, felly ni chytunwyd ar ddim. Ail-lwythwch y dudalen a'i gwirio eto.",
  "postcode-format": "Rhowch god post llawn, fel SW1A 1AA.",
  "too-many-postcodes":
    "Rydych wedi chwilio am 50 cod post, sef y mwyaf a ganiateir mewn diwrnod. Rhowch gynnig arall arni ymhen 24 awr.",
  "choose-address": "Dewiswch eich cyfeiriad.",
  "home-unlisted":
    "Ni allem ddod o hyd i'r cartref hwnnw yn ein rhestr, felly ni ofynnwyd am lythyr. Chwiliwch amdano eto.",
  "date-format": "Rhowch ddyddiad go iawn, gyda 4 digid ar gyfer y flwyddyn, fel 27 3 2021.",
  "date-future": "Ni all y dyddiad fod yn y dyfodol. Gofynnwch am eich llythyr ar ôl i chi symud i mewn.",
  "too-many-asks":
    "Rydych wedi gofyn am 3 llythyr mewn 30 diwrnod, sef y mwyaf a ganiateir. Defnyddiwch un o'r rheini, neu gofynnwch eto 30 diwrnod ar ôl y cyntaf.",
  "letter-format": "Rhowch y cod o'r llythyr. Mae ganddo 12 o lythrennau a rhifau.",
  "letter-wrong":
    "Nid yw'r cod hwnnw'n gywir. Gwiriwch ef yn erbyn y llythyr. Dim ond i gyfeiriad e-bost a ofynnodd amdano cyn iddo gael ei argraffu y mae'n gweithio.",
  "letter-too-many-tries": "Cafwyd 10 cod anghywir. Cadwch y llythyr, a rhowch gynnig arall arni ymhen 24 awr.",
  "letter-expired": "Mae'r cod hwnnw dros 30 diwrnod oed. Gofynnwch am lythyr newydd.",
  "letter-used": "Rydych eisoes wedi defnyddio'r cod hwnnw. Mae'n gweithio unwaith i bob person.",
  "letter-full": "Mae 20 o bobl wedi defnyddio'r cod hwnnw, sef y mwyaf a ganiateir. Gofynnwch am lythyr newydd.",
  "letter-moved": "Mae ein manylion am y cartref hwnnw wedi newid ers argraffu'r llythyr. Gofynnwch am lythyr newydd.",
  "letter-overtaken":
    "Roedd y cod yn gywir, ond mae ein cofnodion yn dangos bod y cartref wedi newid dwylo ers y dyddiad a roesoch. Os ydych yn byw yno, gwiriwch y dyddiad y symudoch i mewn, a gofynnwch am lythyr newydd.",
  "code-format": "Rhowch y cod o'r e-bost. Mae ganddo 6 digid.",
  "wrong-code": "Nid yw'r cod hwnnw'n gywir. Edrychwch ar yr e-bost gennym a rhoi cynnig arall arni.",
  "code-expired": "Mae'r cod hwnnw wedi dod i ben. Rhowch eich cyfeiriad e-bost i gael un newydd.",
  "too-many-codes": "Gormod o godau anghywir. Rhowch eich cyfeiriad e-bost i gael un newydd.",
  "codes-paused":
    "Bu gormod o godau anghywir, felly mae codau ar gyfer y cyfeiriad hwn wedi'u hatal am hyd at ddiwrnod. Gallwch ddal i ddefnyddio cyfrinallwedd neu ddolen e-bost.",
  "too-many-emails":
    "Ni allwn anfon rhagor o e-byst i'r cyfeiriad hwn ar hyn o bryd. Dewiswch ffordd arall, neu dechreuwch eto ymhen 15 munud.",
  "email-format": "Rhowch gyfeiriad e-bost, fel enw@example.com.",
  "own-address": "Eich cyfeiriad e-bost chi yw hwnnw. Rhowch eu cyfeiriad nhw.",
  "same-address": "Dyna eich cyfeiriad e-bost eisoes. Rhowch yr un newydd.",
  "link-expired":
    "Mae'r ddolen honno wedi'i defnyddio neu wedi dod i ben. Rhowch eich cyfeiriad e-bost i gael un newydd.",
  "too-many-housemates":
    "Rydych wedi enwi cymaint o bobl ag y gallwn eu cadw ar gyfer y mesurydd hwn. Tynnwch un yn ôl yn gyntaf.",
  "claim-failed": 'Ni ellir defnyddio\'r cod hwnnw mwyach. Dewiswch "E-bostio cod ataf" i gael un newydd.',
  "name-format": "Rhowch enw hyd at 60 nod.",
  "needs-cookies": "Mae angen cwcis ar y cam hwn. Caniatewch nhw ar gyfer y wefan hon, yna ail-lwythwch y dudalen.",
  "company-full":
    "Mae gan y cwmni hwn eisoes gymaint o fynediad wedi'i gofrestru wrth eich mesurydd ag a ganiatawn, felly ni chytunwyd ar ddim. Gofynnwch iddynt ddod â rhywfaint i ben, yna rhowch gynnig arall arni.",
  "needs-proof": "Mae angen i ni wirio mai chi sydd yno yn gyntaf. Ail-lwythwch y dudalen hon i ddechrau eto.",
  "no-passkey": "Nid oes cyfrinallwedd ar gyfer y mesurydd hwn mwyach. Dewiswch ffordd arall.",
  "passkey-refused":
    "Nid oeddem yn gallu derbyn y gyfrinallwedd honno yma. Rhowch gynnig arall gyda'r un a grëwyd gennych ar gyfer hyn, neu dewiswch ffordd arall.",
  "passkey-not-saved":
    "Nid oeddem yn gallu cadw'r gyfrinallwedd honno. Rhowch gynnig arall arni, neu ewch ymlaen heb un.",
  "passkey-dismissed":
    "Cafodd creu'r gyfrinallwedd ei ganslo neu daeth yr amser i ben. Does dim wedi newid, felly gallwch roi cynnig arall arni.",
  "passkey-exists": "Mae gan y ddyfais hon gyfrinallwedd i chi eisoes, felly does dim angen un arall arnoch.",
  "passkey-failed":
    "Nid oedd eich porwr na'ch rheolwr cyfrineiriau yn gallu cwblhau'r cam cyfrinallwedd. Rhowch gynnig arall arni, neu dewiswch ffordd arall.",
  "one-more-try":
    "Nid yw'r cod hwnnw'n gywir. Un cynnig arall sydd ar ôl, felly edrychwch yn ofalus ar yr e-bost gennym.",
  "code-too-old": "Mae'r cod hwnnw'n rhy hen. Defnyddiwch un mwy newydd, neu gofynnwch am un arall.",
  "too-late-for-code": "Does dim amser ar ôl am god arall. Dewiswch ffordd arall, neu dechreuwch eto.",
  "no-more-codes":
    "Ni allwn anfon cod arall ar hyn o bryd. Rhowch un rydych wedi gofyn amdano eisoes ar y dudalen hon.",
  "passkey-unknown":
    "Nid oeddem yn gallu derbyn y gyfrinallwedd honno, am nad yw gennym mwyach. Gallwch ei dileu o'ch dyfais. Defnyddiwch un arall, neu dewiswch ffordd arall.",
  "passkey-not-used":
    "Cafodd y cam cyfrinallwedd ei ganslo neu daeth yr amser i ben, neu mae eich cyfrinallwedd ar ddyfais arall. Rhowch gynnig arall arni a dewis y ddyfais honno, neu agorwch y dudalen hon arni.",
  "no-screen-lock":
    "Ni ddaeth y porwr hwn o hyd i glo sgrin, ac mae angen un ar gyfrinallwedd. Gosodwch PIN, ôl bys neu ddatgloi â'r wyneb a rhoi cynnig arall arni, neu defnyddiwch ffôn sydd ag un.",
  "too-many-passkeys":
    "Mae gennych gynifer o gyfrinallweddi ag y gallwn eu cadw. Dilëwch un yn eich cyfrif, neu ewch ymlaen heb un newydd.",
  "service-busy":
    "Nid oedd y gwasanaeth yn gallu gwneud hynny ar hyn o bryd. Arhoswch eiliad a rhoi cynnig arall arni.",
  offline: "Nid oeddem yn gallu cyrraedd y gwasanaeth. Gwiriwch eich cysylltiad a rhoi cynnig arall arni.",
  "signed-out": "Rydych wedi cael eich allgofnodi. Mewngofnodwch eto i barhau.",
  "sign-in-failed":
    "Nid oeddem yn gallu eich mewngofnodi. Gwiriwch fod cwcis wedi'u caniatáu, a rhoi cynnig arall arni.",
  gone: "Nid yw hwnnw yn eich cyfrif mwyach, neu ni ellir ei newid mwyach.",
};
