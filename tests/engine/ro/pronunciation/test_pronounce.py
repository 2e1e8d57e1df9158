import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from crainic._languages.ro.grammar.tagger import tag
from crainic._languages.ro.phones import PHONES, VOWELS
from crainic._languages.ro.pronunciation.lexicon import common_words, homographs, parse_entry, spelling
from crainic._languages.ro.pronunciation.plain_words import Request, predict
from crainic._languages.ro.pronunciation.pronounce import forget_words, pronounce
from crainic._languages.ro.pronunciation.syllables import has_vowel
from crainic.utterance import Origin, Tagged, Word


def say(text, msd="", respelling=None, **word):
    (lexeme,) = pronounce([Tagged(Word(text, (0, len(text)), **word), msd, "", respelling)])
    return lexeme


def ipa(lexeme):
    return ".".join("ˈ" * (at == lexeme.stress) + "".join(s.phones) for at, s in enumerate(lexeme.syllables))


def marked(lexeme):
    return "·".join("ˈ" * (at == lexeme.stress) + s.letters for at, s in enumerate(lexeme.syllables))


def pairs(table):
    return [tuple(each.split("=")) for each in table.split()]


def assert_speakable(lexeme):
    assert "".join(syllable.letters for syllable in lexeme.syllables) == lexeme.word.text
    assert 0 <= lexeme.stress < len(lexeme.syllables)
    for syllable in lexeme.syllables:
        assert set(syllable.phones) <= set(PHONES)
        assert sum(phone in VOWELS for phone in syllable.phones) == 1


@pytest.mark.parametrize(
    ("text", "sound"),
    pairs("""
    ceas=ˈt͡ʃas cer=ˈt͡ʃer chiar=ˈkjar ghem=ˈɡem geam=ˈd͡ʒam ciorap=t͡ʃo.ˈrap unghie=ˈun.ɡi.e
    pomi=ˈpomʲ faci=ˈfat͡ʃʲ ochi=ˈokʲ pomii=ˈpo.mij copiii=ko.ˈpi.ij litri=ˈli.tri citi=t͡ʃi.ˈti
    examen=e.ˈɡza.men taxi=ta.ˈksi excursie=eks.ˈkur.si.e exagerare=e.ɡza.d͡ʒe.ˈra.re
    este=ˈjes.te el=ˈjel ea=ˈja erau=je.ˈraw elev=e.ˈlev aceea=a.ˈt͡ʃe.ja
    oameni=ˈwa.menʲ soare=ˈso̯a.re seară=ˈse̯a.rə real=re.ˈal piatră=ˈpja.trə ziar=zi.ˈar
    ziua=ˈzi.wa două=ˈdo.wə luăm=lu.ˈəm fiu=ˈfiw iubit=ju.ˈbit beau=ˈbe̯aw aur=ˈa.ur
    câțiva=kɨt͡sʲ.ˈva Ştefan=ʃte.ˈfan ȚARĂ=ˈt͡sa.rə Cristi=ˈkris.ti Timișoara=ti.mi.ˈʃo̯a.ra
    pst=ˈpɨst Müller=ˈmu.ler
    """),
)
def test_letters_get_their_sounds(text, sound):
    assert ipa(say(text)) == sound


@pytest.mark.parametrize(
    ("text", "sound"),
    pairs("""
    s-a=ˈsa într-o=ˈɨn.tro dintr-un=ˈdin.trun ți-am=ˈt͡sjam ne-am=ˈne̯am ce-ai=ˈt͡ʃaj i-am=ˈjam mi-e=ˈmje
    mi-i=ˈmij i-l=ˈil și-l=ˈʃil nu-i=ˈnuj să-și=ˈsəʃʲ dă-mi=ˈdəmʲ dă-mi-l=ˈdə.mil dă-i-l=ˈdə.il
    spune-o=ˈspu.ne̯o văzut-o=və.ˈzu.to lăsați-mă=lə.ˈsa.t͡si.mə lăsați-o=lə.ˈsa.t͡sjo
    spuneți-mi=ˈspu.ne.t͡simʲ dându-și=ˈdɨn.duʃʲ te-ntreb=ten.ˈtreb într-adevăr=ɨn.tra.de.ˈvər
    de-abia=de̯a.ˈbja prim-ministru=prim.mi.ˈnis.tru nord-est=nord.ˈest Cluj-Napoca=kluʒ.na.ˈpo.ka
    pe-ul=ˈpe.ul te-uri=ˈte.urʲ pe-un=ˈpe̯un dom'le=ˈdom.le maică-mea=ˈmaj.kə.me̯a
    """),
)
def test_groups_are_said_as_one_word(text, sound):
    assert ipa(say(text)) == sound


@pytest.mark.parametrize(
    "word",
    [
        *("zugrăvˈind", "fredonˈând", "parcheˈază", "strălucitˈor", "scormonitˈor", "cercetˈăm", "culegeˈam"),
        *("ștergeˈau", "prindeˈai", "pˈoduri", "cˈuiburile", "hˈărțile", "zugrăvˈește"),
        *("plˈăcile", "lˈămpile", "alegătˈorii", "mˈărcii", "trecˈuse", "întrebˈă"),
    ],
)
def test_the_models_know_the_endings_that_the_word_lists_lack(word):
    (reading,) = predict([Request(word.replace("ˈ", ""))])
    assert reading.stress == word.index("ˈ")


@pytest.mark.parametrize(
    ("text", "msd", "expected"),
    [
        ("copii", "Ncmp-n", "co·ˈpii"),
        ("copii", "Ncfp-n", "ˈco·pii"),
        ("mobilă", "Ncfsrn", "ˈmo·bi·lă"),
        ("mobilă", "Afpfsrn", "mo·ˈbi·lă"),
        ("veselă", "Ncfsrn", "ve·ˈse·lă"),
        ("veselă", "Afpfsrn", "ˈve·se·lă"),
        ("cântă", "Vmip3", "ˈcân·tă"),
        ("cântă", "", "ˈcân·tă"),
        ("dormi", "Vmip2s", "ˈdormi"),
        ("dormi", "Vmnp", "dor·ˈmi"),
        ("urma", "Ncfsry", "ˈur·ma"),
        ("urma", "Vmii3s", "ur·ˈma"),
    ],
)
def test_the_tag_settles_a_homograph(text, msd, expected):
    assert marked(say(text, msd)) == expected


@pytest.mark.parametrize(
    ("sentence", "index", "expected"),
    [
        ("Adu trei copii legalizate", 2, "ˈco·pii"),
        ("Au venit trei copii mici", 3, "co·ˈpii"),
        ("Am spălat vesela", 2, "ve·ˈse·la"),
        ("Mâine vom vizita orașul", 2, "vi·zi·ˈta"),
        ("Vreau să ieși afară", 2, "ˈieși"),
        ("Trăim în era digitală", 2, "ˈe·ra"),
    ],
)
def test_the_neighbours_settle_a_homograph(sentence, index, expected):
    assert marked(pronounce(tag([Word(text, (0, 0)) for text in sentence.split()]))[index]) == expected


@pytest.mark.parametrize(
    ("sentence", "expected"),
    [
        ("Ascultă/Vmis3s aici/Rgp", "As·ˈcul·tă"),
        ("Atunci/Rgp cântă/Vmis3s", "cân·ˈtă"),
        ("Ieri/Rgp cântă/Vmip3 mult/Rgp", "cân·ˈtă"),
        ("De/Spsa ieri/Rgp cântă/Vmip3", "ˈcân·tă"),
        ("Intră/Vmip3 și/Crssp plecă/Vmis3s", "In·ˈtră"),
        ("Intră/Vmis3s și/Crssp ascultă/Vmis3s", "ˈIn·tră"),
        ("Ninge/Vmip3s și/Crssp plouă/Vmip3", "ˈplo·uă"),
        ("Te/Pp2-sa poți/Vmip2s baza/Ncfsry", "ba·ˈza"),
        ("L-ar/Va--3 mai/Rp minți/Ncfp-n", "min·ˈți"),
        ("Pot/Vmip3p elevii/Ncmpry", "e·ˈle·vii"),
        ("Arată/Vmip3 proba/Vmnp", "ˈpro·ba"),
        ("Să/Qs contribui/Vmnp", "con·ˈtri·bui"),
        ("Se/Px3--a lumina/Ncfsry", "lu·mi·ˈna"),
        ("Două/Mcfp-l agenții/Ncmpry", "a·gen·ˈții"),
    ],
)
def test_the_sentence_overrules_an_unlikely_tag(sentence, expected):
    tagged = [
        Tagged(Word(text, (0, 0)), msd, "") for text, msd in (each.split("/") for each in sentence.split())
    ]
    assert expected in map(marked, pronounce(tagged))


def test_a_name_has_its_own_stress():
    assert marked(say("Tesalia", "Np")) == "Te·ˈsa·li·a"
    assert marked(say("Berăria", "Np")) == "Be·ră·ˈri·a"


@pytest.mark.parametrize(
    ("text", "at", "expected"),
    [("copii", 1, "ˈco·pii"), ("casa", 3, "ca·ˈsa"), ("dormi", 4, "dor·ˈmi"), ("s-adună", 6, "s-a·du·ˈnă")],
)
def test_a_typed_accent_is_obeyed(text, at, expected):
    assert marked(say(text, "Ncms-n", typed_stress=at)) == expected


def test_the_name_of_a_letter_is_not_the_word_spelled_like_it():
    assert ipa(say("e", origin=Origin.LETTER)) == "ˈe"
    assert ipa(say("e")) == "ˈje"


@pytest.mark.parametrize(
    ("text", "respelling", "letters", "sound"),
    [
        ("weekendul", "wˈikendul", "ˈwee·ken·dul", "ˈwi.ken.dul"),
        ("site-ului", "sˈaytuluy", "ˈsi·te-u·lui", "ˈsaj.tu.luj"),
        ("job-uri", "ǧˈoburĭ", "ˈjo·b-uri", "ˈd͡ʒo.burʲ"),
        ("PC", "pisˈi", "P·ˈC", "pi.ˈsi"),
    ],
)
def test_a_respelling_gives_the_sounds_and_the_word_keeps_its_letters(text, respelling, letters, sound):
    lexeme = say(text, respelling=respelling)
    assert (marked(lexeme), ipa(lexeme)) == (letters, sound)


_PARTS = st.one_of(
    st.text("aăâeiîouy" * 2 + "bcdfghlmnqrsștțwxz", min_size=1, max_size=14),
    st.text(st.characters(categories=["L"]), min_size=1, max_size=6),
    st.sampled_from(
        ["i", "o", "e", "mi", "ne", "și", "ce", "n", "l", "a", "ntr", "într", "lăsați", "ai", "u"]
    ),
)


@settings(max_examples=500)
@given(st.lists(_PARTS, min_size=1, max_size=4), st.sampled_from("-'"), st.none() | st.integers(0, 20))
def test_every_string_of_letters_can_be_spoken(parts, joiner, accent):
    assert_speakable(say(joiner.join(parts), typed_stress=accent))


@pytest.mark.parametrize("text", ["a" * 3000, "brr" * 1000, "ne-" * 1000 + "am", "x" * 50 + "a"])
def test_an_endless_word_can_be_spoken(text):
    assert_speakable(say(text))


def test_a_word_sounds_the_same_alone_and_in_company():
    texts = ["zgribulit", "o", "hexagonală", "dă-i", "pst", "zgribulit", "nemaipomenitelor"]
    forget_words()
    together = pronounce([Tagged(Word(text, (0, len(text))), "", "") for text in texts])
    forget_words()
    assert together == tuple(say(text) for text in texts)
    assert pronounce([]) == ()


def test_every_entry_of_the_lexicon_is_well_formed():
    for entry in [*common_words().values(), *(each.entry for rows in homographs().values() for each in rows)]:
        sounds, starts, stress = parse_entry(entry)
        assert spelling(entry).islower() and has_vowel(sounds[stress]), entry
        assert sum(map(has_vowel, sounds)) == len(starts), entry
        assert len(starts) == 1 or entry.count("ˈ") == 1, entry
