# cython: language_level=3, wraparound=False, cdivision=True, auto_pickle=False, binding=False
# cython: show_performance_hints=False
"""The kernels. Their arrays come from files, so each shape is checked and Cython's bounds checks stay on."""

from libc.math cimport INFINITY, M_PI, cos, exp, exp2, log, log2, pow, rint, sin, sqrt
from libc.stdint cimport int8_t, int16_t, int32_t, int64_t, uint8_t, uint16_t
from libc.string cimport memcpy, memset
from posix.unistd cimport pread

import numpy as np

INTERFACE = 3


cdef extern from "loops.h" nogil:
    enum:
        COLUMNS, ROWS_AT_ONCE, CANDIDATES, LANES, FFT_SIZE, BINS, BLOCK_SAMPLES, BLOCK_BYTES, STORE, RECTIFY, ADD

    ctypedef struct Matrix:
        const int16_t *packed
        const float *scales
        const float *bias
        Py_ssize_t inputs, outputs
        float largest_input

    ctypedef struct Filters:
        const float *log_gain
        const float *phase
        const float *bands
        const float *window
        const float *noise
        const float *turns
        const int32_t *spans
        Py_ssize_t envelope, phases, band_count, hop, lead, noise_frames
        float loudest

    ctypedef struct Loops:
        void multiply(const Matrix *, const float *, Py_ssize_t, float *, int, int16_t *) noexcept nogil
        void mix(const float *, Py_ssize_t, Py_ssize_t, const float *, Py_ssize_t, float *) noexcept nogil
        void normalize(float *, Py_ssize_t, Py_ssize_t) noexcept nogil
        void add_floats(const float *, Py_ssize_t, float, float *) noexcept nogil
        void add_bytes(const int8_t *, Py_ssize_t, float, float *) noexcept nogil
        void lstm_step(float *, Py_ssize_t, float *, float *) noexcept nogil
        float sum_of_exponentials(const float *, const float *, Py_ssize_t) noexcept nogil
        void score_rows(const float *, Py_ssize_t, Py_ssize_t, const float *, float *) noexcept nogil
        Py_ssize_t least(const float *, Py_ssize_t, Py_ssize_t, int32_t *) noexcept nogil
        void sort_places(float *, Py_ssize_t, int32_t *) noexcept nogil
        void try_join(
            const float *, const int32_t *, Py_ssize_t, const float *, int32_t, float, float, float, int32_t,
            float *, int32_t *,
        ) noexcept nogil
        int decode(const uint8_t *, Py_ssize_t, int64_t, float *) noexcept nogil
        void add_fade(const float *, Py_ssize_t, float, float, float, float *) noexcept nogil
        void to_pcm(const float *, Py_ssize_t, float, float, int16_t *) noexcept nogil
        void vocode(
            const Filters *, const float *, const float *, const float *, Py_ssize_t, Py_ssize_t, float *, float *
        ) noexcept nogil

    const Loops plain_loops
    const Loops *best_loops()
    void prefetch "__builtin_prefetch"(const void *)


cdef const Loops *loops = best_loops()
cdef object FLOAT = np.dtype(np.float32), INDEX = np.dtype(np.intp), empty = np.empty, zeros = np.zeros


def use_plain_loops(bint wanted):
    """So that tests reach the loops of a processor without AVX2."""
    global loops
    loops = &plain_loops if wanted else best_loops()


cdef int require(bint condition) except -1 nogil:
    if not condition:
        with gil:
            raise ValueError("the arrays do not fit each other")
    return 0


cdef inline double clip(double value, double low, double high) noexcept nogil:
    return min(max(value, low), high)


cdef inline void *on_cache_line(void *start) noexcept nogil:
    """Up to 63 bytes on."""
    return <void *>((<size_t>start + 63) & ~(<size_t>63))


cdef object floats(array):
    return np.ascontiguousarray(array, FLOAT)


include "layers.pxi"
include "labels.pxi"
include "phones.pxi"
include "search.pxi"
include "psola.pxi"
include "vocoder.pxi"
