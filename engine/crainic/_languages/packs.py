"""The languages that are spoken, by their tags."""

from crainic._languages.ro.pack import ROMANIAN

LANGUAGES = {language.code: language for language in (ROMANIAN,)}
DEFAULT_LANGUAGE = ROMANIAN
