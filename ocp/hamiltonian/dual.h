/* An fo_num as a dual number: a value and its slope along one direction. */
#ifndef OCP_HAMILTONIAN_DUAL_H
#define OCP_HAMILTONIAN_DUAL_H

#include <fracopt/num.h>

/* Its square is lost beside any value, so complex arithmetic on it is that of dual numbers. A
 * square that underflowed would be as good, but slow. */
#define DUAL_STEP 0x1p-470

static inline fo_num dual(double value, double slope)
{
    fo_num number = value;
    __imag__ number = slope * DUAL_STEP;
    return number;
}

static inline double dual_slope(fo_num number)
{
    return __imag__ number * (1 / DUAL_STEP);
}

#endif
