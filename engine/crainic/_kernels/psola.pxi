# Joining units pitch-synchronously. Twins: `synthesis/_units/psola.py` and `recording.py`.

cdef enum:
    READ_BLOCKS = 512
    READ_ACROSS = 1024  # Samples that are not needed cost less than another read, up to so many.
    LONGEST_STEP = 8192
    MOST_GRAINS = 100000

cdef enum:  # The columns of the targets.
    LENGTH, START_PITCH, END_PITCH, THRESHOLD, TEMPO, PITCH_FACTOR, VOLUME, EDGE_KEEPING, TARGET_COLUMNS

cdef enum:  # The columns of the grains.
    OWNER, MARK, CENTRE, PERIOD, STEP, GRAIN_COLUMNS


cdef class Grains:
    cdef const int32_t[:, ::1] mark_spans
    cdef const float[:, ::1] pitches
    cdef const int64_t[::1] marks
    cdef const uint8_t[::1] voiced
    cdef const double[:, ::1] targets
    cdef const Py_ssize_t[::1] units
    cdef double[:, ::1] shifts
    cdef Py_ssize_t[::1] counts
    cdef int64_t[:, ::1] grains
    cdef float[::1] source
    cdef uint8_t[::1] blocks
    cdef object held
    cdef double median_period, slack, largest_shift, largest_bend, free_bend, pitch, owed
    cdef Py_ssize_t done, fade, final_units
    cdef int64_t block_count, source_start, source_end
    cdef int descriptor
    cdef bint ends_voiced

    def __cinit__(self, database, targets, ends_voiced, descriptor, size, slack, limits):
        self.mark_spans, self.pitches, self.marks = database.mark_spans, database.pitches, database.marks
        self.voiced, self.median_period = database.voiced.view(np.uint8), database.median_period[0]
        self.targets, self.ends_voiced, self.slack = targets, ends_voiced, slack
        self.descriptor, self.block_count = descriptor, size // BLOCK_BYTES
        self.largest_shift, self.largest_bend, self.free_bend, self.final_units, self.fade = limits
        require(self.targets.shape[1] == TARGET_COLUMNS and 0 < self.fade <= LONGEST_STEP)
        self.source = empty(READ_BLOCKS * BLOCK_SAMPLES, FLOAT)
        self.blocks = empty(READ_BLOCKS * BLOCK_BYTES, np.uint8)
        self.held = zeros(0, FLOAT)

    def join(self, units):
        """The next sound, and where in it each unit starts. Raises `OSError` if the recording is damaged."""
        self.units = units
        cdef Py_ssize_t count = self.units.shape[0], total, lead = len(self.held), unit, grain, length = 0
        cdef bint is_last = self.done + count == self.targets.shape[0]
        require(count > 0)
        self.shifts, self.counts = empty((count, 2)), empty(count, INDEX)
        self.find_shifts()
        self.grains = empty((self.count_grains(), GRAIN_COLUMNS), np.int64)
        total = self.place_grains(is_last and self.ends_voiced)
        starts = empty(count, INDEX)
        cdef Py_ssize_t[::1] own_starts = starts
        for grain in range(total):
            unit = self.grains[grain, OWNER]
            if not grain or unit != self.grains[grain - 1, OWNER]:
                own_starts[unit] = length + lead
            length += self.grains[grain, STEP]
        sound = zeros((lead or self.fade) + length, FLOAT)
        sound[:lead] = self.held
        cdef float[::1] out = sound
        with nogil:
            self.overlap(total, lead or self.fade, out)
        self.done += count
        length = len(sound) - self.grains[total - 1, STEP]
        self.held = sound[length:].copy()
        return sound if is_last else sound[:length], starts

    cdef int find_shifts(self) except -1 nogil:
        cdef Py_ssize_t count = self.units.shape[0], unit, edge, row
        cdef double wanted, reach
        for unit in range(count):
            for edge in range(2):
                row = self.done + unit
                wanted, reach = self.targets[row, START_PITCH + edge], self.targets[row, THRESHOLD]
                self.shifts[unit, edge] = clip(self.pitches[self.units[unit], edge], wanted - reach, wanted + reach)
        for unit in range(1, count):
            self.shifts[unit, 0] = (self.shifts[unit - 1, 1] + self.shifts[unit, 0]) / 2
            self.shifts[unit - 1, 1] = self.shifts[unit, 0]
        if self.done:
            self.shifts[0, 0] = self.pitch
        self.pitch = self.shifts[count - 1, 1]
        for unit in range(count):
            for edge in range(2):
                wanted = self.shifts[unit, edge] - self.pitches[self.units[unit], edge]
                self.shifts[unit, edge] = clip(wanted, -self.largest_shift, self.largest_shift)
                self.shifts[unit, edge] += 12 * log2(self.targets[self.done + unit, PITCH_FACTOR])
        return 0

    cdef Py_ssize_t count_grains(self) except -1 nogil:
        cdef Py_ssize_t unit, mark, first, last, total = 0
        cdef double own, wanted, tempo, slack, voiced, exact
        for unit in range(self.units.shape[0]):
            first, last = self.mark_spans[self.units[unit], 0], self.mark_spans[self.units[unit], 1]
            own, voiced = self.marks[last] - self.marks[first], 0
            wanted, tempo = self.targets[self.done + unit, LENGTH], self.targets[self.done + unit, TEMPO]
            slack = exp(self.slack * min(tempo, 1) * min(tempo, 1))
            for mark in range(first, last):
                voiced += self.voiced[mark] * (self.marks[mark + 1] - self.marks[mark])
            voiced /= own
            exact = (last - first) * (clip(own, wanted / slack, wanted * slack) * tempo / own)
            exact /= 1 - voiced + voiced * exp2(-(self.shifts[unit, 0] + self.shifts[unit, 1]) / 2 / 12)
            require(first < last and 0 <= exact < MOST_GRAINS)
            self.counts[unit] = <Py_ssize_t>max(rint(exact + self.owed), 1)
            self.owed = max(self.owed + exact - self.counts[unit], -1.5)
            total += self.counts[unit]
        return total

    cdef Py_ssize_t place_grains(self, bint ends_voiced) except -1 nogil:
        """Returns how many of them are used."""
        cdef Py_ssize_t count = self.units.shape[0], unit, nth, first, size, mark, grain = 0, last_voiced = -1
        cdef double span, skipped, progress, semitones, stray, step
        cdef int64_t period
        cdef float start, end
        for unit in range(count):
            first = self.mark_spans[self.units[unit], 0]
            size = self.mark_spans[self.units[unit], 1] - first
            start, end = self.pitches[self.units[unit], 0], self.pitches[self.units[unit], 1]
            span = pow(min(self.counts[unit] / <double>size, 1), self.targets[self.done + unit, EDGE_KEEPING])
            require(0 <= span <= 1)
            skipped = (1 - span) * ((self.done + unit) % 2)
            for nth in range(self.counts[unit]):
                progress = (nth + 0.5) / self.counts[unit]
                mark = first + <Py_ssize_t>((skipped + progress * span) * size)
                step = period = self.marks[mark + 1] - self.marks[mark]
                require(0 < period <= LONGEST_STEP and 0 <= self.marks[mark] < 1LL << 40)
                self.grains[grain, CENTRE] = self.marks[mark]
                if self.voiced[mark]:
                    semitones = self.shifts[unit, 0] + progress * (self.shifts[unit, 1] - self.shifts[unit, 0])
                    if ends_voiced and unit >= count - self.final_units:
                        stray = 12 * log2(self.median_period / period) - start - progress * (end - start)
                        stray -= clip(stray, -self.free_bend, self.free_bend)
                        semitones -= clip(stray, -self.largest_bend, self.largest_bend)
                    step, last_voiced = period / exp2(semitones / 12) + 0.5, grain
                elif grain and mark == self.grains[grain - 1, MARK]:
                    self.grains[grain, CENTRE] += grain * 7919 % period - period // 2
                require(1 <= step <= LONGEST_STEP)
                self.grains[grain, OWNER], self.grains[grain, MARK] = unit, mark
                self.grains[grain, PERIOD], self.grains[grain, STEP] = period, <int64_t>step
                grain += 1
        if ends_voiced and last_voiced >= 0:
            return max(last_voiced, grain - self.counts[count - 1]) + 1
        return grain

    cdef int overlap(self, Py_ssize_t total, Py_ssize_t before, float[::1] out) except -1 nogil:
        cdef Py_ssize_t grain, at = 0, step
        cdef int64_t centre
        cdef float volume, width = min(before, self.grains[0, PERIOD])
        cdef const float *source
        for grain in range(total):
            centre, step = self.grains[grain, CENTRE], self.grains[grain, STEP]
            if centre - before < self.source_start or centre + step > self.source_end:
                self.read(grain, total, centre - before, centre + step)
            source = &self.source[centre - self.source_start]
            volume = self.targets[self.done + self.grains[grain, OWNER], VOLUME]
            require(at + before + step <= out.shape[0])
            loops.add_fade(source - before, before, (before - 0.5) / width, -1 / width, volume, &out[at])
            width = min(step, self.grains[grain, PERIOD])
            loops.add_fade(source, step, 0.5 / width, 1 / width, volume, &out[at + before])
            at, before = at + before, step
        return 0

    cdef int read(self, Py_ssize_t grain, Py_ssize_t total, int64_t start, int64_t end) except -1 nogil:
        """The recording between two places, and on as far as the next grains lie near. Outside is silence."""
        cdef int64_t centre, further
        for grain in range(grain + 1, total):
            centre = self.grains[grain, CENTRE]
            further = max(end, centre + self.grains[grain, STEP])
            if not start <= centre <= end + READ_ACROSS or further - start > (READ_BLOCKS - 2) * BLOCK_SAMPLES:
                break
            end = further
        cdef int64_t first = start >> 6, last = (end + BLOCK_SAMPLES - 1) >> 6
        cdef int64_t inside = max(first, 0), count = min(last, self.block_count) - inside
        require(last - first <= READ_BLOCKS)
        self.source_start = self.source_end = 0
        if count < last - first:
            memset(&self.source[0], 0, 4 * (last - first) * BLOCK_SAMPLES)
        if count > 0 and not (
            pread(self.descriptor, &self.blocks[0], count * BLOCK_BYTES, inside * BLOCK_BYTES) == count * BLOCK_BYTES
            and loops.decode(&self.blocks[0], count, inside, &self.source[(inside - first) * BLOCK_SAMPLES])
        ):
            with gil:
                raise OSError("the recording is damaged")
        self.source_start, self.source_end = first * BLOCK_SAMPLES, last * BLOCK_SAMPLES
        return 0


def to_pcm(const float[::1] sound not None, float knee, float headroom):
    require(0 < knee < knee + headroom <= 32767)
    pcm = bytes(2 * sound.shape[0])
    cdef int16_t *out = <int16_t *><char *>pcm
    if sound.shape[0]:
        with nogil:
            loops.to_pcm(&sound[0], sound.shape[0], knee, headroom, out)
    return pcm
