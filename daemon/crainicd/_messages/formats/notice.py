"""What a phone or a program has told of. It is kept nowhere else, so the ledger stores it as JSON."""

import json
from typing import NamedTuple, Self, get_args

from crainicd._messages.message import NoticeKind


class Notice(NamedTuple):
    """Its fields are stored by name, and later releases must read them."""

    kind: NoticeKind
    application: str = ""
    name: str = ""
    number: str = ""
    text: str = ""
    attachments: tuple[str, ...] = ()
    total: int = 1
    """How many notifications a flood stands for. Its text is that of the last few."""
    incomplete: bool = False
    time: float = 0.0

    def to_json(self) -> str:
        return json.dumps(self._asdict(), ensure_ascii=False)

    @classmethod
    def from_json(cls, text: str | bytes) -> Self | None:
        """None if it is damaged."""
        try:
            fields = json.loads(text)
            notice = cls(**fields | {"attachments": tuple(fields.get("attachments", ()))})
        except (ValueError, TypeError, AttributeError, RecursionError):
            return None
        is_typed = all(
            type(getattr(notice, name)) is type(each) for name, each in cls._field_defaults.items()
        )
        is_known = notice.kind in get_args(NoticeKind) and all(
            type(each) is str for each in notice.attachments
        )
        return notice if is_typed and is_known else None
