"""Moving inside a message, and what is known of its links."""

import pytest

from crainicd._config import MessagesConfig
from crainicd._messages.message import Stored, text_of
from crainicd._messages.navigation.locating import END
from crainicd._messages.navigation.steps import Step, take, word_at
from crainicd._messages.parsing import parse
from crainicd._messages.script.compose import compose
from crainicd._messages.script.contacts import Contacts
from support.delivery import mail

PAGES = ["Vine dl. Pop. Adu 2,5 kg.\nGata.", "Pagina doi."]


@pytest.mark.parametrize(
    ("unit", "starts"),
    [
        ("word", ["Vine", "dl", "Pop", "Adu", "2,5", "kg", "Gata", "Pagina", "doi"]),
        ("sentence", ["Vine", "Adu", "Gata", "Pagina"]),
        ("paragraph", ["Vine", "Gata", "Pagina"]),
    ],
)
def test_steps_reach_every_unit_in_both_directions(unit, starts):
    def walk(place, direction):
        while place := take(Step(unit, direction), PAGES, place):
            yield word_at(PAGES[place[0]], place[1])[1]

    assert list(walk((0, 0), +1)) == starts[1:]
    assert list(walk((1, END), -1)) == starts[::-1]


def script_of(body, kind="html"):
    stored = Stored("mail", (mail(body, content_type=f"text/{kind}; charset=utf-8"),))
    return compose(parse(stored), MessagesConfig(contacts=()), Contacts(), 1500)


@pytest.mark.parametrize(
    ("address", "text"),
    [
        ("https://hoti.example/x", "https://www.banca.example/login"),
        ("https://hoti.example", "banca.example"),
        ("https://banca.example@hoti.example/", "www.banca.example"),
        ("https://hoti.example\\@banca.example/", "<b>www.banca</b>.example"),
        ("HTTPS://HOTI.example", "<div>Intră pe https://banca.example</div>"),
        ("https://eur01.safelinks.protection.outlook.com/?url=https%3A%2F%2Fhoti.example", "banca.example"),
    ],
)
def test_a_link_whose_text_names_another_host_is_told(address, text):
    script = script_of(f'<p><a href="{address}">{text}</a></p>')
    assert "https://hoti.example (textul linkului arată altă adresă: banca.example)" in text_of(
        script.pages[0]
    )
    assert len(script.facts.links) == 1


@pytest.mark.parametrize(
    ("address", "text"),
    [
        ("https://cont.banca.example/x", "www.banca.example"),
        ("https://acte.example/1", "factura.pdf"),
        ("https://clic.example/1", "Vezi oferta"),
        ("mailto:ana@example.org", "ana@example.org"),
    ],
)
def test_an_honest_link_is_read_as_its_text(address, text):
    script = script_of(f'<p><a href="{address}">{text}</a></p>')
    assert text_of(script.pages[0]).endswith(f"\n{text}.")
    assert script.facts.links == [(address, text)]


def test_links_of_plain_text_lose_the_sentences_marks():
    script = script_of("Vezi (https://a.example/x), www.b.example. Sau https://a.example/x!", "plain")
    assert [link.address for link in script.facts.links] == ["https://a.example/x", "https://www.b.example"]


def test_a_sender_cannot_write_the_warning():
    assert "altă adresă" not in text_of(script_of("<p>a &#xfdd2;b\ufdd2c</p>").pages[0])
