#include "ocp/solution/integrals.h"

#include "lib/dense.h"

#include <float.h>

enum {
    NODES = RADAU_MAX_NODES,
    MOST_DEPTH = 100,
    SCANNED_PIECES = DATA_SAMPLES / 10, /* whose nodes lie no farther apart than those samples */
    SPARE_HALVINGS = 2000, /* for all jumps, kinks and singular points, besides one an element */
};

/* A piece may leave this share of the solution's own relative error, within this range. */
static const double piece_share = 1e-3;
static const range piece_accuracy = {1e-14, 1e-7};

/* Of a piece: just inside its start, where no node shows a jump. */
static const double inside = 1e-9;

typedef struct integrator {
    const bvp_mesh *mesh;
    const integrands *f;
    radau_rule rule;
    double *samples; /* [NODES + 1][count] */
    double *sum, *error, *mass, *allowed;
    int halvings_left;
} integrator;

static double error_of_piece(const integrator *q, int j)
{
    const size_t count = q->f->count;
    const double jump = q->samples[NODES * count + j] -
                        radau_interpolate(&q->rule, q->rule.at_start, q->samples + j, count);
    return polynomial_tail(&q->rule, q->samples + j, count) + q->rule.node[0] * fabs(jump);
}

/* From `low` to `high`, as fractions of an element. */
/* NOLINTNEXTLINE(misc-no-recursion): to MOST_DEPTH */
static void add_piece(integrator *q, int element, double low, double high, int depth)
{
    const size_t count = q->f->count;
    const double length = (high - low) * q->mesh->elements[element].length;
    for (size_t i = 0; i <= NODES; i++) {
        const location at = location_in(
            q->mesh, element, low + (high - low) * (i < NODES ? q->rule.node[i] : inside));
        q->f->evaluate(q->f->context, &at, q->samples + i * count, NULL);
    }
    for (int j = 0; depth < MOST_DEPTH && q->halvings_left > 0 && j < q->f->count; j++) {
        if (length * error_of_piece(q, j) > q->allowed[j]) {
            q->halvings_left--;
            add_piece(q, element, low, (low + high) / 2, depth + 1);
            add_piece(q, element, (low + high) / 2, high, depth + 1);
            return;
        }
    }
    for (int j = 0; j < q->f->count; j++) {
        q->error[j] += length * error_of_piece(q, j);
        for (size_t i = 0; i < NODES; i++) {
            q->sum[j] += length * q->rule.weight[i] * q->samples[i * count + j];
        }
    }
    if (depth > 0) { /* beside a jump, an error in a variable moves that jump */
        const location middle = location_in(q->mesh, element, (low + high) / 2);
        q->f->evaluate(q->f->context, &middle, q->samples, q->samples + count);
        dense_add_multiple(q->error, length, q->samples + count, (int)count);
    }
}

/* The middles of the elements tell the sizes, and the errors that the solution brings. */
static void survey(integrator *q, double accuracy)
{
    double *errors = q->samples + q->f->count;
    for (int e = 0; e < q->mesh->count; e++) {
        const location at = location_in(q->mesh, e, 0.5);
        q->f->evaluate(q->f->context, &at, q->samples, errors);
        for (int j = 0; j < q->f->count; j++) {
            q->mass[j] += q->mesh->elements[e].length * fabs(q->samples[j]);
            q->error[j] += q->mesh->elements[e].length * errors[j];
        }
    }
    for (int j = 0; j < q->f->count; j++) {
        q->allowed[j] = accuracy * q->mass[j] + piece_share * q->error[j];
    }
}

bool solution_integrate(const fo_solution *s, const integrands *f, double *values, double *errors)
{
    arena memory = {0};
    const mesh_result *r = s->result;
    /* A march that was stopped has no values at the end. */
    const bool is_whole =
        r && !isnan(r->path.x[trajectory_entry(&r->path, mesh_nodes(&r->mesh) - 1, 0)]);
    integrator q = {is_whole ? &r->mesh : NULL, f, .sum = values, .error = errors};
    q.samples = arena_doubles(&memory, (NODES + 1) * (size_t)f->count);
    q.mass = arena_doubles(&memory, f->count);
    q.allowed = arena_doubles(&memory, f->count);
    const bool ready = !memory.failed;
    for (int j = 0; j < f->count; j++) {
        values[j] = errors[j] = ready && q.mesh ? 0 : NAN;
    }
    if (ready && q.mesh) {
        radau_init(&q.rule, NODES);
        q.halvings_left = SPARE_HALVINGS + q.mesh->count;
        survey(&q, fmax(piece_accuracy.lower,
                        fmin(piece_share * s->result->report.relative, piece_accuracy.upper)));
        for (int e = 0; e < q.mesh->count; e++) {
            const double pieces =
                f->may_hide_pulses ? ceil(SCANNED_PIECES * q.mesh->elements[e].length) : 1;
            for (int k = 0; k < pieces; k++) {
                add_piece(&q, e, k / pieces, (k + 1) / pieces, 0);
            }
        }
        for (int j = 0; j < f->count; j++) {
            values[j] *= solution_span(s);
            errors[j] = solution_span(s) * (errors[j] + DBL_EPSILON * NODES * q.mass[j]);
        }
    }
    arena_free(&memory);
    return ready;
}

static void variables_at(void *context, const location *at, double *values, double *errors)
{
    const fo_solution *s = context;
    for (fo_var var = 0; var < s->model.quantity_count; var++) {
        values[var] = trajectory_form(&s->result->path, at, s->model.quantities[var].value);
        if (errors) {
            errors[var] = s->result->report.error[var];
        }
    }
}

fo_code fo_solution_integrals(const fo_solution *s, double *values, double *errors)
{
    if (!s || !values || !errors) {
        return FO_ERROR_ARGUMENT;
    }
    const integrands variables = {s->model.quantity_count, variables_at, (void *)s, false};
    return solution_integrate(s, &variables, values, errors) ? FO_OK : FO_ERROR_MEMORY;
}
