/* The local error of a solved element of a march, against what the tolerance allows there. */
#ifndef BVP_MARCH_ERROR_H
#define BVP_MARCH_ERROR_H

#include "bvp/march_element.h"

/* One of the unknowns, or the integrand. */
typedef struct error_record {
    double error;             /* on the element last judged */
    double accepted;          /* on the elements last accepted */
    double peak, mass;        /* of its absolute value so far: the largest, and the integral */
    double rise, latest_rise; /* its power of t on the element last accepted, and last judged */
    bool matters;             /* the error is near its allowance */
    bool like_noise;          /* and its Legendre terms do not fall */
    int noise_evidence;       /* grows with each accepted element that looks so */
} error_record;

typedef struct error_control {
    const march_element *e;
    double tolerance, least_share;   /* see march_settings */
    bool noisy;                      /* it has let noise through */
    error_record *records;           /* [unknowns + 1] */
    double *allowed;                 /* [unknowns + 1] */
    double *point, *sample, *defect; /* for the scan of the data */
} error_control;

/* Returns false without memory. */
bool error_control_init(error_control *c, const march_element *e, arena *memory);

/* The largest error over its allowance. `continues` is false at the start and after a break. */
double error_excess(error_control *c, bool continues);

/* Call when the element is accepted. */
void error_accept(error_control *c);

#endif
