"""What mail and SMS programs write about a message, and whether it is then announced."""

import pytest

from crainicd._config import ModemConfig
from crainicd._messages.sources.files.envelope import read_envelope
from support.delivery import mail, to_gammu, to_maildir
from support.services import ModemManager, sms

REPORT = "multipart/report; report-type=delivery-status; boundary=x"


def test_a_mail_that_thunderbird_marks_as_read_in_its_header_is_passed_over(start, maildir):
    inbox = start(maildir, slow=True)
    to_maildir(maildir, mail("Unu."))
    assert inbox.hears_text() == "Unu."
    (path := maildir / "cur/2.eml").write_bytes(mail("Doi.", x_mozilla_status="0000"))
    inbox.await_status(waiting=2)
    with path.open("r+b") as file:
        file.write(path.read_bytes().replace(b": 0000", b": 0001"))
    to_maildir(maildir, mail("Trei."))
    inbox.finish()
    assert inbox.hears_text() == "Trei."


def test_gammu_s_delivery_reports_are_silent(start, spool):
    for serial, text in enumerate(("Delivered", "Pending", "Failed", "Unknown", "Unu.")):
        to_gammu(spool, text, serial=serial)
    assert start(spool).hears_text() == "Unu."


def test_an_sms_from_both_gammu_and_the_modem_is_said_once(start, address, spool):
    with ModemManager(address) as manager:
        inbox = start(spool, ModemConfig())
        manager.add(1, sms("Vin mâine."))
        assert inbox.hears_text() == "Vin mâine."
        to_gammu(spool, "Vin mâine.")
        to_gammu(spool, "Altul.", serial=1)
        assert inbox.hears_text() == "Altul."
        inbox.await_status(unheard=0)
        assert inbox.has_said_no_more


@pytest.mark.parametrize(
    ("body", "headers", "is_announced"),
    [
        ("Action: failed", {"content_type": REPORT}, True),
        ("Action: delivered\n\nAction: failed", {"content_type": REPORT}, True),
        ("", {"content_type": REPORT, "subject": "Undelivered Mail Returned to Sender"}, True),
        ("Action: delayed", {"content_type": REPORT, "subject": "Delivery failure, will retry"}, False),
        ("Action: delivered", {"content_type": REPORT}, False),
        ("", {"content_type": "multipart/report; report-type=disposition-notification"}, False),
    ],
)
def test_of_reports_only_a_bounce_is_announced(body, headers, is_announced):
    assert read_envelope(mail(body, **headers), "").unwanted is not is_announced
