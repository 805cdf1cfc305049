/* Derivatives by real differences, where a dual number cannot be passed. */
#ifndef OCP_HAMILTONIAN_DIFFERENCES_H
#define OCP_HAMILTONIAN_DIFFERENCES_H

/* Writes the function's `count` values at `offset` from the point of interest. */
typedef void offset_fn(void *context, double offset, double *values);

/* Relative to the input: with it, truncation and rounding both leave about 1e-12. */
static const double first_difference_step = 1e-3;

enum {
    DIFFERENCE_WORK = 5 /* entries for each value */
};

/* Fourth-order central differences. `step` is shortened until a shorter one confirms it.
 * `work` has DIFFERENCE_WORK * count entries. */
void difference_slope(offset_fn *function, void *context, double step, int count, double *slope,
                      double *work);

#endif
