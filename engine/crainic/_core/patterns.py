"""Regular expressions that are compiled when first used, so that importing is quick."""

import re
from functools import cache
from typing import Any, AnyStr, cast

compiled = cache(re.compile)


class _Lazy:
    def __init__(self, pattern: Any, flags: int) -> None:
        self.pattern, self._flags = pattern, flags

    def __getattr__(self, name: str) -> Any:
        # Kept, so that the next use costs no more than that of a compiled pattern.
        found = self.__dict__[name] = getattr(compiled(self.pattern, self._flags), name)
        return found


def lazy(pattern: AnyStr, flags: int = 0) -> re.Pattern[AnyStr]:
    """For a module's constant. Call its methods: the functions of `re` do not take it."""
    return cast("re.Pattern[AnyStr]", _Lazy(pattern, flags))
