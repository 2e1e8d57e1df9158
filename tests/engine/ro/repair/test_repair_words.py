import re

import pytest
from hypothesis import given
from hypothesis import strategies as st

from crainic._languages.ro.repair import repair_words
from crainic.training._ro.repair.corpus import messages
from crainic.training._ro.repair.spelling import score


def repaired(text, **options):
    return " ".join(filter(None, repair_words(re.findall(r"[\w\u0300-\u036f-]+|\S", text), **options)))


@pytest.mark.parametrize(
    ("typed", "spoken"),
    [
        ("Te astept la intarrea principala", "Te aștept la intrarea principală"),
        ("Multumesc pentur raspuns", "Mulțumesc pentru răspuns"),
        ("Mulțumsec pentru răspuns", "Mulțumesc pentru răspuns"),
        ("Factura a fost achtata ieri", "Factura a fost achitată ieri"),
        ("Ne vedem la resturant", "Ne vedem la restaurant"),
        ("Eu nustiu unde e", "Eu nu știu unde e"),
        ("Daaaa , e suuuper", "Da , e super"),
        ("Nuu , BRAVOOO , te puuuup", "Nu , BRAVO , te pup"),
        ("D" + "a" * 500, "Da"),
        ("Mam gandit ca nam timp", "M-am gândit că n-am timp"),
        ("Dute acasa si dami un semn", "Du-te acasă și dă-mi un semn"),
        ("Nu sa mai intors", "Nu s-a mai întors"),
        ("Sa dus la piata", "S-a dus la piață"),
        ("Ieri la sunat pe Ion si ia spus tot", "Ieri l-a sunat pe Ion și i-a spus tot"),
        ("Neam intalnit intro zi", "Ne-am întâlnit într-o zi"),
        ("Trimitemi adresa si anuntama", "Trimite-mi adresa și anunță-mă"),
        ("m am trezit si ti am zis sa l suni", "m-am trezit și ți-am zis să-l suni"),
        ("Shtiu ca itzi place", "Știu că îți place"),
        ("Cînd sînt acasă mănînc pîine", "Când sunt acasă mănânc pâine"),
        ("Sint acasa pina miine", "Sunt acasă până mâine"),
        ("\u015eedin\u0163a e mar\u021bi s\u0326i joi", "Ședința e marți și joi"),
        ("SUNA-MA CAND AJUNGI", "SUNĂ-MĂ CÂND AJUNGI"),
    ],
)
def test_what_is_mended(typed, spoken):
    assert repaired(typed) == spoken


@pytest.mark.parametrize(
    "text",
    [
        "Doamna Zaharescu vine cu domnul Vlonga",
        "Vlonga vine mâine",
        "Sora sa merge la sat sau la munte",
        "Vitamina C a fost găsită în 5 l de suc",
        "Să mi se spună dacă mai vin copiii",
        "Secolul XIII , clasa a VIII-a , www , AAA , CEE",
        "Am două cópii și doi copíi",
        "Fă download la newsletter și dă-mi feedback",
        "Codul este AB12CD și parola xK9mq",
        "Iau glimepiridă și rosiglitazonă",
        "E neîncetat preaînalt , bineînțeles",
        "Привет 你好 naïve",
        "Scrie-mi pe hotmail ce ai luat de la altex",
        "See you tomorrow",
        "GOAL",
    ],
)
def test_what_stays(text):
    assert repaired(text) == text


def test_a_joined_token_is_empty_and_a_split_one_has_a_space():
    assert repair_words(["m", "am", "dus", "acasa"]) == ["m-am", "", "dus", "acasă"]
    assert repair_words(["eu", "nustiu", "nimic"]) == ["eu", "nu știu", "nimic"]


def test_kept_tokens_stay_as_typed():
    tokens = ["maine", "pentur", "daaa", "mam", "m", "am", "şi", "maine"]
    assert repair_words(tokens, keep=range(7)) == [*tokens[:7], "mâine"]


def test_the_diacritics_option():
    assert repaired("Vin maine pentur tine", diacritics="never") == "Vin maine pentru tine"
    assert repaired("Știu o fata", diacritics="always") == "Știu o fată"


def test_a_sentence_without_marks_is_trusted_in_a_text_that_has_them():
    assert repaired("El se ridica") == "El se ridică"
    assert repaired("El se ridica", marked_text=True) == "El se ridica"


def test_typos_in_messages_that_training_never_saw():
    figures = {figure.name: figure.value for figure in score("dev", messages("dev"))}
    assert figures["dev, correct words changed"] <= 0.1
    assert figures["dev with diacritics, one-edit typos mended"] >= 70
    assert figures["dev without diacritics, one-edit typos mended"] >= 70


_TOKENS = st.sampled_from(
    ["sa", "m", "am", "l", "daaa", "s-", "-ul", "a--b", "sh", "CNP-ul", "nustiu", "", " ", "İ"]
)


@given(
    st.lists(
        _TOKENS | st.text("aăisșthzn-", max_size=8) | st.text(st.characters(), max_size=6), max_size=100
    ),
    st.sampled_from(["auto", "always", "never"]),
)
def test_any_tokens_give_as_many_and_keep_their_digits(tokens, diacritics):
    result = repair_words(tokens, diacritics=diacritics)
    for index, (typed, spoken) in enumerate(zip(tokens, result, strict=True)):
        assert re.findall(r"\d+", typed) == re.findall(r"\d+", spoken)
        assert spoken or not typed or "-" in "".join(result[:index])
