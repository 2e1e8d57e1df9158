"""Which keys lie side by side."""

import math

from crainic._core.tables import table_beside

_KEYS = {
    letter: (column + row / 2, row)
    for row, (letters,) in enumerate(table_beside(__file__, "keyboard"))
    for column, letter in enumerate(letters)
}
NEIGHBOURS = {
    letter: "".join(other for other, there in _KEYS.items() if 0 < math.dist(here, there) < 1.2)
    for letter, here in _KEYS.items()
}
