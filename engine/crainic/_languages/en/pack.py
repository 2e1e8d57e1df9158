"""English's stages."""

from crainic._languages.en.intonation.tunes import place_breaks, place_tones, set_targets
from crainic._languages.en.normalize.scanner import Scanner
from crainic._languages.en.normalize.spelling import SPELLING
from crainic._languages.en.phones import PHONE_SET
from crainic._languages.en.pronunciation.pronounce import pronounce
from crainic._languages.en.wording import LISTS
from crainic._languages.language import Language, untagged

ENGLISH = Language(
    code="en",
    phones=PHONE_SET,
    joints=LISTS["joint"],
    trial_text="You have 2 new messages, and the PDF is here at 10:30.",
    scan=Scanner,
    spelling=SPELLING,
    tag=untagged,
    pronounce=pronounce,
    place_breaks=place_breaks,
    place_tones=place_tones,
    set_targets=set_targets,
)
