import pytest

from crainic._languages.ro.numbers import read_number


@pytest.fixture(scope="session")
def reads():
    """Checks a case of the form "before [what is taken] after", where the reader is asked at the bracket."""

    def check(marked, spoken):
        start, end = marked.index("["), marked.index("]") - 1
        text = marked.replace("[", "", 1).replace("]", "", 1)
        said = read_number(text, start)
        if spoken is None:
            assert said is None
        else:
            assert (" ".join(said.words), text[start : said.end]) == (spoken, text[start:end])

    return check
