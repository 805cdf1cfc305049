/* The problems of the hunt: families of models, and a model with its numbers drawn. */
#ifndef TESTS_STUDY_SPECIMEN_H
#define TESTS_STUDY_SPECIMEN_H

#include <fracopt/fracopt.h>
#include <stdbool.h>
#include <stdint.h>

#include "lib/kernels.h"

enum {
    MAX_STATES = 4,
    MAX_VARS = MAX_STATES + 1, /* the states, then the control */
    MAX_COEFFICIENTS = 4,
    FAMILIES = 10,
    MODELS = 6 /* in each family */
};

typedef struct specimen specimen;

/* What a model's formulas read, in the model's own order and units. */
typedef struct instant {
    double t, horizon;
    int piece; /* how many jumps of the data lie before t */
    const double *k;
    fo_num x[MAX_STATES], u;
    fo_num past[MAX_STATES], past_u; /* by the delays of the specimen, if it has them */
} instant;

/* A model with a running cost has one control. It must be strictly convex in it, or be convex with
 * linear dynamics, so that the optimum is unique. No variable or cost may be zero throughout. */
typedef struct model {
    const char *name;
    int states;
    void (*draw)(specimen *s);
    void (*rates)(const instant *at, fo_num *rate);
    fo_num (*running)(const instant *at);
    fo_num (*terminal)(const instant *at);
} model;

typedef struct family {
    const char *name;
    double decades; /* units change by up to this many powers of ten, either way */
    model models[MODELS];
} family;

/* The kernel of a state, whose order is the specimen's, or the highest. */
typedef struct drawn_kernel {
    kernel_kind kind;
    double order, horizon;
    double shape[2];
} drawn_kernel;

struct specimen {
    const family *family;
    const model *model;
    uint64_t random;
    double horizon;
    double k[MAX_COEFFICIENTS];
    double order[MAX_STATES], start[MAX_STATES]; /* above order 1 a state starts at rest */
    bool dips[MAX_STATES];  /* it stays positive, and matters however small it gets */
    int pieces;             /* of equal length; the data may jump between them */
    bool hides_jumps;       /* they are not declared as breaks */
    double lower, upper;    /* of the control */
    double cap[MAX_STATES]; /* an upper bound, or 0 for none */
    bool has_terminal;
    drawn_kernel kernel[MAX_STATES];
    double delay, control_delay; /* 0 for none. The control is 0 before the start */
    double history_wave;         /* a state was start cos(history_wave t) */
};

extern const family chaotic_family, unstable_family, troughs_family, stiff_family,
    oscillating_family, long_family, scaled_family, arcs_family, kernels_family, delays_family;
extern const family *const families[FAMILIES];

/* Successive numbers go through the families, and successive rounds through their models. */
specimen specimen_draw(uint64_t seed, int number);

int specimen_vars(const specimen *s);
bool specimen_is_ordinary_simulation(const specimen *s);

/* Where a piece starts; `pieces` gives the horizon. */
double specimen_piece_start(const specimen *s, int piece);

/* ---- For the models' draw functions ---- */

double uniform(specimen *s, double low, double high);
double log_uniform(specimen *s, double low, double high);
bool chance(specimen *s, double probability);

/* Order 1, one order in [low, high), or a mixture, for the states from `first` on. */
void draw_orders(specimen *s, int first, double low, double high);

/* One kernel for all states or one for each, with orders in [low, 1). */
void draw_kernels(specimen *s, double low);

fo_kernel kernel_as_drawn(const drawn_kernel *k);

/* Starts each state in [low, high). */
void draw_starts(specimen *s, double low, double high);

/* In half of the draws, bounds the control on both sides by a number in [low, high). */
void draw_bounds(specimen *s, double low, double high);

static inline fo_num squared(fo_num x)
{
    return x * x;
}

#endif
