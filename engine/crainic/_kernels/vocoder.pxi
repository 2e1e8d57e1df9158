# The parametric voice's frames and sound. Twins: `synthesis/_parametric/{vocoder,filters,sharpening}.py`.


cdef class FrameFilter:
    cdef Filters filters
    cdef list arrays
    cdef int32_t[:, :, ::1] spans

    def __cinit__(self, bases, window, noise, lead, loudest):
        cdef Py_ssize_t hop = len(window) // 2
        require(all([basis.ndim == 2 and basis.shape[1] == BINS and len(basis) for basis in bases]))
        require(len(bases.log_gain) <= len(bases.phase) and noise.shape[1:] == (BINS,) and len(noise))
        require(hop > 0 and 0 <= lead <= FFT_SIZE - 2 * hop)
        self.arrays = []
        by_bin = [np.concatenate([basis.T, zeros((LANES - 1, len(basis)))]) for basis in bases]
        used = [basis.reshape(-1, LANES, basis.shape[1]).any(axis=1) for basis in by_bin]
        spans = [(each.argmax(axis=1), each.shape[1] - each[:, ::-1].argmax(axis=1)) for each in used]
        self.spans = np.ascontiguousarray(np.transpose(spans, (2, 0, 1)), np.int32)
        turns = np.exp(-2j * M_PI * np.arange(FFT_SIZE) / FFT_SIZE)
        self.filters = Filters(
            self.kept(by_bin[0]), self.kept(by_bin[1]), self.kept(by_bin[2]), self.kept(window),
            self.kept(np.ascontiguousarray(noise, np.complex64).view(FLOAT)), self.kept(turns.view(float)),
            &self.spans[0, 0, 0], len(bases.log_gain), len(bases.phase), len(bases.bands), hop, lead, len(noise), loudest,
        )

    cdef const float *kept(self, array) except NULL:
        cdef const float[::1] flat = floats(array).ravel()
        self.arrays.append(flat)
        return &flat[0]

    def __call__(
        self,
        const float[:, ::1] frames not None,
        const float[::1] volumes not None,
        const float[::1] pulses not None,
        Py_ssize_t first,
        float[::1] out not None,
    ):
        cdef Py_ssize_t count = frames.shape[0], hop = self.filters.hop
        require(frames.shape[1] == self.filters.phases + self.filters.band_count and volumes.shape[0] == count)
        require(0 <= first < pulses.shape[0] and (first + count + 1) * hop <= pulses.shape[0])
        require(count > 0 and (count - 1) * hop + FFT_SIZE <= out.shape[0])
        cdef float[::1] room = empty(LANES * (FFT_SIZE + 2 * BINS + 2 * frames.shape[1] + 2), FLOAT)
        cdef float *aligned = <float *>on_cache_line(&room[0])
        with nogil:
            loops.vocode(
                &self.filters, &frames[0, 0], &volumes[0], &pulses[first * hop], count, first, &out[0], aligned
            )


def pulse_train(
    const double[::1] places not None, const double[::1] periods not None, Py_ssize_t length, Py_ssize_t reach
):
    result = zeros(length, FLOAT)
    cdef float[::1] train = result
    cdef Py_ssize_t pulse, at, first
    cdef double away, size, sine, turn = M_PI / reach, last, now, twice = 2 * cos(turn)
    require(0 < reach < 1024)
    with nogil:
        for pulse in range(places.shape[0]):
            require(-1e12 < places[pulse] < 1e12)
            first = <Py_ssize_t>places[pulse] + 1 - reach
            away, size = first - places[pulse], sqrt(periods[pulse])
            # From sample to sample the sine changes its sign, and the window's cosine follows a recurrence.
            sine, last, now = sin(M_PI * away) / M_PI, cos((away - 1) * turn), cos(away * turn)
            for at in range(first, first + 2 * reach):
                if 0 <= at < length:
                    train[at] += size * (1 if -1e-6 < away < 1e-6 else sine / away) * (1 + now) / 2
                away, sine, last, now = away + 1, -sine, now, twice * now - last
    return result


def log_powers(const float[:, ::1] log_gains not None, const float[::1] widths not None):
    require(log_gains.shape[1] == widths.shape[0] > 0)
    result = empty(log_gains.shape[0], FLOAT)
    cdef float[::1] powers = result
    cdef Py_ssize_t row
    with nogil:
        for row in range(log_gains.shape[0]):
            powers[row] = log(loops.sum_of_exponentials(&log_gains[row, 0], &widths[0], widths.shape[0]) + 1e-30)
    return result
