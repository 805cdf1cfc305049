#ifndef LIB_SEQUENCE_H
#define LIB_SEQUENCE_H

#include <math.h>
#include <stdint.h>

/* Numbers in [0, 1) that share no symmetry with any model: the multiples of the golden ratio. */
static inline double unrelated_share(int index)
{
    const double multiple = 0.618033988749895 * (index + 1);
    return multiple - floor(multiple);
}

/* Counting from 2 at index 0. */
static inline int nth_prime(int index)
{
    int number = 1;
    while (index >= 0) {
        number++;
        int divisor = 2;
        while (divisor * divisor <= number && number % divisor != 0) {
            divisor++;
        }
        index -= divisor * divisor > number;
    }
    return number;
}

/* One coordinate of points that fill a unit cube of any dimension evenly: Richtmyer's multiples of
 * the square roots of the primes, each from an unrelated offset. */
static inline double spread_share(int point, int dimension)
{
    const double multiple = unrelated_share(dimension) + point * sqrt(nth_prime(dimension));
    return multiple - floor(multiple);
}

/* Pseudo-random in [-1, 1), with no pattern that a mesh could share. */
static inline double next_noise(uint32_t *state)
{
    *state = *state * 1664525U + 1013904223U;
    return *state * 0x1p-31 - 1;
}

#endif
