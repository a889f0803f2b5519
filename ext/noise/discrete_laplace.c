#include "noise/discrete_laplace.h"

#include <math.h>

#include "base/real.h"
#include "noise/draw.h"

/* The endless run of uniform words that belongs to one label. */
typedef struct {
    const NoiseKey *key;
    uint64_t a;
    uint64_t b;
    uint32_t taken;
    uint64_t block[2];
} Words;

static uint64_t next_word(Words *words) {
    if (words->taken % 2 == 0) {
        noise_block(words->key, words->a, words->b, words->taken / 2, words->block);
    }
    return words->block[words->taken++ % 2];
}

/* Rejects the last, partial run of `bound` values, which would favour small results. */
static uint64_t uniform_below(Words *words, uint64_t bound) {
    while (bound > 1) {
        uint64_t word = next_word(words);
        uint64_t value = word % bound;
        if (word - value <= UINT64_MAX - (bound - 1)) {
            return value;
        }
    }
    return 0;
}

/* True with probability exp(-x), for x = numerator / denominator in [0, 1]: the first k at which
 * a coin of bias x / k fails is odd with just that probability. */
static bool exp_coin(Words *words, uint64_t numerator, uint64_t denominator) {
    uint64_t k = 1;
    while (uniform_below(words, k) == 0 && uniform_below(words, denominator) < numerator) {
        k++;
    }
    return k % 2 == 1;
}

/* P(x) is proportional to exp(-x / scale). The cap, met with probability e^-1000, bars overflow. */
static uint64_t geometric(Words *words, uint64_t scale) {
    uint64_t remainder = 0;
    do {
        remainder = uniform_below(words, scale);
    } while (!exp_coin(words, remainder, scale));
    uint64_t wholes = 0;
    while (wholes < 1000 && exp_coin(words, 1, 1)) {
        wholes++;
    }
    return remainder + wholes * scale;
}

int64_t noisy_count(const NoiseKey *key, uint64_t a, uint64_t b, int64_t count, double epsilon) {
    int exponent = 0;
    epsilon = real_clamp(epsilon, 0, 0x1p39);
    frexp(epsilon, &exponent);
    int shift = exponent < -12 ? 52 : 40 - exponent;
    uint64_t numerator = (uint64_t)ldexp(epsilon, shift);
    if (numerator == 0) {
        return 0;
    }
    Words words = {.key = key, .a = a, .b = b};
    for (;;) {
        int64_t size = (int64_t)(geometric(&words, UINT64_C(1) << shift) / numerator);
        bool negative = next_word(&words) & 1;
        if (size > 0 || !negative) { /* or zero would come up twice as often as it should */
            return negative ? count - size : count + size;
        }
    }
}
