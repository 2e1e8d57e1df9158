# The sequence labeller, the forest of pauses and the tagger.
# Twins: `lexical/_labeller.py`, `prosody/_forest.py`, `_languages/ro/grammar/tagger_network.py`.


def label_scores(
    const uint16_t[:, ::1] symbols not None,
    const int64_t[:, ::1] multipliers not None,
    const int8_t[::1] weights not None,
    float scale,
    const float[:, ::1] penalties not None,
):
    """`multipliers` has a row for each template."""
    cdef Py_ssize_t labels = penalties.shape[1], width = symbols.shape[1], templates = multipliers.shape[0]
    cdef Py_ssize_t size = weights.shape[0] - labels + 1, row, template, at
    require(0 < size < 1 << 32 and labels > 0 and width == multipliers.shape[1] and penalties.shape[0] > 0)
    result = empty((symbols.shape[0], labels), FLOAT)
    cdef float[:, ::1] scores = result
    cdef int64_t[::1] places = empty(templates, np.int64)
    cdef int32_t[::1] room = empty(labels, np.int32)
    cdef int32_t *sums = &room[0]
    cdef const int8_t *own
    cdef const uint16_t *seen
    cdef const int64_t *factors
    cdef unsigned long long hashed
    with nogil:
        for row in range(symbols.shape[0]):
            seen = &symbols[row, 0]
            # All places first, so that the waits for memory overlap.
            for template in range(templates):
                hashed, factors = 0, &multipliers[template, 0]
                for at in range(width):
                    hashed += seen[at] * <unsigned long long>factors[at]
                places[template] = (hashed & 0x3FFFFFFF) * size >> 30
            memset(sums, 0, 4 * labels)
            for template in range(templates):
                own = &weights[places[template]]
                for at in range(labels):
                    sums[at] += own[at]
            for at in range(labels):
                scores[row, at] = scale * sums[at] + penalties[min(<Py_ssize_t>seen[0], penalties.shape[0] - 1), at]
    return result


def best_paths(
    const float[:, ::1] scores not None,
    const Py_ssize_t[::1] lengths not None,
    const float[:, ::1] transitions not None,
):
    cdef Py_ssize_t edge = scores.shape[1], first = 0, word, row, label, before, after
    require(edge > 0 and transitions.shape[0] == transitions.shape[1] == edge + 1)
    result = zeros(scores.shape[0], INDEX)
    cdef Py_ssize_t[::1] path = result
    cdef float[:, ::1] best = empty((scores.shape[0], edge), FLOAT)
    cdef float top, own
    with nogil:
        for word in range(lengths.shape[0]):
            require(0 <= lengths[word] <= scores.shape[0] - first)
            for row in range(first, first + lengths[word]):
                for label in range(edge):
                    top = transitions[edge, label] if row == first else -INFINITY
                    for before in range(edge if row > first else 0):
                        top = max(top, best[row - 1, before] + transitions[before, label])
                    best[row, label] = scores[row, label] + top
            after = edge
            for row in range(first + lengths[word] - 1, first - 1, -1):
                top = -INFINITY
                for label in range(edge):
                    own = best[row, label] + transitions[label, after]
                    if own > top:
                        top, path[row] = own, label
                after = path[row]
            first += lengths[word]
    return result


def forest_odds(
    const uint8_t[:, ::1] features not None,
    const uint8_t[:, ::1] asked not None,
    const int64_t[:, ::1] masks not None,
    const float[:, ::1] leaves not None,
):
    result = zeros(features.shape[0])
    cdef double[::1] odds = result
    cdef Py_ssize_t size = leaves.shape[1], tree, row, node
    with nogil:
        for tree in range(leaves.shape[0]):
            for row in range(features.shape[0]):
                node = 1
                while node < size:
                    node = 2 * node + (masks[tree, node] >> (features[row, asked[tree, node]] & 63) & 1)
                odds[row] += leaves[tree, node - size]
    return result


def choose_tags(
    tokens,
    const float[:, ::1] layers not None,
    const float[:, ::1] after_last not None,
    const float[:, ::1] after_second_last not None,
    const float[:, ::1] output not None,
    Dense score_all not None,
):
    cdef Py_ssize_t tags = output.shape[0], width = output.shape[1], last = tags, second_last = tags
    cdef Py_ssize_t row = 0, best, at, place
    require(score_all.matrix.inputs == width and score_all.matrix.outputs == tags)
    cdef float[::1] hidden = empty(width, FLOAT), scores = empty(tags, FLOAT)
    cdef bytearray room = scratch_for(width)
    cdef const Py_ssize_t[:] seen
    cdef const float[:] trust
    cdef float top, own
    chosen = []
    for token in tokens:
        if token.only_tag is not None:
            best = token.only_tag
        else:
            seen, trust, best, top = token.seen, token.trust, 0, -INFINITY
            for at in range(width):
                hidden[at] = max(layers[row, at] + after_last[last, at] + after_second_last[second_last, at], 0)
            row += 1
            if token.is_common:
                for place in range(seen.shape[0]):
                    own = trust[place]
                    for at in range(width):
                        own += output[seen[place], at] * hidden[at]
                    if own > top:
                        top, best = own, seen[place]
            else:
                loops.multiply(&score_all.matrix, &hidden[0], 1, &scores[0], STORE, <int16_t *><char *>room)
                for place in range(seen.shape[0]):
                    scores[seen[place]] += trust[place]
                for at in range(tags):
                    if scores[at] > top:
                        top, best = scores[at], at
        second_last, last = last, best
        chosen.append(best)
    return chosen
