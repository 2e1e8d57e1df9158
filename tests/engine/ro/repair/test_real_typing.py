"""Faults of the kinds that real reviews and comments have, through the whole text stage."""

import pytest

from support.known_failures import case
from support.reading import said


@pytest.mark.parametrize(
    ("typed", "spoken"),
    [
        case("Sedinta de saptamana viitoare", "Ședința de săptămâna viitoare"),
        case("O clinica de fertilizare in vitro", "O clinică de fertilizare in vitro"),
        case("Avem solduri la toate produsele", "Avem solduri la toate produsele"),
        case("Paste cu sos", "Paste cu sos"),
        case("Cam lunga coada la ghiseu.", "Cam lungă coada la ghișeu."),
        case("M-am impiedicat cand urcam scarile.", "M-am împiedicat când urcam scările."),
        case("Copii mei dorm, sa fi atent.", "Copiii mei dorm, să fii atent."),
        case("De ce v ati suparat?", "De ce v-ați supărat?"),
        case("Am citit.o pe blog.ul tau si m.am bucurat.", "Am citit-o pe blog-ul tău și m-am bucurat."),
        case("Erau sase portocale, am mancat 2.", "Erau șase portocale, am mâncat două."),
        case("vin in 5 min. stai acolo", "vin în cinci minute. stai acolo"),
        case("Nu an inteles nimic.", "Nu am înțeles nimic."),
        case("A facut un infract anul trecut.", "A făcut un infarct anul trecut."),
        case("Am un cablu utp lung.", "Am un cablu u te pe lung."),
        case("nvreau nimic, ca npot veni", "nu vreau nimic, că nu pot veni"),
        case("Hotelul e fcurat.", "Hotelul e foarte curat."),
        case("Se opreste f des.", "Se oprește foarte des."),
        case("Vreau sa'mi spui ce l`a suparat.", "Vreau să-mi spui ce l-a supărat."),
        case("Ieri l -am sunat, dar n- a raspuns.", "Ieri l-am sunat, dar n-a răspuns."),
        case("A luat cartea si i a dat-o.", "A luat cartea și i-a dat-o."),
        case("A ajuns repede .merge bine", "A ajuns repede. merge bine"),
        case("SA vina maine.", "SĂ vină mâine."),
        case("E in clasa a 5 acum.", "E în clasa a cincea acum."),
        case("Ce zi :d:d", "Ce zi, râs"),
        case("Gata" + "a" * 70 + " cu asta.", "Gata cu asta."),
    ],
)
def test_is_mended(typed, spoken):
    assert said(typed) == spoken


@pytest.mark.parametrize(
    ("typed", "spoken"),
    [
        case("Am doi copii si va fi greu.", "Am doi copii și va fi greu."),
        case("Mi se pare ca un an trece repede.", "Mi se pare că un an trece repede."),
        case("Stau la etajul 2.", "Stau la etajul doi."),
        case("Am luat 2 kg. de mere.", "Am luat două kilograme de mere."),
        case("Am plecat.o sa revin.", "Am plecat. o să revin."),
        case("Mi-a placut filmu si cimitiru.", "Mi-a plăcut filmu și cimitiru."),
        case("Scoate niste cashuri si shorturi.", "Scoate niște cashuri și shorturi."),
        case("L-am luat de pe un torrent.", "L-am luat de pe un torrent."),
        case("Am plecat de la servici.", "Am plecat de la servici."),
        case("Sterge dosarul .local acum.", "Șterge dosarul punct local acum."),
        case("Deci α + β = 5.", "Deci alfa plus beta egal cinci."),
        case("Functia f este continua.", "Funcția ef este continuă."),
        case('Am vazut filmul "9" aseara.', "Am văzut filmul nouă aseară."),
        case("Lasa, dom'le, ca vine O'Neil.", "Lasă, dom'le, că vine O'Neil."),
    ],
)
def test_is_not_harmed(typed, spoken):
    assert said(typed) == spoken
