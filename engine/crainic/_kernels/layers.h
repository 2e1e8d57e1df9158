/* The layers of the networks. */

/* Returns the size of a step. Floats order as their bits do, and whole numbers are quicker to compare. */
INLINE float quantize(const float *restrict row, ptrdiff_t count, float largest, int16_t *restrict out) {
    int32_t most = bits_of(1e-30f);
    for (ptrdiff_t i = 0; i < count; i++) {
        int32_t size = bits_of(row[i]) & 0x7FFFFFFF;
        most = size > most ? size : most;
    }
    float factor = largest / from_bits(most);
    for (ptrdiff_t i = 0; i < count; i++) out[i] = (int16_t)bits_of(row[i] * factor + ROUNDER);
    if (count % 2) out[count] = 0;
    return from_bits(most) / largest;
}

INLINE void multiply_tile(const Matrix *m, const int16_t *rows, const float *steps, const int height,
                          ptrdiff_t column, float *out, int mode) {
    ptrdiff_t padded = m->inputs + m->inputs % 2, width = m->outputs - column;
    const Ints *weights = (const Ints *)(m->packed + column * padded);
    Ints sums[4][2] = {0};
#pragma GCC unroll 2
    for (ptrdiff_t k = 0; k < padded; k += 2)
        for (int r = 0; r < height; r++) {
            sums[r][0] += pair_products(weights[k], rows + r * padded + k);
            sums[r][1] += pair_products(weights[k + 1], rows + r * padded + k);
        }
    for (int r = 0; r < height; r++)
        for (int half = 0; half < 2; half++) {
            ptrdiff_t at = column + half * LANES;
            float *place = out + r * m->outputs + at;
            Floats v = __builtin_convertvector(sums[r][half], Floats) * (AT(m->scales + at) * steps[r]);
            v += AT(m->bias + at);
            if (mode == RECTIFY) v = (Floats)((Ints)v & (v > 0));
            if (width >= COLUMNS && mode == ADD)
                AT(place) += v;
            else if (width >= COLUMNS)
                AT(place) = v;
            else
                for (int i = 0; i < LANES && at + i < m->outputs; i++) place[i] = v[i] + (mode == ADD ? place[i] : 0);
        }
}

static void multiply(const Matrix *m, const float *rows, ptrdiff_t count, float *out, int mode, int16_t *scratch) {
    ptrdiff_t padded = m->inputs + m->inputs % 2;
    float steps[ROWS_AT_ONCE];
    for (ptrdiff_t first = 0; first < count; first += ROWS_AT_ONCE) {
        ptrdiff_t height = count - first < ROWS_AT_ONCE ? count - first : ROWS_AT_ONCE;
        for (ptrdiff_t r = 0; r < height; r++)
            steps[r] = quantize(rows + (first + r) * m->inputs, m->inputs, m->largest_input, scratch + r * padded);
        for (ptrdiff_t column = 0; column < m->outputs; column += COLUMNS) {
            ptrdiff_t r = 0;
            for (; r + 4 <= height; r += 4)
                multiply_tile(m, scratch + r * padded, steps + r, 4, column, out + (first + r) * m->outputs, mode);
            for (; r < height; r++)
                multiply_tile(m, scratch + r * padded, steps + r, 1, column, out + (first + r) * m->outputs, mode);
        }
    }
}

static void mix(const float *rows, ptrdiff_t count, ptrdiff_t width, const float *taps, ptrdiff_t tap_count,
                float *out) {
    for (ptrdiff_t r = 0; r < count; r++, rows += width, out += width) {
        ptrdiff_t c = 0;
        for (; c + 2 * LANES <= width; c += 2 * LANES) {
            Floats left = {0}, right = {0};
            for (ptrdiff_t k = c; k < tap_count * width; k += width) {
                left += AT(rows + k) * AT(taps + k);
                right += AT(rows + k + LANES) * AT(taps + k + LANES);
            }
            AT(out + c) = left, AT(out + c + LANES) = right;
        }
        for (; c < width; c++) {
            out[c] = 0;
            for (ptrdiff_t k = c; k < tap_count * width; k += width) out[c] += rows[k] * taps[k];
        }
    }
}

INLINE float dot(const float *a, const float *b, ptrdiff_t count) {
    Floats sums = {0};
    ptrdiff_t i = 0;
    for (; i + LANES <= count; i += LANES) sums += AT(a + i) * AT(b + i);
    float sum = total(sums);
    for (; i < count; i++) sum += a[i] * b[i];
    return sum;
}

static void normalize(float *rows, ptrdiff_t count, ptrdiff_t width) {
    for (ptrdiff_t r = 0; r < count; r++, rows += width) {
        float factor = 1 / sqrtf(dot(rows, rows, width) / width + 1e-6f);
        for (ptrdiff_t c = 0; c < width; c++) rows[c] *= factor;
    }
}

static void add_floats(const float *restrict row, ptrdiff_t count, float factor, float *restrict out) {
    for (ptrdiff_t i = 0; i < count; i++) out[i] += factor * row[i];
}

static void add_bytes(const int8_t *restrict row, ptrdiff_t count, float factor, float *restrict out) {
    for (ptrdiff_t i = 0; i < count; i++) out[i] += factor * row[i];
}

static void lstm_step(float *restrict gates, ptrdiff_t size, float *restrict cell, float *restrict state) {
    for (ptrdiff_t i = 0; i < 4 * size; i++) gates[i] = tangent_h(gates[i]);
    for (ptrdiff_t i = 0; i < size; i++) {
        cell[i] = 0.5f * ((1 + gates[size + i]) * cell[i] + (1 + gates[i]) * gates[3 * size + i]);
        state[i] = 0.5f * (1 + gates[2 * size + i]) * tangent_h(cell[i]);
    }
}

static float sum_of_exponentials(const float *powers, const float *weights, ptrdiff_t count) {
    float sum = 0, part[64];
    for (ptrdiff_t first = 0; first < count; first += 64) {
        ptrdiff_t size = count - first < 64 ? count - first : 64;
        for (ptrdiff_t i = 0; i < size; i++) part[i] = exponential(smaller(powers[first + i], 30));
        sum += dot(part, weights + first, size);
    }
    return sum;
}
