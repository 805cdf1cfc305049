/* Where Newton's method starts on an element of a march. It converges to the element's own solution
 * from any guess, so a march that is guided by another stays independent of it. */
#ifndef BVP_MARCH_GUESS_H
#define BVP_MARCH_GUESS_H

#include "bvp/march_element.h"
#include "bvp/march_record.h"

typedef struct march_guess {
    const march_record *own;
    const march_record *guide; /* or NULL */
    int guide_element;         /* at or before the time reached */
    double *x;                 /* [nodes][unknowns] */
} march_guess;

/* Fills g->x for the element that follows e->past, and returns it; or NULL, with nothing to go by.
 */
const double *guess_element(march_guess *g, const march_element *e, const bvp_element *place);

#endif
