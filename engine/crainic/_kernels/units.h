/* Choosing units and joining them. */

/* A row has at least eight numbers. Its last eight are read whole, with zeros for those that are counted already. */
static void score_rows(const float *rows, ptrdiff_t count, ptrdiff_t width, const float *query, float *out) {
    ptrdiff_t whole = (width - 1) / LANES * LANES;
    Floats tail = AT(query + width - LANES);
    for (ptrdiff_t i = 0; i < whole + LANES - width; i++) tail[i] = 0;
    for (ptrdiff_t r = 0; r < count; r++, rows += width) {
        Floats sums = AT(rows + width - LANES) * tail;
        __builtin_prefetch(rows + 256);
        __builtin_prefetch(rows + 272);
        for (ptrdiff_t k = 0; k < whole; k += LANES) sums += AT(rows + k) * AT(query + k);
        out[r] = total(sums);
    }
}

/* The places of the least values, in the order of the places. Halving a threshold has no branch to guess wrong. */
static ptrdiff_t least(const float *values, ptrdiff_t count, ptrdiff_t wanted, int32_t *places) {
    float low = -1e4f, high = 1e4f, middle = smaller(larger(values[count / 2], -1e3f), 1e3f), stride = 1;
    for (int round = 0; round < 60; round++) {
        int32_t below = 0;
        for (ptrdiff_t i = 0; i < count; i++) below += values[i] <= middle;
        *(below < wanted ? &low : &high) = middle;
        if (below == wanted) break;
        middle = below < wanted ? smaller(middle + stride, (low + high) / 2) : larger(middle - stride, (low + high) / 2);
        stride *= 2;
    }
    ptrdiff_t found = 0;
    for (ptrdiff_t i = 0; i < count && found < wanted; i++) {
        places[found] = (int32_t)i;
        found += values[i] <= high;
    }
    return found;
}

/* `values` has room for all candidates. */
static void sort_places(float *values, ptrdiff_t count, int32_t *places) {
    for (int32_t i = 0; i < CANDIDATES; i++)
        if (i >= count || isnan(values[i])) values[i] = INFINITY;
    for (int32_t i = 0; i < count; i++) {
        int32_t rank = 0;
        float own = values[i];
        for (int32_t j = 0; j < CANDIDATES; j++) rank += (values[j] < own) | ((values[j] == own) & (j < i));
        places[rank] = i;
    }
}

/* One path's end before each candidate. `starts` has a row for each dimension. */
static void try_join(const float *restrict starts, const int32_t *restrict units, ptrdiff_t width, const float *end,
                     int32_t successor, float weight, float penalty, float score, int32_t origin,
                     float *restrict best, int32_t *restrict origins) {
    Floats sums[CANDIDATES / LANES] = {0};
    for (ptrdiff_t k = 0; k < width; k++)
        for (int v = 0; v < CANDIDATES / LANES; v++) sums[v] += AT(starts + k * CANDIDATES + v * LANES) * end[k];
    float squares[CANDIDATES];
    memcpy(squares, sums, sizeof squares);
    for (int i = 0; i < CANDIDATES; i++) {
        float join = sqrtf(fabsf(squares[i])) * weight + penalty;
        float cost = (units[i] == successor ? 0 : join) + score;
        origins[i] = cost < best[i] ? origin : origins[i];
        best[i] = cost < best[i] ? cost : best[i];
    }
}

/* The blocks of recording.py. False if one fails its check. */
static int decode(const uint8_t *block, ptrdiff_t count, int64_t number, float *out) {
    for (; count--; block += BLOCK_BYTES, out += BLOCK_SAMPLES, number++) {
        uint16_t sum = (uint16_t)number + block[64] * 129 + block[65] * 131 + block[66] * 133;
        for (uint16_t i = 0; i < 64; i++) sum += (uint16_t)(block[i] * (2 * i + 1));
        if ((sum | 0x8000) != (block[67] | block[68] << 8)) return 0;
        float step = from_bits((uint32_t)((block[0] | block[1] << 8) + (112 << 10)) << 13);
        int32_t levels[BLOCK_SAMPLES], level = levels[0] = (int16_t)(block[2] | block[3] << 8);
#pragma GCC unroll 63
        for (int i = 1; i < BLOCK_SAMPLES; i++) levels[i] = level += (int8_t)block[3 + i];
        for (int i = 0; i < BLOCK_SAMPLES; i++) out[i] = levels[i] * step;
    }
    return 1;
}

/* Under half a Hann window, which is 1 where `start + i * step` is 0, and 0 from where that is 1. */
static void add_fade(const float *restrict source, ptrdiff_t count, float start, float step, float gain,
                     float *restrict out) {
    for (int32_t i = 0; i < (int32_t)count; i++)
        out[i] += source[i] * gain * (0.5f - 0.5f * near_sine(PI * (smaller(start + i * step, 1) - 0.5f)));
}

static void to_pcm(const float *restrict sound, ptrdiff_t count, float knee, float headroom, int16_t *restrict out) {
    int32_t is_loud = 0;
    for (ptrdiff_t i = 0; i < count; i++) {
        is_loud |= fabsf(sound[i]) > knee;
        out[i] = (int16_t)(int32_t)smaller(larger(sound[i], -knee), knee);
    }
    for (ptrdiff_t i = 0; is_loud && i < count; i++)
        if (fabsf(sound[i]) > knee)
            out[i] = (int16_t)copysignf(knee + headroom * tangent_h((fabsf(sound[i]) - knee) / headroom), sound[i]);
}
