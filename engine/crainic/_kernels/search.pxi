# The Viterbi search for units. Twin: `synthesis/_units/search.py`.


cdef class Search:
    cdef const int32_t[::1] key_starts, successors
    cdef const float[:, ::1] embeddings, starts, ends, queries
    cdef const Py_ssize_t[::1] keys
    cdef const float[::1] join_weights
    cdef int32_t[:, ::1] beams, origins
    cdef float[::1] costs
    cdef float[:, ::1] candidate_starts
    cdef float scores[CANDIDATES]
    cdef Py_ssize_t phones, candidates, width, enough, step, beam_size, settled
    cdef float near_phone, far_phone, mid_phone_join, boundary_join

    def __cinit__(self, database, weights, targets, phones, candidates, width, enough):
        self.key_starts, self.successors = database.key_starts, database.successors
        self.embeddings, self.starts, self.ends = database.embeddings, database.starts, database.ends
        self.keys, self.queries = targets.keys, floats(targets.queries)
        self.join_weights = floats(weights.join * targets.join_weights)
        self.phones, self.candidates, self.width, self.enough = phones, candidates, width, enough
        self.near_phone, self.far_phone = weights.near_phone, weights.far_phone
        self.mid_phone_join, self.boundary_join = weights.mid_phone_join, weights.boundary_join
        require(0 < width <= candidates <= CANDIDATES and 0 < phones < 1 << 16 and self.keys.shape[0] > 0)
        require(self.embeddings.shape[1] == self.queries.shape[1] >= LANES)
        require(self.starts.shape[1] == self.ends.shape[1] > 0)
        self.beams, self.origins = zeros((2, self.keys.shape[0], width), np.int32)
        self.costs = empty(self.embeddings.shape[0], FLOAT)
        self.candidate_starts = zeros((self.starts.shape[1], CANDIDATES), FLOAT)

    def settle(self, Py_ssize_t batch, Py_ssize_t lookahead):
        """The next `batch` units, chosen `lookahead` steps past them; near the end, all that are left."""
        cdef Py_ssize_t total = self.keys.shape[0], step, place, end = total
        cdef int32_t ancestors[CANDIDATES]
        require(self.settled < total and batch > 0 and lookahead >= 0)
        if batch < total - self.settled - lookahead:
            end = self.settled + batch
        result = empty(end - self.settled, INDEX)
        cdef Py_ssize_t[::1] units = result
        with nogil:
            while self.step < min(end + lookahead, total):
                self.advance()
            for place in range(self.beam_size):
                ancestors[place] = place
                for step in range(self.step - 1, end - 1, -1):
                    ancestors[place] = self.origins[step, ancestors[place]]
                if ancestors[place] != ancestors[0]:
                    self.scores[place] = INFINITY
            place = ancestors[0]
            for step in range(end - 1, self.settled - 1, -1):
                units[step - self.settled], place = self.beams[step, place], self.origins[step, place]
        self.settled = end
        return result

    cdef int advance(self) except -1 nogil:
        cdef int32_t units[CANDIDATES]
        cdef int32_t origins[CANDIDATES]
        cdef int32_t order[CANDIDATES]
        cdef float totals[CANDIDATES]
        cdef float joins[CANDIDATES]
        cdef Py_ssize_t step = self.step, dimensions = self.starts.shape[1], place, at, unit
        cdef Py_ssize_t count = self.preselect(units, totals)
        cdef const float *start
        cdef float *starts = &self.candidate_starts[0, 0]
        for place in range(CANDIDATES):
            origins[place], joins[place] = 0, INFINITY if step else 0
        for place in range(count, CANDIDATES):
            units[place] = 0
        for place in range(count if step else 0):
            start = &self.starts[units[place], 0]
            for at in range(dimensions):
                starts[at * CANDIDATES + place] = start[at]
        for place in range(self.beam_size):
            unit = self.beams[step - 1, place]
            loops.try_join(
                starts, units, dimensions, &self.ends[unit, 0], self.successors[unit], self.join_weights[step],
                self.mid_phone_join if step % 2 else self.boundary_join, self.scores[place], place, joins, origins,
            )
        for place in range(count):
            totals[place] += joins[place]
        loops.sort_places(totals, count, order)
        self.beam_size = min(count, self.width)
        for place in range(self.beam_size):
            at = order[place]
            self.beams[step, place], self.origins[step, place] = units[at], origins[at]
            self.scores[place] = totals[at] - totals[order[0]]
            prefetch(&self.ends[units[at], 0])
            prefetch(&self.successors[units[at]])
        self.step += 1
        return 0

    cdef Py_ssize_t preselect(self, int32_t *units, float *totals) except -1 nogil:
        cdef Py_ssize_t key = self.keys[self.step], place, forced = 0
        cdef Py_ssize_t diphone = key - key % self.phones, kind = key - key % (self.phones * self.phones)
        cdef Py_ssize_t near_first = self.key_starts[diphone], near_last = self.key_starts[diphone + self.phones]
        cdef Py_ssize_t first = near_first, last = near_last, count, successor
        cdef Py_ssize_t places[CANDIDATES]
        cdef float own_costs[CANDIDATES]
        if last - first < self.enough:
            first, last = self.key_starts[kind], self.key_starts[kind + self.phones * self.phones]
        require(0 <= first < last <= self.embeddings.shape[0])
        loops.score_rows(
            &self.embeddings[first, 0], last - first, self.embeddings.shape[1], &self.queries[self.step, 0],
            &self.costs[0],
        )
        if near_last - near_first < last - first:
            for place in range(near_first - first, near_last - first):
                self.costs[place] -= self.near_phone
        for place in range(self.key_starts[key] - first, self.key_starts[key + 1] - first):
            self.costs[place] -= self.far_phone
        # The units that would continue a path compete whatever they cost.
        for place in range(self.beam_size):
            successor = self.successors[self.beams[self.step - 1, place]]
            if first <= successor < last and self.costs[successor - first] != -INFINITY:
                places[forced], own_costs[forced] = successor - first, self.costs[successor - first]
                self.costs[successor - first] = -INFINITY
                forced += 1
        count = loops.least(&self.costs[0], last - first, min(self.candidates, last - first), units)
        require(count > 0)
        for place in range(forced):
            self.costs[places[place]] = own_costs[place]
        for place in range(count):
            totals[place] = self.costs[units[place]]
            units[place] += first
            prefetch(&self.starts[units[place], 0])
            prefetch(&self.starts[units[place], 0] + self.starts.shape[1] - 1)
        return count
