#include "tests/support/testing.h"

/* SplitMix64. */
double random_between(uint64_t *seed, double low, double high)
{
    uint64_t z = *seed += 0x9e3779b97f4a7c15U;
    z = (z ^ (z >> 30U)) * 0xbf58476d1ce4e5b9U;
    z = (z ^ (z >> 27U)) * 0x94d049bb133111ebU;
    return low + (high - low) * ldexp((double)((z ^ (z >> 31U)) >> 11U), -53);
}
