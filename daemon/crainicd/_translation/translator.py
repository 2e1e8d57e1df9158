"""A sentence from English into Romanian, or back, by a T5 or Marian model in CTranslate2."""

from functools import cache

from crainic._core.folding import compose
from crainicd._translation import models
from crainicd._translation.protection import translate_safely

LONGEST_SENTENCE = 1000
_PROMPTS = {"ro": "translate English to Romanian: ", "en": "Translate to English: "}
_BEAMS = 2
_WORD_START = "▁"
# T5's vocabulary has only some of these forms, and would lose the others.
_KNOWN_FORMS = str.maketrans("’‘“”„–—…", '\'\'"""--.')


class Translator:
    def __init__(self, to: models.Job) -> None:
        record, folder = models.installed(to), models.folder_of(to)
        models.import_lightly()
        import ctranslate2
        import sentencepiece

        is_t5 = record["family"] == "t5"
        self._to, self._prompt = to, _PROMPTS[to] * is_t5
        try:
            self._model = ctranslate2.Translator(str(folder), compute_type="int8", intra_threads=1)
            self._pieces = sentencepiece.SentencePieceProcessor(
                str(folder / ("spiece.model" if is_t5 else "source.spm"))
            )
        except (RuntimeError, OSError, ValueError) as error:
            raise models.not_ready(to) from error

    def translate(self, sentence: str) -> str | None:
        """None if it cannot be trusted."""
        if len(sentence) > LONGEST_SENTENCE:
            return None
        return translate_safely(" ".join(sentence.split()), self._to, self.unchecked, self._is_word)

    def unchecked(self, sentence: str) -> str:
        pieces = self._pieces.encode(self._prompt + sentence.translate(_KNOWN_FORMS), out_type=str)
        (result,) = self._model.translate_batch(
            [[*pieces, "</s>"]], beam_size=_BEAMS, max_decoding_length=2 * len(pieces) + 10, disable_unk=True
        )
        return compose("".join(result.hypotheses[0]).replace(_WORD_START, " ").strip())

    def _is_word(self, word: str) -> bool:
        return self._pieces.piece_to_id(_WORD_START + word) != self._pieces.unk_id()


translator_into = cache(Translator)
