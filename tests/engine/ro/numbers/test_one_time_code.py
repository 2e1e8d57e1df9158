import pytest

from crainic import find_one_time_code


@pytest.mark.parametrize(
    ("text", "code"),
    [
        ("Codul tau este 408215. Expira in 5 minute.", "408215"),
        ("5521 este codul tău de verificare.", "5521"),
        ("G-583920 is your verification code", "583920"),
        ("Cod de confirmare:\n302 118", "302 118"),
        ("Codul pentru plata de 1250 RON cu cardul *4432 este 771204", "771204"),
        ("Codul pentru comanda 556677 este 0912.", "0912"),
        ("Coletul 20455187 e in locker. PIN 5093, valabil pana la 21.12.2026", "5093"),
        ("Cod client: 10020030. Parola de unica folosinta: 90817263", "90817263"),
        ("Codul de activare este A7K9P2", "A7K9P2"),
        ("Introdu 4829 in aplicatie", "4829"),
        ("Cod postal 010563", None),
        ("Codul de client este 10020030", None),
        ("Cod galben de ninsori la peste 1500 m", None),
        ("Codul fiscal se schimba din 2027", None),
        ("Ai uitat parola? Suna la 0800 800 123 sau la 1930.", None),
        ("Nu da nimanui codul PIN al cardului terminat in 4432.", None),
        ("Comanda 482130 a fost expediata", None),
        ("", None),
    ],
)
def test_the_code_is_told_from_other_numbers(text, code):
    span = find_one_time_code(text)
    assert (text[span[0] : span[1]] if span else None) == code


@pytest.mark.parametrize(
    ("text", "code"),
    [
        ("4821", "4821"),
        ("Aplicatia ta: 73912. Nu il da nimanui.", "73912"),
        ("5093 - valabil 10 minute, pana la 14:30", "5093"),
        ("Ai platit 1250 lei", None),
        ("Plata RON 1250 acceptata", None),
        ("Ai 1250 de puncte", None),
        ("Sold 4821", None),
        ("Comanda 4821 a plecat", None),
        ("Detalii la 1234", None),
        ("La multi ani, 2027!", None),
        ("Castigatoare: 4821 si 7731", None),
    ],
)
def test_a_machine_needs_no_word_to_announce_a_code(text, code):
    span = find_one_time_code(text, automated=True)
    assert (text[span[0] : span[1]] if span else None) == code
    assert find_one_time_code(text) is None
