"""Speech that names characters: spelling, a lone character, keys, and SSML's `say-as`."""

from collections.abc import Callable, Iterator, Mapping, Sequence
from typing import NamedTuple

from crainic._core.options import Capitals
from crainic._core.patterns import lazy
from crainic.text._cleaning import clean
from crainic.text._dictionary import UserDictionary
from crainic.text._expansion import GROUP_BREAK
from crainic.text._graphemes import CHARACTER
from crainic.text._source import Directive, Run, Source
from crainic.text._tokens import Kind, Token

Words = tuple[str, ...]

CAPITAL_PITCH = 1.3
_KEY_PART = lazy(r"[^-_+ ]+|(?<![^-_+ ])[-_+ ]$")
_SIDE = lazy("[A-Z][a-z]+_[LR]")
_MOST_PARTS = 3
_SPELLED = ("characters", "character", "char", "letters", "spell-out", "verbatim", "tts:char")
_SAME_KIND = {"number": "cardinal", "tts:digits": "digits", "phone": "telephone"}


class Spelling(NamedTuple):
    character_name: Callable[[str], Words]
    capital: Words
    keys: Callable[[], Mapping[str, str]]
    """By a key's name in small letters: its words, or the character that it types."""
    kinds: Mapping[str, Callable[[str, str], Words | None]]
    """The readers of `say-as`. Each takes the content and the format."""

    def name_character(
        self, character: str, capitals: Capitals, dictionary: UserDictionary | None = None
    ) -> tuple[Words, float]:
        """Its words, and the factor on their pitch."""
        own = dictionary and dictionary.reading_of(clean(character))
        words = own or self.character_name(character[-1] if character == "\r\n" else character)
        if not character.isupper() or capitals == "none":
            return words, 1.0
        return ((*self.capital, *words), 1.0) if capitals == "spell" else (words, CAPITAL_PITCH)

    def spell_out(
        self, source: Source, capitals: Capitals, dictionary: UserDictionary | None
    ) -> Iterator[Token]:
        """A token for each character of a literal source."""
        start = 0
        while character := CHARACTER.match(source.reach(start), start):
            if start in source.directives:
                yield (token := source.directed(start))
            else:
                words, pitch = self.name_character(character[0], capitals, dictionary)
                yield (token := Token(Kind.SIGN, "", start, character.end(), words, ",", pitch=pitch))
            start = token.end

    def read_key(
        self, name: str, capitals: Capitals, dictionary: UserDictionary | None
    ) -> list[Token] | None:
        """Speech Dispatcher's names (`shift_a`, `kp-+`) and X's (`Page_Up`). None if a part is unknown."""
        parts, keys = list(_KEY_PART.finditer(name)), self.keys()
        tokens = []
        while parts:
            for count in range(min(len(parts), _MOST_PARTS), 0, -1):
                joined = "".join([part[0] for part in parts[:count]])
                # Shift_L is the left Shift key, and shift_l is Shift with a letter.
                is_side = count == 2 and len(parts[1][0]) == 1
                if is_side and not _SIDE.match(name, parts[0].start()):
                    continue
                meaning = keys.get(joined.lower(), joined if count == 1 else "")
                if CHARACTER.fullmatch(meaning):
                    words, pitch = self.name_character(meaning, capitals, dictionary)
                elif joined.lower() in keys:
                    words, pitch = tuple(meaning.split()), 1.0
                else:
                    continue
                tokens.append(
                    Token(Kind.NAME, joined, parts[0].start(), parts[count - 1].end(), words, pitch=pitch)
                )
                del parts[:count]
                break
            else:
                return None
        return tokens or None

    def say_as(
        self, text: str, content: Sequence[Run], attributes: Mapping[str, str], capitals: Capitals
    ) -> list[Directive] | None:
        """None for an unknown kind, or content that is not of its kind: that is read as usual."""
        kind = attributes.get("interpret-as", "").lower().removeprefix("vxml:")
        if kind in _SPELLED:
            return list(self._characters(text, content, capitals))
        written, words = clean("".join([run.read(text) for run in content])).strip(), None
        if written and kind == "tts:key":
            words = tuple(
                [word for key in self.read_key(written, capitals, None) or () for word in key.words]
            )
        elif written and (reader := self.kinds.get(_SAME_KIND.get(kind, kind))):
            words = reader(written, attributes.get("format", "").lower())
        return [Directive(content[0].start, content[-1].end, words)] if words else None

    def _characters(self, text: str, content: Sequence[Run], capitals: Capitals) -> Iterator[Directive]:
        found = [(run, match) for run in content for match in CHARACTER.finditer(run.read(text))]
        for count, (run, match) in enumerate(found, 1):
            words, pitch = self.name_character(match[0], capitals)
            start, end = run[:2] if run.meaning else (run.start + match.start(), run.start + match.end())
            yield Directive(start, end, (*words, GROUP_BREAK) if count < len(found) else words, pitch=pitch)
