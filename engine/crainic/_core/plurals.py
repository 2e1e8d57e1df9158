"""Which form of a noun a count takes, by the categories of Unicode CLDR."""

from typing import Literal


def romanian_plural(count: int) -> Literal["one", "few", "other"]:
    """Un leu; nouăsprezece lei and o sută unu lei; but with "de", douăzeci de lei and o sută de lei."""
    if count == 1:
        return "one"
    return "few" if count <= 0 or 0 < count % 100 < 20 else "other"
