"""The text of a notification's body, which may hold a little markup, valid or not."""

import html
import re

# Servers show any other tag as it is written, so "<3" and "<ana@example.org>" stay.
_STYLE = re.compile(r"</?(?:b|i|u|a|span|html|qt)>|<(?:a|span)\s+\w+=[^<>]*>", re.IGNORECASE)
_BREAK = re.compile(r"<br\s?/?>|</?p>", re.IGNORECASE)
_PICTURE = re.compile(r"<img\s+\w+=[^<>]*>", re.IGNORECASE)
_DESCRIPTION = re.compile(r"""\salt=(?:"([^"]*)"|'([^']*)')""")
_ENTITY = re.compile(r"&(?:amp|lt|gt|quot|apos|nbsp|#\d{2,7}|#[xX][0-9A-Fa-f]{2,6});")


def without_markup(body: str) -> str:
    text = _BREAK.sub("\n", _STYLE.sub("", _PICTURE.sub(_described, body)))
    return unescaped(text)


def unescaped(text: str) -> str:
    return _ENTITY.sub(lambda entity: html.unescape(entity[0]), text)


def _described(picture: re.Match[str]) -> str:
    described = _DESCRIPTION.search(picture[0])
    return (described[1] or described[2] or "") if described else ""
