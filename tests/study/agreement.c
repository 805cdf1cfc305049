#include "tests/study/agreement.h"

#include <stdio.h>

static const double rounding = 1e-13; /* relative */
static const double estimate_slack = 10;
static const double size_slack = 1.25; /* for two rough quadratures of a mean with kinks */

/* The distance between two answers in one respect. */
typedef struct gap {
    int var;  /* -1 for the cost */
    double t; /* NaN for the cost and for a mean */
    double distance;
    double excused; /* rounding, and the error of a reference */
    double claim;   /* the sum of the tolerances, or of the estimates */
} gap;

typedef struct pair {
    const answer *a, *b;
    int control;
    gap by_tolerance, by_estimate; /* the worst */
} pair;

/* A value or a claim that is not a number is as wrong as can be. */
static double excess(const gap *g)
{
    if (!isfinite(g->distance) || !(g->claim >= 0)) {
        return INFINITY;
    }
    return g->distance <= g->excused ? 0 : (g->distance - g->excused) / g->claim;
}

static void keep_worst(gap *worst, gap g, double claim)
{
    g.claim = claim;
    if (excess(&g) > excess(worst)) {
        *worst = g;
    }
}

/* By the triangle inequality, a distance above the sum of two claims refutes one of them. */
static void weigh(pair *p, gap g, double error_a, double error_b, double tolerated)
{
    const bool exact = p->b->is_reference;
    g.excused += exact ? error_b : 0;
    keep_worst(&p->by_estimate, g, error_a + (exact ? 0 : error_b));
    if (p->a->solved && p->b->solved &&
        !(g.var == p->control && (p->a->unresolved || p->b->unresolved))) {
        keep_worst(&p->by_tolerance, g, tolerated);
    }
}

static void weigh_variable(const inquiry *q, pair *p, int i)
{
    const answer *a = p->a;
    const answer *b = p->b;
    const grid *g = &q->grid;
    const double mean = fmin(mean_distance(g, a, NULL, i), mean_distance(g, b, NULL, i));
    weigh(p, (gap){i, NAN, mean_distance(g, a, b, i), rounding * mean, 0}, a->mean_error[i],
          b->mean_error[i], a->tolerance * a->size[i] + b->tolerance * b->size[i]);
    const bool dips = i < MAX_STATES && q->specimen->dips[i];
    /* At a fractional order, a terminal cost can make the control infinite at the end. */
    const bool skips_end = i == q->specimen->model->states && q->specimen->has_terminal;
    for (int j = 0; j < g->count - skips_end; j++) {
        if (g->points[j].weight == 0) {
            const reading *x = &a->readings[j];
            const reading *y = &b->readings[j];
            const double size = fmax(fabs(x->value[i]), dips ? 0 : mean);
            weigh(p, (gap){i, g->points[j].t, fabs(x->value[i] - y->value[i]), rounding * size, 0},
                  x->error[i], y->error[i], INFINITY);
        }
    }
}

static void print_gap(const inquiry *q, const pair *p, const gap *g, const char *claims)
{
    printf("%s and %s differ by %.2e in ", p->a->name, p->b->name, g->distance);
    if (g->var < 0) {
        printf("the cost");
    } else if (g->var == q->specimen->model->states) {
        printf("u");
    } else {
        printf("x%d", g->var);
    }
    if (!isnan(g->t)) {
        printf(" at t = %.6g", g->t);
    }
    printf("; their %s sum to %.2e\n", claims, g->claim);
}

static void rule(inquiry *q, const pair *p, const gap *g, const char *claims, double slack)
{
    if (excess(g) > slack) {
        begin_violation(q);
        print_gap(q, p, g, claims);
    } else if (q->verbose && excess(g) > 0) {
        print_gap(q, p, g, claims);
    }
}

void begin_violation(inquiry *q)
{
    printf("VIOLATION %s: ", q->label);
    q->violations++;
}

void check_sizes(inquiry *q, const answer *a)
{
    for (int i = 0; a->solved && i < specimen_vars(q->specimen); i++) {
        const double mean = mean_distance(&q->grid, a, NULL, i);
        if (!(a->size[i] <= size_slack * mean && mean <= size_slack * a->size[i])) {
            begin_violation(q);
            printf("%s gives variable %d the size %.2e, but its mean is %.2e\n", a->name, i,
                   a->size[i], mean);
        }
    }
}

void check_pair(inquiry *q, const answer *a, const answer *b)
{
    pair p = {a, b, .control = q->specimen->model->states};
    if (q->specimen->model->running) {
        weigh(&p, (gap){-1, NAN, fabs(a->cost - b->cost), rounding * fabs(a->cost), 0},
              a->cost_error, b->cost_error,
              a->tolerance * fabs(a->cost) + b->tolerance * fabs(b->cost));
    }
    for (int i = 0; i < specimen_vars(q->specimen); i++) {
        weigh_variable(q, &p, i);
    }
    rule(q, &p, &p.by_tolerance, "tolerances", 1);
    rule(q, &p, &p.by_estimate, "estimates", estimate_slack);
    q->over_tolerance = fmax(q->over_tolerance, excess(&p.by_tolerance));
    q->over_estimate = fmax(q->over_estimate, excess(&p.by_estimate));
}
