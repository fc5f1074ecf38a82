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
          "Gan gwmnïau rydych yn delio â nhw: rhif eich mesurydd, pryd y symudoch i mewn neu allan, sut y gwiriwyd pwy ydych chi, ac efallai eich cyfeiriad e-bost a'ch cyfeiriad post. Mae'r cyfeiriadau wedi'u hamgryptio.",
          "Hanner cyhoeddus pob cyfrinallwedd. Nid yw eich ôl bys, eich wyneb na'ch clo sgrin byth yn gadael eich dyfais.",
          "Pa gwmnïau sydd wedi cofrestru mynediad at ddata eich mesurydd, a phob cais i gadarnhau mai chi sydd yno.",
        ],
      },
      {
        heading: "Beth mae cwmni'n ei ddysgu",
        points: [
          "A wnaethoch gadarnhau, pryd, ac ai drwy e-bost neu gyfrinallwedd.",
          "Ffurf guddiedig ar eich cyfeiriad e-bost, fel s*****e@example.com. Nid yw byth yn gweld y manylion a roddodd cwmni arall i ni.",
        ],
      },
      {
        heading: "Am ba hyd rydym yn ei gadw",
        points: [
          "Caiff ceisiadau i gadarnhau mai chi sydd yno eu dileu ar ôl 90 diwrnod.",
          "Mae cofnod cwmni amdanoch yn aros nes i'r cwmni hwnnw ei ddileu. Yna rydym yn cadw rhif y mesurydd, y dyddiadau a swm gwirio byr o'ch cyfeiriad e-bost, fel na all preswylydd blaenorol gymryd eich lle.",
          "Cedwir cofnodion mynediad, a log o weithredoedd heb enwau na chyfeiriadau, fel tystiolaeth.",
        ],
      },
      {
        heading: "Cwcis",
        points: [
          "Dim ond i adnabod eich porwr yn ystod gwiriad, i'ch cadw wedi mewngofnodi, ac i gofio eich iaith yr ydym yn defnyddio cwcis. Nid oes unrhyw olrhain, ac nid oes dim yn llwytho o wefan arall.",
        ],
      },
      {
        heading: "Eich hawliau",
        points: [
          "Yn eich cyfrif gallwch weld a lawrlwytho'r hyn rydym yn ei gadw, tynnu cydsyniad yn ôl a dileu cyfrinallweddi.",
          "I gywiro neu ddileu cofnod, gofynnwch i'r cwmni a'i gwnaeth. Mae eich lawrlwythiad yn enwi'r cwmni hwnnw.",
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
