import time
from email.header import Header
from email.message import EmailMessage
from random import Random

from hypothesis import given
from hypothesis import strategies as st

from crainicd._config import MessagesConfig
from crainicd._messages.message import Block, Message, Stored, text_of
from crainicd._messages.navigation.backlog import Backlog, Kind
from crainicd._messages.parsing import parse
from crainicd._messages.records import Entry
from crainicd._messages.script.compose import compose
from crainicd._messages.script.contacts import Contacts
from crainicd._speech.request import Outcome
from support.delivery import mail, to_maildir
from support.fuzz import damaged, through_every_parser

words = st.lists(st.text("abcșțăîâ", min_size=1, max_size=12), min_size=1, max_size=80)


def test_a_damaged_message_is_always_announced():
    random = Random(1)
    for _ in range(600):
        script = through_every_parser(*damaged(random))
        assert text_of(script.pages[0]).startswith(text_of(script.announcement))


@given(
    words,
    st.sampled_from(["utf-8", "iso-8859-16", "utf-16"]),
    st.sampled_from(["base64", "quoted-printable"]),
)
def test_what_the_email_package_writes_is_read_back(words, charset, encoding):
    text = " ".join(words)
    message = EmailMessage()
    message.set_content(text, charset=charset, cte="base64" if charset == "utf-16" else encoding)
    message.add_attachment(b"x", "application", "pdf", filename=text[:150].strip())
    subject = Header(text[:200], "utf-8").encode()
    parsed = parse(Stored("mail", (f"Subject: {subject}\n".encode() + message.as_bytes(),)))
    assert (parsed.subject, parsed.blocks, parsed.attachments) == (
        text[:200].strip(),
        [Block(text)],
        [text[:150].strip()],
    )


@given(st.lists(words, min_size=1, max_size=5), st.integers(100, 300))
def test_the_pages_hold_every_word_once(lines, length):
    message = Message("text", blocks=[Block(" ".join(line)) for line in lines])
    pages = compose(message, MessagesConfig(), Contacts(), length).pages
    read = [line for page in pages for line in text_of(page).split("\n") if not line.startswith("M")]
    assert " ".join(read).replace(".", "").split() == [word for line in lines for word in line]


@given(st.lists(st.tuples(st.builds(Kind, st.booleans(), st.booleans()), st.floats(0, 3))), st.integers(0, 4))
def test_the_backlog_gives_each_message_once(arrivals, burst):
    backlog, now, taken = Backlog(burst), 0.0, []
    for number, (kind, pause) in enumerate(arrivals):
        backlog.add(Entry(str(number), "box"), kind, now)
        taken.append(backlog.take(now := now + pause) if number % 3 == 0 else None)
    while (due := backlog.due()) is not None:
        taken.append(backlog.take(due))
    assert all(len(item) > burst > 0 for item in taken if isinstance(item, list))
    entries = [entry for item in taken if item for entry in (item if isinstance(item, list) else [item])]
    assert sorted(int(entry.key) for entry in entries) == list(range(len(arrivals)))


def test_no_order_of_commands_loses_a_message(start, maildir):
    random, inbox, heard = Random(2), start(maildir, slow=True, burst=0), set()
    texts = [f"Mesajul {number}." for number in range(25)]
    for text in texts:
        to_maildir(maildir, mail(text))
        for action in random.choices(["stop", "resume", "repeat", "previous", *Outcome], k=4):
            if not isinstance(action, Outcome):
                inbox.do(action)
            elif inbox.is_speaking:
                heard |= {inbox.requests[-1].text.partition("\n")[2]} if action is Outcome.DONE else set()
                inbox.finish(Outcome.CANCELLED if action is Outcome.ERROR else action)
            time.sleep(0.004)
    inbox.close()
    again = start(maildir, burst=0)
    again.await_status(unheard=0)
    rest = [request.text.partition("\n")[2] for request in again.requests]
    assert sorted(rest) == sorted(set(texts) - heard)
