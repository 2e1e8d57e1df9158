import itertools

import pytest

from crainic._core.storage import Model
from crainic._languages.ro.pronunciation.stress import FORMAT, StressModel
from crainic.training._common.hunspell import Inflection
from crainic.training._ro.pronunciation import stress
from crainic.training._ro.pronunciation.dictionaries import align, mend_imperfect, stress_of
from crainic.training._ro.pronunciation.paradigms import Stressed, carry, extend_stress, link_irregular
from crainic.training._ro.pronunciation.phones import plain
from crainic.training._ro.pronunciation.stress_data import follow_review
from crainic.training._ro.pronunciation.stress_scores import check_line, split_by_lemma


def mark(word, at):
    return f"{word[:at]}ˈ{word[at:]}"


@pytest.mark.parametrize(
    ("stem", "form"),
    [
        ("frumˈos", "frumoˈasă"),
        ("seˈară", "sˈeri"),
        ("floˈare", "flˈorile"),
        ("cˈarte", "cˈărți"),
        ("idˈee", "idˈeea"),
        ("gunˈoi", "gunoˈaie"),
    ],
)
def test_stress_is_carried_across_vowel_changes(stem, form):
    assert carry(stem.replace("ˈ", ""), stem.index("ˈ"), form.replace("ˈ", "")) == form.index("ˈ")


@pytest.mark.parametrize(
    ("inflection", "expected"),
    [
        (("lucrează", "lucrez", "B", "ează"), {"lucreˈază"}),
        (("mergeam", "merg", "E", "eam"), {"mergeˈam"}),
        (("mergem", "merg", "E", "em"), {"mˈergem"}),
        (("verifică", "verific", "K", "ă"), {"verˈifică", "verificˈă"}),
        (("cântându-i", "cânt", "K", "ându-i"), {"cântˈându"}),
        (("trecuse", "trec", "E", "use"), {"trecˈuse"}),
        (("consideră", "consider", "K", "ă"), {"consˈideră", "considerˈă"}),
        (("podurile", "pod", "C", "urile"), {"pˈodurile"}),
        (("vulturii", "vultur", "L", "ii"), {"vˈulturii"}),
        (("condorii", "condor", "L", "ii"), set()),
    ],
)
def test_paradigms_are_stressed_by_ending_or_by_stem(inflection, expected):
    found = extend_stress([Inflection(*inflection)], {"vultur": 1})
    assert {mark(entry.word, entry.stress) for entry, _ in found} == expected


def test_a_verb_whose_present_changes_its_vowel_keeps_only_the_simple_past():
    found = extend_stress([Inflection("plecă", "plec", "K", "ă"), Inflection("pleacă", "pleacă", "", "")], {})
    assert [mark(entry.word, entry.stress) for entry, _ in found] == ["plecˈă"]


def test_a_correction_reaches_the_forms_of_its_word_alone():
    inflected = [
        (Stressed("piticul", "N", 3), "pitic"),
        (Stressed("pitica", "N", 3), "pitic"),
        (Stressed("pitica", "N", 1), "pitică"),
    ]
    listed = [Stressed("piticul", "A", 1), Stressed("pitica", "N", 1)]
    assert [entry.stress for entry in follow_review(listed, inflected, {"pitic"})] == [3, 1]


def test_the_faults_of_the_word_lists_are_mended():
    assert mend_imperfect(Stressed("mergeam", "V", 1)).stress == 5
    assert mend_imperfect(Stressed("cartea", "N", 1)).stress == 1
    assert stress_of("locuiesc", "locuˈiesc") == 5
    assert stress_of("casă", "mˈasă") is None


def test_a_transcription_is_shared_out_among_the_letters():
    assert align("chix", ("k", "i", "k", "s")) == [("k",), (), ("i",), ("k", "s")]
    assert align("show", ("ʃ", "o", "w")) is None


def test_notation_is_not_an_error_but_a_hiatus_is():
    assert plain(["t͡ʃ", "e̯", "a", "s"]) == plain(["tʃ", "a", "s"])
    assert plain(["p", "j", "a"]) != plain(["p", "i", "a"])


def test_no_lemma_is_on_both_sides_of_the_split():
    roots = ["".join(letters) + "m" for letters in itertools.product("bcd", "aeo", "lnr", "aeo")]
    stems = {root + ending: {root} for root in roots for ending in ("ul", "uri")}
    known = [Stressed(root + ending, "N", 1) for root in roots for ending in ("ul", "ule")]
    train, test = split_by_lemma(known, stems, [Stressed(root + "uri", "N", 1) for root in roots])
    assert train and test
    assert {entry.word[:5] for entry in train}.isdisjoint(entry.word[:5] for entry in test)


def test_a_trained_model_learns_endings_and_tags(tmp_path):
    roots = ["".join(letters) for letters in itertools.product("bcdfgmp", "aeiou", "lnrst", "bdt")]
    entries = [
        Stressed(root + ending, kind, at)
        for root in roots
        for ending, kind, at in (("a", "N", 1), ("a", "V", 4), ("ează", "V", 5), ("urile", "N", 1))
    ]
    fitted = stress.fit(entries, size=20_000)
    regular = [entry for entry in entries[:40] if entry.word.endswith(("ează", "urile"))]
    fitted.exceptions = stress.find_exceptions(fitted, [*regular, Stressed("zarturile", "N", 4)])
    assert {key.split()[0] for key, _ in fitted.exceptions.items()} == {"zarturile"}
    stress.save(fitted, tmp_path)
    model = StressModel.load(Model(tmp_path / "stress", FORMAT))
    assert model.place([("borca", "N"), ("borca", "V"), ("borcează", ""), ("borcurile", "")]) == [1, 4, 5, 1]
    assert model.place([("zarturile", "")]) == [4]
    assert model.ngrams.place("cardează")[0] == 5


def test_running_text_is_checked_mark_by_mark():
    assert list(check_line("Pisˈica doarmˈe ˈaici.")) == [
        ("Pisˈica", True),
        ("doarmˈe", False),
        ("ˈaici", False),
    ]


def test_an_irregular_noun_takes_the_stress_of_its_root():
    found = link_irregular(["gărzile", "inimile", "plăcile", "necunoscutele"], {"gardă": 1, "inimă": 0})
    assert [mark(entry.word, entry.stress) for entry, _ in found] == ["gˈărzile", "ˈinimile", "plˈăcile"]
