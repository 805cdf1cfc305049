#include "tests/study/cvodes.h"

#include "bvp/sundials.h"

#include <cvodes/cvodes.h>
#include <float.h>
#include <nvector/nvector_serial.h>
#include <stdlib.h>
#include <sunlinsol/sunlinsol_dense.h>
#include <sunmatrix/sunmatrix_dense.h>

/* Steps are limited lest they leap over a pulse, and differently lest the runs share an error. */
typedef struct accuracy {
    double tolerance;
    int least_steps;
} accuracy;

/* The answer is that of the tight run, and its error is bounded by the distance to looser runs.
 * It takes two of those, since one can agree by chance. */
static const accuracy tight = {1e-13, 4000};
static const accuracy looser[] = {{1e-12, 1700}, {1e-11, 1000}};
static const double margin = 2;

/* Errors are relative down to this size, or for a state that dips down to any size. */
static const double small_value = 1e-4;
static const double smallest_dip = 1e-100;
static const long step_limit = 1000000; /* between two points; only against hangs */

typedef struct integrator {
    const specimen *specimen;
    int piece;
    void *memory;
    N_Vector x;
} integrator;

static int rates(double t, N_Vector x, N_Vector rate, void *data)
{
    const integrator *in = data;
    const specimen *s = in->specimen;
    instant now = {.t = t, .horizon = s->horizon, .piece = in->piece, .k = s->k};
    for (int i = 0; i < s->model->states; i++) {
        now.x[i] = NV_Ith_S(x, i);
    }
    fo_num own[MAX_STATES];
    s->model->rates(&now, own);
    for (int i = 0; i < s->model->states; i++) {
        NV_Ith_S(rate, i) = fo_real(own[i]);
    }
    return 0;
}

/* CVODES refuses a first output within rounding of its start; x has not moved by then. */
static bool advance(integrator *in, double t)
{
    const double start = specimen_piece_start(in->specimen, in->piece);
    double reached = 0;
    return t - start <= 4 * DBL_EPSILON * t || t < DBL_EPSILON * DBL_EPSILON ||
           CVode(in->memory, t, in->x, &reached, CV_NORMAL) >= 0;
}

/* Starts afresh at each jump of the data. */
static bool march(integrator *in, const grid *g, reading *readings)
{
    const specimen *s = in->specimen;
    int j = 0;
    for (in->piece = 0; in->piece < s->pieces; in->piece++) {
        const double end = specimen_piece_start(s, in->piece + 1);
        CVodeReInit(in->memory, specimen_piece_start(s, in->piece), in->x);
        for (; j < g->count && g->points[j].t <= end; j++) {
            if (!advance(in, g->points[j].t)) {
                return false;
            }
            for (int i = 0; i < s->model->states; i++) {
                readings[j].value[i] = NV_Ith_S(in->x, i);
            }
        }
        if (!advance(in, end)) {
            return false;
        }
    }
    return true;
}

static bool integrate(const specimen *s, const grid *g, accuracy asked, reading *readings)
{
    SUNContext context = NULL;
    if (!sundials_open(&context)) {
        return false;
    }
    const int n = s->model->states;
    integrator in = {s, 0, CVodeCreate(CV_BDF, context), N_VNew_Serial(n, context)};
    N_Vector absolute = N_VNew_Serial(n, context);
    SUNMatrix matrix = SUNDenseMatrix(n, n, context);
    SUNLinearSolver solver = SUNLinSol_Dense(in.x, matrix, context);
    for (int i = 0; i < n; i++) {
        NV_Ith_S(in.x, i) = s->start[i];
        NV_Ith_S(absolute, i) = asked.tolerance * (s->dips[i] ? smallest_dip : small_value);
    }
    const bool done = CVodeInit(in.memory, rates, 0, in.x) == 0 &&
                      CVodeSetUserData(in.memory, &in) == 0 &&
                      CVodeSVtolerances(in.memory, asked.tolerance, absolute) == 0 &&
                      CVodeSetLinearSolver(in.memory, solver, matrix) == 0 &&
                      CVodeSetMaxStep(in.memory, s->horizon / asked.least_steps) == 0 &&
                      CVodeSetMaxHnilWarns(in.memory, -1) == 0 &&
                      CVodeSetMaxNumSteps(in.memory, step_limit) == 0 && march(&in, g, readings);
    CVodeFree(&in.memory);
    SUNLinSolFree(solver);
    SUNMatDestroy(matrix);
    N_VDestroy(absolute);
    N_VDestroy(in.x);
    SUNContext_Free(&context);
    return done;
}

/* The distance passes through zero now and then, so a value's error is the largest so far. */
static void widen_errors(const specimen *s, const grid *g, const answer *loose, answer *a)
{
    for (int i = 0; i < s->model->states; i++) {
        a->mean_error[i] = fmax(a->mean_error[i], margin * mean_distance(g, a, loose, i));
        double largest = tight.tolerance;
        for (int j = 0; j < g->count; j++) {
            reading *r = &a->readings[j];
            const double unit = s->dips[i] ? fabs(r->value[i]) : small_value;
            largest = fmax(largest, fabs(r->value[i] - loose->readings[j].value[i]) / unit);
            r->error[i] = fmax(r->error[i], margin * largest * unit);
        }
    }
}

answer cvodes_answer(const specimen *s, const grid *g)
{
    answer a = {.name = "CVODES",
                .solved = true,
                .is_reference = true,
                .readings = allocate(g->count, sizeof(reading))};
    const answer loose = {.readings = allocate(g->count, sizeof(reading))};
    bool done = integrate(s, g, tight, a.readings);
    for (size_t i = 0; done && i < sizeof looser / sizeof looser[0]; i++) {
        done = integrate(s, g, looser[i], loose.readings);
        widen_errors(s, g, &loose, &a);
    }
    free(loose.readings);
    if (!done) {
        free(a.readings);
        a.readings = NULL;
    }
    return a;
}
