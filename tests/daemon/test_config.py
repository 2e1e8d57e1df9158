import re
import stat
from dataclasses import fields, replace
from datetime import time
from pathlib import Path

import pytest

from crainicd._config import (
    Config,
    ConfigError,
    FileSourceConfig,
    GsConnectConfig,
    ImapConfig,
    KdeConnectConfig,
    ModemConfig,
    NotificationsConfig,
    config_path,
    load_config,
    load_config_leniently,
    write_config,
)
from crainicd._config.sources import SOURCE_KINDS

MANUAL = Path(__file__).parents[2] / "docs" / "configuration.md"


@pytest.fixture
def path():
    config_path().parent.mkdir(parents=True)
    return config_path()


def test_no_file_gives_the_defaults():
    assert load_config() == Config()


def test_the_template_and_the_manual_have_every_key(path):
    write_config([])
    template = path.read_text()
    path.write_text(re.sub(r"(?m)^#(?=\w+ = )", "", template))
    config = load_config()
    assert replace(config, messages=replace(config.messages, contacts=None)) == Config()
    for table in (config.speech, config.audio, config.messages):
        for key in fields(table):
            assert f"\n#{key.name} = " in template
            assert f"| `{key.name}` |" in MANUAL.read_text()
    for kind in SOURCE_KINDS.values():
        assert [key.name for key in fields(kind) if f"| `{key.name}` |" not in MANUAL.read_text()] == []


def test_the_manual_s_example_is_right(path):
    path.write_text(re.search(r"(?s)```toml\n(.*?)```", MANUAL.read_text())[1])
    assert len(load_config().sources) == 3


@pytest.mark.parametrize("codec", ["utf-8", "utf-8-sig", "utf-16", "iso8859-16"])
def test_a_file_as_editors_save_it(path, codec, monkeypatch):
    monkeypatch.setenv("HOME", "/home/ana")
    text = '[speech]\nrate = 300\n[[source]]\npath = "~/Poșta"\nread = "Sender"\n[[source]]\npath = "sms"\n'
    path.write_bytes(text.replace("\n", "\r\n").encode(codec))
    config = load_config()
    assert config.speech.options().rate == 300
    assert config.sources == (
        FileSourceConfig(Path("/home/ana/Poșta"), read="sender"),
        FileSourceConfig(path.parent / "sms"),
    )


@pytest.mark.parametrize(
    ("text", "problem"),
    [
        ("[speech]\nrat = 200", "unknown key speech.rat; did you mean rate?"),
        ("[mesages]", "unknown key mesages; did you mean messages?"),
        ("[[sources]]\npath = 'a'", "unknown key sources; did you mean source?"),
        ("rate = 200", "unknown key rate; it belongs under [speech]"),
        ("[audio]\nzzz = 1", "the keys here are device, "),
        ("[speech]\nrate = 9000", "speech.rate must be a number from 80 to 700, not 9000"),
        ("[speech]\nrate = '280'", "from 80 to 700, without quotes, not '280'"),
        ("[speech]\nrate = nan", "speech.rate must be a number"),
        ("[speech]\nrate = true", "speech.rate must be a number"),
        ("[speech]\npunctuation = 'al'", "did you mean all?"),
        ("[messages]\nburst = 1.5", "messages.burst must be a whole number"),
        ("[messages]\nchime = 'yes'", "messages.chime must be true or false"),
        ("[messages]\nquiet_hours = '25-7'", 'such as "22:00-07:00"'),
        ("[messages]\nmute = [722]", "messages.mute must be a list of texts"),
        ("[messages]\ncountry = 'Romania'", "two letters"),
        ("speech = 1", "speech must be a table"),
        ("[[source]]\nkind = 'mbox'", "source[1] needs a path"),
        ("[[source]]\npath = 'a'\nkind = 'maildr'", "did you mean maildir?"),
        ("version = 2", "this crainic reads version 1"),
        ("[speech]\npitch = 1,2", "line 2"),
    ],
)
def test_a_mistake_is_named_with_its_remedy(path, text, problem):
    path.write_text(text)
    with pytest.raises(ConfigError, match=f"^{re.escape(str(path))}: .*{re.escape(problem)}"):
        load_config()


def test_spaces_and_quotes_pasted_from_a_web_page(path):
    path.write_text("[messages]\nmute\xa0=\xa0[„Promo”]")
    assert load_config().messages.mute == ("Promo",)
    path.write_text('[messages]\nmute = ["Clubul „Șah”"]')
    assert load_config().messages.mute == ("Clubul „Șah”",)


def test_a_slip_keeps_the_rest_and_errs_towards_privacy(path):
    path.write_text("[speech]\nrate = 1\npitch = 1.5\n[[source]]\npath = '/a'\nraed = 'chime'")
    config, problems = load_config_leniently()
    assert (config.speech.rate, config.speech.pitch, len(problems)) == (Config().speech.rate, 1.5, 2)
    assert config.sources == (FileSourceConfig(Path("/a"), read="sender"),)
    path.write_text("[speech")
    assert load_config_leniently(previous=config)[0] == config


@pytest.mark.parametrize(
    ("hours", "quiet"), [("22:00-07:00", [23, 0, 6]), ("6.00 – 12", [6, 7]), ("0-24", [23, 0, 6, 7, 12])]
)
def test_quiet_hours(path, hours, quiet):
    path.write_text(f"[messages]\nquiet_hours = '{hours}'")
    assert [
        hour for hour in (23, 0, 6, 7, 12) if load_config().messages.quiet_hours.include(time(hour))
    ] == quiet


def test_writing_keeps_the_user_s_text_and_adds_each_source_once(path):
    first, second = FileSourceConfig(Path('/a/"ș"'), "maildir", skip=("x",)), ModemConfig()
    assert write_config([first]) == [first]
    assert stat.S_IMODE(path.stat().st_mode) == 0o600
    own = path.read_text().replace("#rate = 160", "rate = 300  # mine")
    path.write_text(own)
    assert write_config([first, second]) == [second]
    assert write_config([first, second]) == []
    assert path.read_text().startswith(own)
    assert load_config().sources == (first, second)


ACCOUNT = "[[source]]\nkind = 'imap'\nhost = 'IMAP.example.org'\nuser = 'ana'\n"


def test_every_kind_of_source_is_written_as_it_is_read(path):
    sources = (
        ImapConfig(host="a.example", user="ana", port=1143, security="starttls", folders=("Școală",)),
        ImapConfig(host="::1", user="ion", password_command=("printf", " %s\n", ""), ca_file=Path("/ca")),
        KdeConnectConfig(devices=("Telefon",), calls=False),
        GsConnectConfig(skip=("Joc",), read="sender"),
        NotificationsConfig(only=("Signal",), applications={"org.gnome.Calendar": "all", "A b": "never"}),
    )
    write_config(sources)
    assert load_config().sources == sources


@pytest.mark.parametrize(
    ("text", "problem"),
    [
        ("[[source]]\nkind = 'imap'\nuser = ''", "needs a host and a user"),
        (ACCOUNT + "security = 'none'", "must be one of tls, starttls"),
        (ACCOUNT + "port = 0", "a whole number from 1 to 65535"),
        (ACCOUNT.replace(".org", ".org:993"), "with no port"),
        (ACCOUNT + "password = 'taina'", "no secret belongs in this file"),
        (ACCOUNT + "password_command = 'echo taina'", "must be a list of words"),
        (ACCOUNT + "sms = false", 'has no use with kind = "imap"'),
        (ACCOUNT + ACCOUNT + "read = 'chime'", "source[2] repeats an account"),
        ("[[source]]\nkind = 'notifications'\napplications = ['a']", "must be a table"),
    ],
)
def test_a_mistake_in_a_source_is_named_without_its_secret(path, text, problem):
    path.write_text(text)
    [said] = load_config_leniently()[1]
    assert problem in said
    assert "taina" not in said


def test_two_tables_of_one_account_give_all_their_folders(path):
    path.write_text(ACCOUNT + ACCOUNT + "folders = ['Banca']")
    [account] = load_config().sources
    assert (account.identity, account.folders) == ("imap://ana@imap.example.org", ("INBOX", "Banca"))


def test_a_slip_in_an_application_s_rule_errs_towards_privacy(path):
    path.write_text("[[source]]\nkind = 'notifications'\napplications = { Signal = 'nevr', Ceas = 'All' }")
    config, [problem] = load_config_leniently()
    assert "did you mean never?" in problem
    assert config.sources[0].applications == {"Signal": "sender", "Ceas": "all"}
