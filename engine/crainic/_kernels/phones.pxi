# What the reader is told of a phrase's phones. Twin: `synthesis/_acoustic/reader.py`.


def phone_traits(
    const uint8_t[:, :] own not None,
    const uint8_t[:, :] labels not None,
    const Py_ssize_t[::1] starts not None,
    numbers,
):
    """`own` is the contexts from their column of stress on."""
    cdef Py_ssize_t in_syllable, onset, nucleus, accented, farthest, count = own.shape[0], phone, at, here
    cdef Py_ssize_t given = own.shape[1] + labels.shape[1], vowels = 0, first = -1, last = -1
    in_syllable, onset, nucleus, accented, farthest = numbers
    require(count > 0 and labels.shape[0] == count and starts.shape[0] == given + 3)
    result = empty((count, given + 3), INDEX)
    cdef Py_ssize_t[:, ::1] traits = result
    cdef Py_ssize_t[::1] syllables = empty(count, INDEX)
    for phone in range(count):
        vowels += own[phone, in_syllable] == nucleus
        syllables[phone] = vowels + (own[phone, in_syllable] == onset)
        if own[phone, 0] == accented:
            first, last = first if first >= 0 else syllables[phone], syllables[phone]
    if first < 0:
        first = last = syllables[count - 1] + 1
    for phone in range(count):
        here = syllables[phone]
        for at in range(given):
            traits[phone, at] = own[phone, at] if at < own.shape[1] else labels[phone, at - own.shape[1]]
        traits[phone, given] = max(min(here - syllables[0], farthest), 0)
        traits[phone, given + 1] = max(min(syllables[count - 1] - here, farthest), 0)
        traits[phone, given + 2] = 3 + (here > last) if here >= last else (here >= first) + (here > first)
        for at in range(given + 3):
            traits[phone, at] += starts[at]
    return result
