# The layers of the networks. Twins: `layers.py`.

cdef double LARGEST_WEIGHT = 4095


cdef class Dense:
    """Weights and inputs are rounded to 12 bits or more, since integers multiply twice as fast as floats."""

    cdef Matrix matrix
    cdef int16_t[::1] packed
    cdef float[::1] scales, bias

    def __cinit__(self, weights, bias=None):
        cdef const float[:, ::1] given = floats(weights)
        cdef Py_ssize_t inputs = given.shape[0], outputs = given.shape[1], row, column
        cdef Py_ssize_t padded = inputs + inputs % 2, columns = (outputs + COLUMNS - 1) // COLUMNS * COLUMNS
        require(0 < inputs < 1 << 16 and outputs > 0 and (bias is None or np.shape(bias) == (outputs,)))
        scales, own_bias = np.ones(columns, FLOAT), zeros(columns, FLOAT)
        scales[:outputs] = np.maximum(np.abs(given).max(axis=0), 1e-30) / LARGEST_WEIGHT
        own_bias[:outputs] = 0 if bias is None else bias
        require(np.isfinite(scales).all())
        self.scales, self.bias, self.packed = scales, own_bias, zeros(padded * columns + 32, np.int16)
        cdef float[::1] factors = 1 / scales
        cdef int32_t[::1] sums = zeros(outputs, np.int32)
        cdef const float *source = &given[0, 0]
        cdef const float *factor = &factors[0]
        cdef int16_t *packed = <int16_t *>on_cache_line(&self.packed[0])
        cdef int32_t *total = &sums[0]
        cdef int32_t whole
        cdef float scaled
        with nogil:
            for row in range(inputs):
                for column in range(outputs):
                    scaled = source[row * outputs + column] * factor[column]
                    whole = <int32_t>(scaled + 8192.5) - 8192
                    packed[(column & -COLUMNS) * padded + (row & -2) * COLUMNS + 2 * (column & 15) + (row & 1)] = whole
                    total[column] += max(whole, -whole)
        largest = min((2**31 - 1) // max(int(np.max(sums)), 1) - 1, 32000)
        self.matrix = Matrix(packed, &self.scales[0], &self.bias[0], inputs, outputs, largest)

    def __call__(self, rows, bint rectified=False):
        cdef const float[:, ::1] given = floats(rows)
        require(given.shape[1] == self.matrix.inputs)
        result = empty((given.shape[0], self.matrix.outputs), FLOAT)
        if not given.shape[0]:
            return result
        cdef float[:, ::1] out = result
        cdef bytearray room = scratch_for(self.matrix.inputs)
        cdef int16_t *scratch = <int16_t *><char *>room
        with nogil:
            loops.multiply(
                &self.matrix, &given[0, 0], given.shape[0], &out[0, 0], RECTIFY if rectified else STORE, scratch
            )
        return result


cdef bytearray scratch_for(Py_ssize_t inputs):
    return bytearray(2 * ROWS_AT_ONCE * (inputs + 1))


cdef class Blocks:
    cdef const float[:, :, ::1] taps
    cdef list ups, downs
    cdef Py_ssize_t hidden

    def __cinit__(self, taps, up, bias, down):
        self.taps = floats(taps)
        count, size, width = np.shape(taps)
        self.hidden = np.shape(up)[2]
        require(size % 2 and np.shape(up) == (count, width, self.hidden) and len(bias) == count)
        require(count and np.shape(down) == (count, self.hidden, width))
        self.ups, self.downs = list(map(Dense, up, bias)), list(map(Dense, down))

    def __call__(self, rows, mask=None):
        cdef Py_ssize_t count = len(rows), size = self.taps.shape[1], width = self.taps.shape[2]
        cdef Py_ssize_t block, chunk, done, part
        require(rows.ndim == 2 and rows.shape[1] == width and count > 0)
        padded = zeros((count + size - 1, width), FLOAT)
        inner = padded[size // 2 : size // 2 + count]
        inner[:] = rows
        cdef float[:, ::1] state = padded, mixed = empty((count, width), FLOAT)
        cdef float[:, ::1] hidden = empty((ROWS_AT_ONCE, self.hidden), FLOAT)
        cdef bytearray room = scratch_for(max(width, self.hidden))
        cdef int16_t *scratch = <int16_t *><char *>room
        cdef Dense up, down
        for block in range(self.taps.shape[0]):
            up, down = self.ups[block], self.downs[block]
            if mask is not None:
                inner *= mask
            with nogil:
                loops.mix(&state[0, 0], count, width, &self.taps[block, 0, 0], size, &mixed[0, 0])
                loops.normalize(&mixed[0, 0], count, width)
                for chunk in range((count + ROWS_AT_ONCE - 1) // ROWS_AT_ONCE):
                    done = chunk * ROWS_AT_ONCE
                    part = min(count - done, <Py_ssize_t>ROWS_AT_ONCE)
                    loops.multiply(&up.matrix, &mixed[done, 0], part, &hidden[0, 0], RECTIFY, scratch)
                    loops.multiply(&down.matrix, &hidden[0, 0], part, &state[size // 2 + done, 0], ADD, scratch)
        loops.normalize(&state[size // 2, 0], count, width)
        return inner


def lstm(inputs, Dense recurrent not None):
    cdef float[:, ::1] gates = np.array(inputs, FLOAT, order="C")
    cdef Py_ssize_t size = recurrent.matrix.inputs, step
    require(gates.shape[1] == recurrent.matrix.outputs == 4 * size)
    result = zeros((gates.shape[0] + 1, size), FLOAT)
    cdef float[:, ::1] states = result
    cdef bytearray room = scratch_for(size)
    cdef int16_t *scratch = <int16_t *><char *>room
    with nogil:
        for step in range(gates.shape[0]):
            if step:
                loops.multiply(&recurrent.matrix, &states[step, 0], 1, &gates[step, 0], ADD, scratch)
            loops.lstm_step(&gates[step, 0], size, &states[0, 0], &states[step + 1, 0])  # Row 0 is the cell.
    return result[1:]


def sum_runs(table, rows, edges, weights=None):
    cdef const Py_ssize_t[::1] places = np.ascontiguousarray(rows, INDEX), bounds = np.ascontiguousarray(edges, INDEX)
    cdef const float[::1] factors = None if weights is None else floats(weights)
    cdef const int8_t[:, ::1] small = table if table.dtype == np.int8 else None
    cdef const float[:, ::1] large = table if small is None else None
    cdef Py_ssize_t width = table.shape[1], run, at
    cdef float factor
    result = zeros((bounds.shape[0] - 1, width), FLOAT)
    cdef float[:, ::1] sums = result
    with nogil:
        for run in range(sums.shape[0]):
            for at in range(bounds[run], bounds[run + 1]):
                factor = 1 if factors is None else factors[at]
                if small is None:
                    loops.add_floats(&large[places[at], 0], width, factor, &sums[run, 0])
                else:
                    loops.add_bytes(&small[places[at], 0], width, factor, &sums[run, 0])
    return result


def embed(table, rows):
    rows = np.ascontiguousarray(rows, INDEX)
    return sum_runs(table, rows.ravel(), np.arange(len(rows) + 1) * rows.shape[1])
