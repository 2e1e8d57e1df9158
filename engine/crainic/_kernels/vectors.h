/* Eight numbers at once, and functions that the compiler can apply to many numbers at once. */
#ifdef __AVX2__
#include <immintrin.h>
#endif

#define INLINE static inline __attribute__((always_inline))
typedef float Floats __attribute__((vector_size(32), aligned(4), may_alias));
typedef int32_t Ints __attribute__((vector_size(32), aligned(2), may_alias));
#define AT(pointer) (*(Floats *)(pointer))
#define PI 3.14159265358979f

INLINE float larger(float a, float b) { return a > b ? a : b; }
INLINE float smaller(float a, float b) { return a < b ? a : b; }
INLINE float total(Floats v) { return ((v[0] + v[4]) + (v[1] + v[5])) + ((v[2] + v[6]) + (v[3] + v[7])); }

INLINE int32_t bits_of(float x) {
    int32_t bits;
    memcpy(&bits, &x, 4);
    return bits;
}

INLINE float from_bits(uint32_t bits) {
    float x;
    memcpy(&x, &bits, 4);
    return x;
}

/* Added to a small number, it leaves the nearest whole one in the low bits. */
#define ROUNDER 12582912.0f

INLINE float exponential(float x) {
    x = smaller(larger(x, -80), 80);
    float shifted = x * 1.44269504f + ROUNDER, r = x - (shifted - ROUNDER) * 0.693147181f;
    float series = 1 + r * (1 + r * (0.5f + r * (1.f / 6 + r * (1.f / 24 + r * (1.f / 120 + r * (1.f / 720))))));
    return series * from_bits(((uint32_t)bits_of(shifted) + 127) << 23);
}

INLINE float tangent_h(float x) { return 1 - 2 / (exponential(2 * x) + 1); }

/* For |x| up to a quarter turn. */
INLINE float near_sine(float x) {
    float s = x * x;
    return x * (1 + s * (-1.f / 6 + s * (1.f / 120 + s * (-1.f / 5040 + s * (1.f / 362880 - s * (1.f / 39916800))))));
}

INLINE float cosine_of_turns(float turns) {
    return near_sine(2 * PI * (0.25f - fabsf(turns - ((turns + ROUNDER) - ROUNDER))));
}

/* Each lane holds two 16-bit numbers, and gets the sum of their products with those of `pair`. */
INLINE Ints pair_products(Ints weights, const int16_t *pair) {
#ifdef __AVX2__
    int32_t both;
    memcpy(&both, pair, 4);
    return (Ints)_mm256_madd_epi16((__m256i)weights, _mm256_set1_epi32(both));
#else
    return ((weights << 16) >> 16) * pair[0] + (weights >> 16) * pair[1];
#endif
}
