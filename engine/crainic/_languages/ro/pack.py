"""Romanian's stages. They are not joined in `__init__.py`, so that using one does not load them all."""

from crainic._languages.language import Language
from crainic._languages.ro.grammar.tagger import tag
from crainic._languages.ro.intonation.breaks import place_breaks
from crainic._languages.ro.intonation.contours import set_targets
from crainic._languages.ro.intonation.tones import place_tones
from crainic._languages.ro.loans.foreign_words import respell_foreign
from crainic._languages.ro.normalize.acronyms import read_acronyms, read_letters
from crainic._languages.ro.normalize.inner_punctuation import name_inner_marks
from crainic._languages.ro.normalize.prepositions import join_prepositions
from crainic._languages.ro.normalize.scanner import Scanner
from crainic._languages.ro.normalize.spelling import SPELLING
from crainic._languages.ro.phones import PHONE_SET
from crainic._languages.ro.pronunciation.pronounce import pronounce
from crainic._languages.ro.repair.tokens import repair_tokens
from crainic._languages.ro.symbols.letter_names import spell
from crainic._languages.ro.wording import word_list
from crainic.text._dictionary import DictionaryRules

DICTIONARY_RULES = DictionaryRules(word_list("noun_ending"), spell)
ROMANIAN = Language(
    code="ro",
    phones=PHONE_SET,
    joints=word_list("joint"),
    trial_text="Buna ziua, ai 2 mesaje pe WhatsApp de la ora 10:30? Dl. Pop da 1.250,50 lei pe 12.03, la 8.",
    scan=Scanner,
    spelling=SPELLING,
    read_acronyms=read_acronyms,
    repair=repair_tokens,
    read_letters=read_letters,
    contract=join_prepositions,
    name_inner_marks=name_inner_marks,
    tag=lambda words, lemmas: tag(words, lemmas=lemmas),
    respell_loans=respell_foreign,
    pronounce=pronounce,
    place_breaks=place_breaks,
    place_tones=place_tones,
    set_targets=set_targets,
)
