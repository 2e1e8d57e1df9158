"""The languages that have a pack, by their tags."""

from crainic._languages.en.pack import ENGLISH
from crainic._languages.ro.pack import ROMANIAN

LANGUAGES = {language.code: language for language in (ROMANIAN, ENGLISH)}
DEFAULT_LANGUAGE = ROMANIAN
PHONE_SETS = {code: language.phones for code, language in LANGUAGES.items() if language.phones}
