export const about = {
  home: {
    heading: "Chi sy'n penderfynu am ddata eich mesurydd",
    intro:
      "Cyn i gwmni ddarllen eich mesurydd clyfar gyda'ch cydsyniad, rhaid iddo fod yn sicr mai chi yw'r person sy'n byw yno. Rydym yn gwirio hynny ar eu rhan, drwy e-bost neu gyfrinallwedd.",
    sections: [
      {
        heading: "Sut i wahaniaethu rhwng ein e-bost ni ac un ffug",
        points: [
          "Mae'n dod o {sender}.",
          "Mae ei ddolenni'n mynd i {host} ac nid i unman arall. Gwiriwch y bar cyfeiriad cyn pwyso dim.",
          "Mae cais yn enwi'r cwmni sy'n gofyn, a phedwar digid olaf rhif eich mesurydd.",
          "Ni fyddwn byth yn gofyn am gyfrinair, taliad na manylion banc, ac ni fyddwn byth yn eich ffonio.",
          "Ni fydd neb dilys yn gofyn i chi ddarllen cod yn uchel nac anfon ein e-bost ymlaen.",
        ],
      },
      {
        heading: "Os nad oeddech yn ei ddisgwyl",
        points: [
          "Ni chaiff dim ei gadarnhau nes i chi bwyso botwm, felly mae'n ddiogel ei anwybyddu.",
          'I ddweud wrth y cwmni, agorwch y ddolen a dewis "Nid fi oedd hyn".',
          "Os yw ein e-bost yn gofyn a ydych yn dal i fyw mewn cartref, a'ch bod chi, atebwch ef. Mae hynny'n atal rhywun arall rhag cymryd eich lle.",
        ],
      },
      {
        heading: "Pwy ydym ni",
        points: [
          "Mae'r gwasanaeth hwn yn cael ei redeg gan {operator}. Nid ydym yn gwerthu ynni, ac nid ydym byth yn gweld darlleniadau eich mesurydd.",
          "Mae eich cyfeiriad e-bost gennym am fod cwmni rydych yn delio ag ef wedi ei roi i ni ar gyfer y gwiriadau hyn.",
          "Rydym yn annibynnol ar y Data Access Register.",
        ],
      },
    ],
  },
  privacy: {
    heading: "Preifatrwydd",
    intro: "{operator} sy'n rhedeg y gwasanaeth hwn. Mae'r dudalen hon yn dweud beth mae'n ei gadw amdanoch, a pham.",
    sections: [
      {
        heading: "Beth rydym yn ei gadw",
        points: [
          "Gan gwmnïau rydych yn delio â nhw: rhif eich mesurydd, pryd y symudoch i mewn neu allan, sut y gwiriwyd pwy ydych chi, ac efallai eich cyfeiriad e-bost, eich cyfeiriad post a'u cyfeirnod nhw ar eich cyfer. Mae'r cyfeiriadau a'r cyfeirnod wedi'u hamgryptio.",
          "Hanner cyhoeddus pob cyfrinallwedd, ac unrhyw enw a roddwch iddi. Nid yw eich ôl bys, eich wyneb na'ch clo sgrin byth yn gadael eich dyfais.",
          "Pa gwmnïau sydd wedi cofrestru mynediad at ddata eich mesurydd, ar ba delerau, a beth y cytunoch iddo.",
          "Os byddwch yn newid eich cyfeiriad e-bost, yr un newydd a'ch rhai blaenorol, i gyd wedi'u hamgryptio.",
          "Os gofynnwch am lythyr, y cartref y mae ar ei gyfer a'r dyddiad y symudoch i mewn. Ar ôl i chi roi ei god, rydym yn cadw'r rheini fel ein cofnod ein hunain ohonoch.",
          "Pob cais i gadarnhau mai chi sydd yno, a'r iaith a ddewisoch.",
          "Ble rydych wedi cadarnhau eich bod yn byw, a beth rydych wedi'i ddweud wrthym amdano: eich bod wedi symud allan, nad oes neb arall yn byw yno, neu gyfeiriad e-bost rhywun sy'n byw yno.",
        ],
      },
      {
        heading: "Beth all unrhyw gwmni ei ddysgu, heb ofyn i chi",
        points: [
          "Gall cwmni y mae {operator} wedi'i dderbyn chwilio am unrhyw rif mesurydd. Mae'n dysgu a oes gennym gofnod o rywun yn byw yno, ac a oes ganddynt gyfeiriad e-bost neu gyfrinallwedd. Ni chewch wybod am chwiliad.",
          "Drwy anfon cais atoch, mae'n dysgu ffurf guddiedig ar eich cyfeiriad e-bost, fel s*****e@example.com, ac a oedd modd danfon ein e-bost. Gall hefyd brofi a yw cyfeiriad y mae eisoes yn ei wybod yn perthyn i rywun sy'n byw lle mae'r mesurydd.",
          "Pan fydd yn ychwanegu ei gofnodion ei hun, mae'n dysgu a fyddent yn disodli rhai cwmni arall, ac a yw ei rai ei hun yn dal yn gyfredol. Gall hynny ddangos bod rhywun arall wedi symud i mewn.",
          "Gall unrhyw un sydd ag allwedd cofnod mynediad ddarllen ei delerau, nad ydynt yn eich enwi chi na'ch mesurydd. Gall cwmni a dderbyniwyd sydd â rhif y mesurydd hefyd wirio a yw'r mynediad yn dal mewn grym, a wnaethoch gytuno iddo, a pha mor sicr ydym eich bod yn byw yno.",
        ],
      },
      {
        heading: "Beth mae cwmni'n ei ddysgu pan fyddwch yn ateb",
        points: [
          "A wnaethoch gadarnhau, gwrthod neu ddweud nad chi oedd yno, pryd, ac ai drwy e-bost neu gyfrinallwedd. Os cytunoch i'w delerau, mae'n cael copi wedi'i lofnodi ohonynt, gyda'r iaith y darllenoch nhw ynddi, ac yn dysgu pa rai o'r mesuryddion a restrodd sy'n eiddo i chi.",
          "Ai ei gofnod ei hun oedd yr un a'ch enwodd, ac a oedd y cwmni a'i gwnaeth wedi gwirio pwy ydych chi.",
          "Cod sy'n sefyll drosoch. Mae'r un fath wrth bob un o'ch mesuryddion, ac yn wahanol i bob cwmni.",
          "Pa mor sicr ydym eich bod yn byw yno: er enghraifft, bod dau gwmni'n dweud hynny, neu fod rhywun arall wedi gwrthwynebu.",
          "Os oes ganddo fynediad, gall ofyn am gael gwybod pan fydd hynny'n newid, pan fyddwch yn tynnu'n ôl neu'n symud allan, a phan fydd y denantiaeth yn newid.",
          "Mae cwmni sy'n cadw cofnod amdanoch yn gweld a wnaed cyfrinallweddi ar y cofnod hwnnw, pryd, a sut maent yn cysylltu â dyfais. Nid oes yr un cwmni'n gweld pwy sy'n cadw cofnod arall, y manylion ynddo, na'ch cydsyniad i eraill.",
        ],
      },
      {
        heading: "Beth mae pobl eraill yn ei ddysgu",
        points: [
          "Pan fyddwch yn cadarnhau wrth fesurydd am y tro cyntaf, efallai y byddwn yn e-bostio'r bobl a gofnodwyd yno o'ch blaen. Rydym yn dweud wrthynt fod rhywun wedi cadarnhau, ond byth pwy, na thrwy ba gwmni.",
          "Os byddwch yn enwi rhywun sy'n byw gyda chi, efallai y byddant yn gweld ffurf guddiedig ar eich cyfeiriad e-bost. Ni chewch wybod a ydym yn adnabod eu cyfeiriad nhw.",
          "Gall staff {operator} chwilio am fesurydd neu gyfeiriad e-bost i'ch helpu. Maent yn gweld cyfeiriadau wedi'u cuddio'n rhannol, a chaiff pob chwiliad ei gofnodi.",
        ],
      },
      {
        heading: "Am ba hyd rydym yn ei gadw",
        points: [
          "Caiff ceisiadau i gadarnhau mai chi sydd yno eu dileu ar ôl 90 diwrnod.",
          "Mae cofnod cwmni amdanoch yn aros nes iddo gael ei ddileu. Yna rydym yn cadw rhif y mesurydd, y dyddiadau a swm gwirio byr o'ch cyfeiriad e-bost, fel na all preswylydd blaenorol gymryd eich lle.",
          "Caiff eich cyfeiriad e-bost, eich cyfrinallweddi a'ch atebion eu dileu pan na fydd cofnod unrhyw gwmni'n eich enwi, na mynediad gan unrhyw gwmni yn eich enw, na chwestiwn agored am bwy sy'n byw wrth eich mesurydd. Mae hynny'n cymryd hyd at 31 diwrnod, rhag ofn bod cwmni wedi newid eich cyfeiriad drwy gamgymeriad.",
          "Os byddwch yn dad-danysgrifio o e-byst cwmni, rydym yn cadw'r dewis hwnnw, gyda swm gwirio o'ch cyfeiriad e-bost, nes i chi eu troi ymlaen eto neu ofyn i ni eich dileu.",
          "Caiff llythyr, a'ch cais amdano, eu dileu 90 diwrnod ar ôl ei argraffu. Mae ein cofnod o gartref a brofoch drwy lythyr yn aros tra byddwch yn byw yno. Rydym yn ei ddileu o fewn 60 diwrnod i gael gwybod eich bod wedi gadael, neu'n hwyrach os oes gan gwmni fynediad yn eich enw o hyd, os ydych yn aros am lythyr, neu os oes cwestiwn am eich mesurydd ar agor.",
          "Cedwir cofnodion mynediad, a log o weithredoedd heb enwau na chyfeiriadau, fel tystiolaeth.",
        ],
      },
      {
        heading: "Cwcis",
        points: [
          "Dim ond i adnabod eich porwr yn ystod gwiriad, i'ch cadw wedi mewngofnodi, i gofio eich iaith, ac i gario'r hyn a deipioch i'r dudalen nesaf yr ydym yn defnyddio cwcis. Nid oes unrhyw olrhain, ac nid oes dim yn llwytho o wefan arall.",
        ],
      },
      {
        heading: "Eich hawliau",
        points: [
          "Yn eich cyfrif gallwch weld a lawrlwytho'r hyn rydym yn ei gadw, tynnu cydsyniad yn ôl, dileu cyfrinallweddi a dweud wrthym eich bod wedi symud allan.",
          "I gywiro neu ddileu cofnod, gofynnwch i'r cwmni a'i gwnaeth. Mae eich lawrlwythiad yn enwi'r cwmni hwnnw. I ddileu pob cofnod amdanoch, gofynnwch i {operator}.",
          "Gallwch gwyno i {operator}, ac i Swyddfa'r Comisiynydd Gwybodaeth.",
        ],
      },
    ],
  },
  accessibility: {
    heading: "Hygyrchedd",
    intro: "Rydym yn adeiladu'r gwasanaeth hwn i fodloni Canllawiau Hygyrchedd Cynnwys Gwe 2.2 ar lefel AA.",
    sections: [
      {
        heading: "Beth allwch chi ei wneud",
        points: [
          "Defnyddio pob tudalen gyda bysellfwrdd yn unig, ar sgrin fach, neu wedi'i chwyddo i 400%.",
          "Defnyddio lliwiau golau neu dywyll, yn ôl gosodiad eich dyfais.",
          "Cadarnhau drwy e-bost, a defnyddio eich cyfrif, heb JavaScript.",
          "Gludo cod, gyda bylchau neu hebddynt.",
        ],
      },
      {
        heading: "Cyfyngiadau hysbys",
        points: [
          "Mae dolenni a chodau'n dod i ben, er mwyn eich diogelu. Os oes angen mwy o amser arnoch, gofynnwch i'r cwmni am ddolen sy'n para hyd at ddiwrnod.",
          "Mae angen JavaScript ar gyfrinallweddi, a dyfais sydd â chlo sgrin.",
          "Caiff ein tudalennau eu gwirio â phrofion awtomatig. Nid ydynt wedi cael archwiliad annibynnol, na'u profi gan bobl sy'n defnyddio darllenwyr sgrin.",
          "Nid yw'r cyfieithiad Cymraeg wedi'i wirio gan siaradwr brodorol.",
        ],
      },
      {
        heading: "Os oes rhywbeth yn eich rhwystro",
        points: [
          "Dywedwch wrth {operator}. Gall y cwmni rydych yn delio ag ef hefyd wirio pwy ydych chi mewn ffordd arall.",
        ],
      },
    ],
  },
  forCompanies: "I gwmnïau: cyfeirlyfr yr API (yn Saesneg)",
};
