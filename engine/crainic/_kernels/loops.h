/* The inner loops. loops.c is compiled once for any processor and once for AVX2, and each gives one table.
   They trust their arguments: the .pxi files check every shape and index first. */
#include <stddef.h>
#include <stdint.h>

enum { COLUMNS = 16, ROWS_AT_ONCE = 24, CANDIDATES = 64, LANES = 8, FFT_SIZE = 1024, BINS = 513 };
enum { BLOCK_SAMPLES = 64, BLOCK_BYTES = 69 };
enum { STORE, RECTIFY, ADD };

/* A matrix as 16-bit integers: for each 16 columns, each pair of rows, the columns' pairs. */
typedef struct {
    const int16_t *packed;
    const float *scales, *bias;
    ptrdiff_t inputs, outputs;
    float largest_input; /* With any larger, a sum could overflow. */
} Matrix;

typedef struct {
    const float *log_gain, *phase, *bands; /* A row for each bin. */
    const float *window, *noise, *turns;
    const int32_t *spans; /* For each eight bins and each of the three bases, the columns that are not all zero. */
    ptrdiff_t envelope, phases, band_count, hop, lead, noise_frames;
    float loudest;
} Filters;

typedef struct {
    void (*multiply)(const Matrix *, const float *rows, ptrdiff_t count, float *out, int mode, int16_t *scratch);
    void (*mix)(const float *rows, ptrdiff_t count, ptrdiff_t width, const float *taps, ptrdiff_t tap_count,
                float *out);
    void (*normalize)(float *rows, ptrdiff_t count, ptrdiff_t width);
    void (*add_floats)(const float *row, ptrdiff_t count, float factor, float *out);
    void (*add_bytes)(const int8_t *row, ptrdiff_t count, float factor, float *out);
    void (*lstm_step)(float *gates, ptrdiff_t size, float *cell, float *state);
    float (*sum_of_exponentials)(const float *powers, const float *weights, ptrdiff_t count);
    void (*score_rows)(const float *rows, ptrdiff_t count, ptrdiff_t width, const float *query, float *out);
    ptrdiff_t (*least)(const float *values, ptrdiff_t count, ptrdiff_t wanted, int32_t *places);
    void (*sort_places)(float *values, ptrdiff_t count, int32_t *places);
    void (*try_join)(const float *starts, const int32_t *units, ptrdiff_t width, const float *end,
                     int32_t successor, float weight, float penalty, float score, int32_t origin, float *best,
                     int32_t *origins);
    int (*decode)(const uint8_t *blocks, ptrdiff_t count, int64_t first_number, float *out);
    void (*add_fade)(const float *source, ptrdiff_t count, float start, float step, float gain, float *out);
    void (*to_pcm)(const float *sound, ptrdiff_t count, float knee, float headroom, int16_t *out);
    void (*vocode)(const Filters *, const float *frames, const float *volumes, const float *pulses,
                   ptrdiff_t count, ptrdiff_t first_frame, float *out, float *scratch);
} Loops;

extern const Loops plain_loops;
#if defined(__x86_64__)
extern const Loops wide_loops;
static inline const Loops *best_loops(void) {
    return __builtin_cpu_supports("avx2") && __builtin_cpu_supports("fma") ? &wide_loops : &plain_loops;
}
#else
static inline const Loops *best_loops(void) { return &plain_loops; } /* Every ARM64 has NEON. */
#endif
