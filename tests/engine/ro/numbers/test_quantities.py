import pytest


@pytest.mark.parametrize(
    ("marked", "spoken"),
    [
        ("[1] zi", "o"),
        ("[1] ceas", "un"),
        ("[1] tableta", "o"),
        ("[2] mere", "două"),
        ("[2] covrigi", "doi"),
        ("[2] scaune", "două"),
        ("[2] ardei", "doi"),
        ("[2] lamai", "două"),
        ("[2] jucatori", "doi"),
        ("[12] FETE", "douăsprezece"),
        ("[12] băieți", "doisprezece"),
        ("[2] noi mesaje", "două"),
        ("[2] noi prieteni", "doi"),
        ("[2] SMS-uri", "două"),
        ("[2]zile", "două"),
        ("[2] cam., 54 mp", "două"),
        ("cele [2]", "două"),
        ("[2] dintre fete", "două"),
        ("[2] sau 3 zile", "două"),
        ("ap. [2] camere", "două"),
        ("[2] s-au dus", "doi"),
        ("etajul [2] luni", "doi"),
        ("in [2022] copii", "două mii douăzeci și doi"),
    ],
)
def test_a_number_agrees_with_its_noun(reads, marked, spoken):
    reads(marked, spoken)


@pytest.mark.parametrize(
    ("marked", "spoken"),
    [
        ("[19] zile", "nouăsprezece"),
        ("[21] zile", "douăzeci și una de"),
        ("[21] de zile", "douăzeci și una"),
        ("[21] minute", "douăzeci și unu de"),
        ("[73]de ani", "șaptezeci și trei"),
        ("[112] persoane", "o sută douăsprezece"),
        ("[1000] oameni", "o mie de"),
        ("[32000] de semnături", "treizeci și două de mii"),
        ("[45000000].", "patruzeci și cinci de milioane"),
        ("[2 milioane] locuitori", "două milioane de"),
        ("[201 lei]", "două sute unu lei"),
        ("[60 de lei]", "șaizeci de lei"),
    ],
)
def test_de_is_said_from_twenty_up_and_only_once(reads, marked, spoken):
    reads(marked, spoken)


@pytest.mark.parametrize(
    ("marked", "spoken"),
    [
        ("[100] 20", "o sută |"),
        ("[9,75]", "nouă virgulă șaptezeci și cinci"),
        ("[9.05]", "nouă virgulă zero cinci"),
        ("[1.200]", "o mie două sute"),
        ("[1,000,000]", "un milion"),
        ("[15 000 lei]", "cincisprezece mii de lei"),
        ("[1,250 lei]", "o mie două sute cincizeci de lei"),
        ("[1,250 kg]", "unu virgulă două sute cincizeci kilograme"),
        ("cursul [4,975 lei]", "patru virgulă nouă sute șaptezeci și cinci lei"),
        ("[3.14159]", "trei virgulă unu patru unu | cinci nouă"),
    ],
)
def test_both_notations_of_decimals_and_thousands(reads, marked, spoken):
    reads(marked, spoken)


@pytest.mark.parametrize(
    ("marked", "spoken"),
    [
        ("[2.005,50 lei]", "două mii cinci lei și cincizeci de bani"),
        ("[1,200.50 RON]", "o mie două sute de lei și cincizeci de bani"),
        ("[1,01 lei]", "un leu și un ban"),
        ("[12,5 lei]", "doisprezece lei și cincizeci de bani"),
        ("[0,50 lei]", "cincizeci de bani"),
        ("[100,00 lei]", "o sută de lei"),
        ("[50,- lei]", "cincizeci de lei"),
        ("[€35]", "treizeci și cinci de euro"),
        ("[EUR 2.10]", "doi euro și zece cenți"),
        ("[$5M]", "cinci milioane de dolari"),
        ("[21 GBP]", "douăzeci și una de lire"),
        ("[2 mld. lei]", "două miliarde de lei"),
        ("[1.200 lei/luna]", "o mie două sute de lei pe lună"),
        ("[50 lei/]vizita", "cincizeci de lei pe"),
    ],
)
def test_money(reads, marked, spoken):
    reads(marked, spoken)


@pytest.mark.parametrize(
    ("marked", "spoken"),
    [
        ("[1 l]", "un litru"),
        ("[2kg]", "două kilograme"),
        ("[22 km/h]", "douăzeci și doi de kilometri pe oră"),
        ("[102 mg/dl]", "o sută două miligrame pe decilitru"),
        ("[6 l/100km]", "șase litri la o sută de kilometri"),
        ("[24h/24]", "douăzeci și patru de ore din douăzeci și patru"),
        ("[25%]", "douăzeci și cinci la sută"),
        ("[5 min]. Apoi", "cinci minute"),
        ("[5 min.] apoi", "cinci minute"),
        ("[5] l-am luat", "cinci"),
        ("sunt [-2°C]", "minus două grade Celsius"),
        ("[~5 km]", "aproximativ cinci kilometri"),
        ("Total[-]50 lei", None),
        ("[-]2 oua", None),
    ],
)
def test_units_and_signs(reads, marked, spoken):
    reads(marked, spoken)


@pytest.mark.parametrize(
    ("marked", "spoken"),
    [
        ("[2-3] zile", "două până la trei"),
        ("[20-30 min]", "douăzeci până la treizeci de minute"),
        ("[10%-20%]", "zece la sută până la douăzeci la sută"),
        ("intre [5-10 lei]", "cinci și zece lei"),
        ("Rata [2] - 350 lei", "doi"),
        ("[0-24]", "zero până la douăzeci și patru"),
        ("nr. [12-14]", "doisprezece | paisprezece"),
        ("[3-1]", "trei la unu"),
        ("a pierdut cu [1-2]", "unu la doi"),
        ("scor [21:19]", "douăzeci și unu la nouăsprezece"),
        ("[40x30 cm]", "patruzeci pe treizeci de centimetri"),
        ("[2x/]zi", "de două ori pe"),
        ("hotel de [4*]", "patru stele"),
    ],
)
def test_ranges_scores_and_sizes(reads, marked, spoken):
    reads(marked, spoken)


@pytest.mark.parametrize(
    ("marked", "spoken"),
    [
        ("[1/2 kg]", "o jumătate de kilogram"),
        ("ia [3/4] cana", "trei sferturi de"),
        ("[1 1/2 kg]", "un kilogram și jumătate"),
        ("([1/2]) Salut", "unu din doi"),
        ("nota [9/10]", "nouă din zece"),
        ("[24/7]", "douăzeci și patru din șapte"),
        ("tensiunea [130/85]", "o sută treizeci cu optzeci și cinci"),
        ("nr. [214/]05.03.2020", "două sute paisprezece din"),
        ("Legea [87 / 2004]", "optzeci și șapte pe două mii patru"),
        ("Legea [10/2001]", "zece pe două mii unu"),
    ],
)
def test_fractions(reads, marked, spoken):
    reads(marked, spoken)
