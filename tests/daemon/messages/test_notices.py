"""The steps between a notification and the ledger, with no bus and no clock."""

import pytest
from hypothesis import given
from hypothesis import strategies as st

from crainicd._bus.notifications import Shown
from crainicd._messages.formats.notice import Notice
from crainicd._messages.parsing import parse
from crainicd._messages.sources.notices.desktop import GSCONNECT, post_of, relaying_source
from crainicd._messages.sources.notices.intake import Intake, fetch_notice
from crainicd._messages.sources.notices.markup import without_markup
from crainicd._messages.sources.notices.post import Post

# As the first release that had notices wrote one to the ledger.
STORED = (
    '{"kind": "chat", "application": "Signal", "name": "Ana", "number": "", "text": "Vii mâine?", '
    '"attachments": ["imagine"], "total": 1, "incomplete": false, "time": 1772435400.0}'
)


def announced(arrivals):
    """Each arrival is the seconds since the last, and an application."""
    intake, now, found = Intake(300), 0.0, []
    for number, (pause, application) in enumerate([*arrivals, (1000, None)]):
        arrival = now + pause
        while (wait := intake.seconds_to_wait(now)) is not None and now + wait <= arrival:
            found += intake.take(now := now + wait + 1e-9)
        now = max(now, arrival)
        if application is not None:
            intake.offer(Post(Notice("notification", application, text=str(number))), now)
            found += intake.take(now)
    return [Notice.from_json(each.text) for each in found]


@given(
    st.lists(
        st.tuples(st.sampled_from([0, 0, 0.1, 0.9, 1.5, 40]), st.sampled_from("aaaabcdefgh")), max_size=200
    )
)
def test_every_notification_is_either_read_or_counted(arrivals):
    notices = announced(arrivals)
    assert sum(notice.total for notice in notices) == len(arrivals)
    for application in "ab":
        read = [int(each.text) for each in notices if each[:2] == ("notification", application)]
        assert len(read) == len(set(read))


@pytest.mark.parametrize(
    ("arrivals", "totals"),
    [
        ([(0.2, "a")] * 11, [1] * 11),
        ([(0.2, "a")] * 12, [1, 11]),
        ([(0.125, "a")] * 1000, [1, 479, 481, 39]),
        ([(0.02, str(name)) for name in range(1000)], [1] * 6 + [994]),
    ],
)
def test_a_short_run_is_read_and_a_long_one_is_summed_up_each_minute(arrivals, totals):
    said = [notice.total for notice in announced(arrivals)]
    assert said == pytest.approx(totals, abs=1)


@pytest.mark.parametrize(
    ("body", "text"),
    [
        ("<b>Da</b>, <I>vin</I> <3", "Da, vin <3"),
        ("a < b și c > d", "a < b și c > d"),
        ("Ana <ana@example.org>", "Ana <ana@example.org>"),
        ('<a href="https://example.org">Vezi</a><br/>&lt;b&gt; &amp;amp; &#259;', "Vezi\n<b> &amp; ă"),
        ('<img src="a.png" alt="o pisică"/><img src="b.png">', "o pisică"),
        ("?a=1&copy=2", "?a=1&copy=2"),
    ],
)
def test_only_real_markup_is_taken_out(body, text):
    assert without_markup(body) == text


def test_the_hint_of_an_origin_is_not_kde_connect_s_alone():
    hints = {"x-kde-origin-name": "web.example.org"}
    assert relaying_source(Shown("Chromium", "Ana", "Da", hints)) is None
    assert relaying_source(Shown("KDE Connect", "Pairing request", "", {})) is None
    on_plasma = Shown("KDE Connect", "Ana", "Da", hints | {"x-kde-display-appname": "Signal"})
    assert relaying_source(on_plasma) == "kdeconnect"
    assert post_of(on_plasma).notice == Notice("chat", "Signal", "Ana", text="Da")


@given(
    st.sampled_from(["", "Signal", "Chatty", "Thunderbird", "KDE Connect", GSCONNECT]),
    st.lists(
        st.text() | st.sampled_from(["a|ringing|", "MissedCall", "<b>: &#0;", "+40 7"]),
        min_size=3,
        max_size=3,
    ),
    st.dictionaries(st.sampled_from(["category", "desktop-entry", "x-kde-origin-name"]), st.text()),
)
def test_any_notification_can_be_stored_and_read(application, texts, hints):
    title, body, id_ = texts
    if post := post_of(Shown(application, title, body, hints, id=id_ or None)):
        (intake := Intake(300)).offer(post, 0)
        (found,) = intake.take(10)
        assert Notice.from_json(found.text)._replace(time=0.0) == post.notice
        assert parse(fetch_notice(found.text)).kind == post.notice.kind


def test_a_stored_notice_is_read_and_a_damaged_one_is_said_to_be_unreadable():
    message = parse(fetch_notice(STORED))
    assert (message.kind, message.application, message.name) == ("chat", "Signal", "Ana")
    assert ([block.text for block in message.blocks], message.attachments) == (["Vii mâine?"], ["imagine"])
    for damaged in (STORED[:-9], STORED.replace("chat", "chap"), STORED.replace('"Ana"', "1"), "[]"):
        assert parse(fetch_notice(damaged)).fault == "unreadable"


def texts_of(*shown):
    intake = Intake(300)
    for each in shown:
        intake.offer(post_of(each), 0)
    return [Notice.from_json(each.text).text for now in (0, 10, 20) for each in intake.take(now)]


def test_another_notification_with_its_title_does_not_cost_an_update():
    first = Shown("Banca", "Card", "Ai plătit 120 lei", {})
    update = first._replace(body="Ai plătit 45 lei", replaces=True)
    said = texts_of(first, update, first._replace(body="Este blocat"))
    assert said == ["Ai plătit 120 lei", "Ai plătit 45 lei", "Este blocat"]


@pytest.mark.parametrize(("urgency", "said"), [("1", ["10%"]), ("2", ["10%", "3%"])])
def test_a_critical_update_is_read_though_it_has_a_progress_bar(urgency, said):
    first = Shown("Energie", "Baterie", "10%", {"value": "10"})
    update = first._replace(body="3%", hints={"value": "3", "urgency": urgency}, replaces=True)
    assert texts_of(first, update) == said
