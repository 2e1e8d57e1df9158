/* The vocoder, on eight frames at once: each is a lane of every vector, so no step has to shuffle. */

enum { HALF = FFT_SIZE / 2 };
typedef struct {
    Floats re, im;
} Complex;

INLINE Complex plus(Complex a, Complex b) { return (Complex){a.re + b.re, a.im + b.im}; }
INLINE Complex minus(Complex a, Complex b) { return (Complex){a.re - b.re, a.im - b.im}; }
INLINE Complex conjugate(Complex a) { return (Complex){a.re, -a.im}; }
INLINE Complex times_minus_i(Complex a) { return (Complex){a.im, -a.re}; }

/* `turn` is a cosine and a sine. */
INLINE Complex turned(Complex a, const float *turn) {
    return (Complex){a.re * turn[0] - a.im * turn[1], a.re * turn[1] + a.im * turn[0]};
}

INLINE ptrdiff_t reversed(uint32_t n) {
    n = (n & 0x5555) << 1 | (n >> 1 & 0x5555);
    n = (n & 0x3333) << 2 | (n >> 2 & 0x3333);
    n = (n & 0x0F0F) << 4 | (n >> 4 & 0x0F0F);
    return ((n & 0xFF) << 8 | n >> 8) >> 7;
}

/* In place, two stages at a time. Bin k ends up at `reversed(k)`. `turns[k]` is exp(-2πik / FFT_SIZE). */
static void transform(Complex *x, const float *turns) {
    for (ptrdiff_t size = HALF; size >= 4; size /= 4)
        for (Complex *part = x; part < x + HALF; part += size)
            for (ptrdiff_t q = size / 4, k = 0; k < q; k++) {
                ptrdiff_t angle = 2 * k * (FFT_SIZE / size);
                Complex *p = part + k, a = plus(p[0], p[2 * q]), b = plus(p[q], p[3 * q]);
                Complex c = minus(p[0], p[2 * q]), d = times_minus_i(minus(p[q], p[3 * q]));
                p[0] = plus(a, b);
                p[q] = turned(minus(a, b), turns + 2 * angle);
                p[2 * q] = turned(plus(c, d), turns + angle);
                p[3 * q] = turned(minus(c, d), turns + 3 * angle);
            }
    for (Complex *p = x; p < x + HALF; p += 2) {
        Complex a = p[0];
        p[0] = plus(a, p[1]), p[1] = minus(a, p[1]);
    }
}

/* Twice bin k of a real signal, from bins k and HALF - k of its even and odd samples taken as complex. Given
   the conjugates of a real signal's bins, it is its own inverse. */
INLINE Complex untangled(Complex a, Complex b, const float *turn) {
    return plus(plus(a, conjugate(b)), turned(times_minus_i(minus(a, conjugate(b))), turn));
}

/* The basis has a row for each bin, and a few more so that the rows come in eights. */
INLINE void project(const Floats *numbers, const float *basis, ptrdiff_t width, const int32_t *span, Floats *out) {
    Floats sums[LANES] = {0};
    for (ptrdiff_t k = span[0]; k < span[1]; k++)
        for (int bin = 0; bin < LANES; bin++) sums[bin] += numbers[k] * basis[bin * width + k];
    memcpy(out, sums, sizeof sums);
}

static void filter(const Filters *f, const Floats *numbers, Floats volumes, const float **noises, const Complex *x,
                   Complex *spectrum) {
    const Floats *shares = numbers + f->phases;
    for (ptrdiff_t first = 0; first < BINS; first += LANES) {
        float gain[LANES * LANES], phase[LANES * LANES], re[LANES * LANES], im[LANES * LANES];
        Floats periodic[LANES], aperiodic[LANES];
        const int32_t *spans = f->spans + first / LANES * 6;
        project(numbers, f->log_gain + first * f->envelope, f->envelope, spans, (Floats *)gain);
        project(numbers, f->phase + first * f->phases, f->phases, spans + 2, (Floats *)phase);
        project(shares, f->bands + first * f->band_count, f->band_count, spans + 4, periodic);
        project(shares + f->band_count, f->bands + first * f->band_count, f->band_count, spans + 4, aperiodic);
        for (int i = 0; i < LANES * LANES; i++) {
            float size = exponential(smaller(gain[i], f->loudest)), turns = phase[i] * (0.5f / PI);
            re[i] = size * cosine_of_turns(turns), im[i] = size * cosine_of_turns(turns - 0.25f);
        }
        for (ptrdiff_t i = 0, k = first; i < LANES && k < BINS; i++, k++) {
            Complex pulse = untangled(x[reversed(k % HALF)], x[reversed((HALF - k) % HALF)], f->turns + 2 * k), noise;
            for (int lane = 0; lane < LANES; lane++)
                noise.re[lane] = noises[lane][2 * k], noise.im[lane] = noises[lane][2 * k + 1];
            Floats a = (0.5f * pulse.re * periodic[i] + noise.re * aperiodic[i]) * volumes;
            Floats b = (0.5f * pulse.im * periodic[i] + noise.im * aperiodic[i]) * volumes;
            Floats c = AT(re + LANES * i), s = AT(im + LANES * i);
            spectrum[k] = (Complex){a * c - b * s, a * s + b * c};
        }
    }
    spectrum[0].im = spectrum[HALF].im = (Floats){0};
}

/* Adds each frame's wave to `out`, a hop after the one before. */
static void vocode(const Filters *f, const float *frames, const float *volumes, const float *pulses, ptrdiff_t count,
                   ptrdiff_t first_frame, float *out, float *scratch) {
    Complex *x = (Complex *)scratch, *spectrum = x + HALF;
    Floats *numbers = (Floats *)(spectrum + BINS), *samples = (Floats *)x;
    for (ptrdiff_t first = 0; first < count; first += LANES) {
        const float *noises[LANES];
        Floats gains;
        memset(x, 0, HALF * sizeof *x);
        for (int lane = 0; lane < LANES; lane++) {
            ptrdiff_t n = first + lane < count ? first + lane : count - 1;
            const float *frame = frames + n * (f->phases + f->band_count);
            for (ptrdiff_t k = 0; k < f->phases; k++) numbers[k][lane] = frame[k];
            for (ptrdiff_t k = f->phases; k < f->phases + f->band_count; k++) {
                float odds = exponential(smaller(larger(frame[k], -30), 30)), rest = 1 / (1 + odds);
                numbers[k][lane] = sqrtf(odds * rest), numbers[k + f->band_count][lane] = sqrtf(rest);
            }
            for (ptrdiff_t i = 0; i < 2 * f->hop; i++) samples[f->lead + i][lane] = pulses[n * f->hop + i] * f->window[i];
            noises[lane] = f->noise + (first_frame + n) % f->noise_frames * 2 * BINS;
            gains[lane] = volumes[n] / FFT_SIZE;
        }
        transform(x, f->turns);
        filter(f, numbers, gains, noises, x, spectrum);
        for (ptrdiff_t k = 0; k < HALF; k++)
            x[k] = untangled(conjugate(spectrum[k]), conjugate(spectrum[HALF - k]), f->turns + 2 * k);
        transform(x, f->turns);
        for (ptrdiff_t k = 0; k < HALF; k++) spectrum[k] = conjugate(x[reversed(k)]);
        for (int lane = 0; lane < LANES && first + lane < count; lane++) {
            float *restrict wave = out + (first + lane) * f->hop;
            const float *restrict own = (const float *)spectrum + lane;
            for (ptrdiff_t i = 0; i < FFT_SIZE; i++) wave[i] += own[i * LANES];
        }
    }
}
