#include "bvp/march.h"

#include "bvp/growth.h"
#include "bvp/march_drift.h"
#include "bvp/march_error.h"
#include "bvp/march_guess.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

enum {
    /* Elements in a row that miss the tolerance at the least length. A singular point takes a few;
     * more mean that the solution ends here. */
    MOST_FORCED = 100
};

/* The factors by which a step may change, and its margin below the length that should just pass. */
static const double most_stretch = 6;
static const double most_shrink = 0.2;
static const double most_shrink_at_start = 1e-8; /* no jump can lie beyond a shorter first step */
static const double safety = 0.85;

/* Errors below this share of their allowance may be hidden by rounding, and foretell nothing. */
static const double least_excess = 1e-6;

/* The first attempt, of the interval. Each failure of Newton's method there cuts it by the second.
 */
static const double first_length = 0.1;
static const double shrink_after_failures = 1e-2;

/* No step on a rung takes more than this share of what is left, so that it leaves no sliver. */
static const double largest_share_of_rest = 0.6;

/* Growth that takes this much of what the nodes resolve, at the least length, is a blow-up. */
static const double blow_up_excess = 0.01;

/* Of the tolerance: Newton's errors have one sign, and add up over the elements. */
static const double newton_share = 1e-4;
static const double loosest_newton_goal = 1e-8;

/* The drift needs the Jacobian at the solution, or its neutral modes would grow. */
static const double staleness_for_drift = 1e-5;
static const double staleness_for_newton = 5e-2;

/* A length that was tried, and its error over the allowance. */
typedef struct trial {
    double length, excess;
} trial;

struct marcher {
    arena memory;
    const bvp_mesh *frame;
    march_record record;
    march_element element;
    step_ladder ladder;
    error_control control;
    growth_gauge gauge;
    march_guess guess;
    march_drift drift;
    bool with_drift;
    double shortest;

    int frame_element;
    long double covered; /* of that element */
    long double since_break;
    double wanted;        /* the next length */
    trial accepted;       /* the element before */
    trial rejected;       /* the last attempt, if it was at this same start; else zeros */
    int forced;           /* elements in a row */
    double unseen_growth; /* e-folds since the dynamics were last stable */
};

marcher *march_create(const bvp_ivp *ivp, const bvp_mesh *frame, const march_settings *settings)
{
    marcher *m = calloc(1, sizeof *m);
    if (!m) {
        return NULL;
    }
    const radau_rule *rule = &m->record.mesh.rule;
    m->frame = frame;
    m->shortest = fmax(settings->shortest, shortest_element);
    m->with_drift = settings->with_drift;
    m->wanted = isinf(settings->tolerance) ? 1 : first_length * exp2(-settings->shift);
    m->wanted *= settings->first_share > 0 ? settings->first_share : 1;
    radau_init(&m->record.mesh.rule, settings->nodes);
    m->record.terms = arena_doubles(&m->memory, ivp->channels);
    m->guess =
        (march_guess){&m->record, settings->guide, 0,
                      arena_doubles(&m->memory, (size_t)settings->nodes * ivp_unknowns(ivp))};
    if (!element_init(&m->element, ivp, rule, &m->memory) ||
        !ladder_init(&m->ladder, ivp, rule, settings->shift, &m->memory) ||
        !error_control_init(&m->control, &m->element, &m->memory) ||
        !growth_init(&m->gauge, ivp, settings->nodes, &m->memory) ||
        (m->with_drift && !drift_init(&m->drift, &m->element, &m->memory))) {
        march_free(m);
        return NULL;
    }
    m->control.tolerance = settings->tolerance;
    m->control.least_share = settings->least_share;
    m->element.goal = settings->newton_goal > 0
                          ? settings->newton_goal
                          : fmin(newton_share * settings->tolerance, loosest_newton_goal);
    m->element.staleness = m->with_drift ? staleness_for_drift : staleness_for_newton;
    return m;
}

void march_free(marcher *m)
{
    if (m) {
        element_free(&m->element);
        arena_free(&m->memory);
        free(m);
    }
}

const march_record *march_so_far(const marcher *m)
{
    return &m->record;
}

static double left_of_frame_element(const marcher *m)
{
    return (double)(m->frame->elements[m->frame_element].length - m->covered);
}

static double least_length(const marcher *m)
{
    return fmax(least_step_ratio * m->record.reached, m->shortest);
}

static bvp_element place_of(const marcher *m, double length)
{
    const bvp_element *whole = &m->frame->elements[m->frame_element];
    return (bvp_element){.length = length,
                         .start = m->record.reached,
                         .remaining = whole->remaining + (left_of_frame_element(m) - length),
                         .segment = whole->segment,
                         .parent = whole->parent,
                         .offset =
                             whole->offset + whole->share * (double)m->covered / whole->length,
                         .share = whole->share * length / whole->length};
}

static march_step choose_step(marcher *m)
{
    const double left = left_of_frame_element(m);
    const double wanted = fmax(m->wanted, least_length(m));
    const bool lands = wanted >= left || left < 2 * least_length(m);
    double length = lands ? left : fmin(wanted, largest_share_of_rest * left);
    const int rung = lands ? NO_RUNG : ladder_rung(&m->ladder, m->record.reached, &length);
    const bvp_element place = place_of(m, length);
    return ladder_step(&m->ladder, &place, rung);
}

static growth element_growth(marcher *m, bool only_if_fast)
{
    const march_element *e = &m->element;
    const size_t area = (size_t)e->n * e->n;
    growth worst = {0};
    for (int k = 0; k < GROWTH_SAMPLES; k++) {
        const double *jacobian = e->jacobian + growth_sample(e->rule->count, k) * area;
        if (k > 0 && memcmp(jacobian, e->jacobian, area * sizeof *jacobian) == 0) {
            continue;
        }
        worst = growth_worse(worst, growth_over(&m->gauge, jacobian, &e->place, only_if_fast));
    }
    return worst;
}

static bool append(arena *memory, double **all, int count, const double *entries, size_t size)
{
    double *grown = arena_grow(memory, *all, count, size * sizeof *entries);
    if (grown) {
        memcpy(grown + count * size, entries, size * sizeof *entries);
        *all = grown;
    }
    return grown != NULL;
}

static bool keep_element(marcher *m)
{
    march_element *e = &m->element;
    march_record *record = &m->record;
    const size_t size = (size_t)e->n * e->rule->count;
    if (m->with_drift) {
        drift_advance(&m->drift, e);
        append(&m->memory, &record->drift, record->mesh.count, m->drift.x, size);
    }
    if (!append(&m->memory, &record->x, record->mesh.count, e->x, size) ||
        !mesh_append(&record->mesh, &m->memory, e->place)) {
        return false;
    }
    for (int j = 0; j < e->ivp->channels; j++) {
        record->terms[j] = fmax(record->terms[j], e->terms[j] / e->damping[j]);
    }
    error_accept(&m->control);
    record->noisy = m->control.noisy;
    past_advance(&e->past, &e->step, e->x, e->values);
    return !m->memory.failed;
}

static void move_on(marcher *m, double length)
{
    const bvp_element *whole = &m->frame->elements[m->frame_element];
    const bool lands = length == left_of_frame_element(m);
    m->covered = lands ? 0 : m->covered + length;
    m->since_break += length;
    m->frame_element += lands;
    m->record.complete = m->frame_element == m->frame->count;
    if (m->record.complete) {
        m->record.reached = 1;
        return;
    }
    const bvp_element *next = &m->frame->elements[m->frame_element];
    m->record.reached = (double)(next->start + m->covered);
    m->since_break = next->segment == whole->segment ? m->since_break : 0;
}

/* The error goes like length^nodes. If it grew faster than that, it is likely to go on, in part
 * (Gustafsson). Beside a singular point, the time scale itself grows with the distance from it. */
static double length_after_success(const marcher *m, trial now)
{
    const double exponent = 1.0 / m->element.rule->count;
    double stretch = safety * pow(fmax(now.excess, least_excess), -exponent);
    if (m->since_break > 0 && fmin(m->accepted.excess, now.excess) > least_excess) {
        const double trend =
            now.length / m->accepted.length * pow(m->accepted.excess / now.excess, exponent);
        stretch *= sqrt(fmin(1, trend));
    }
    if (m->since_break > 0 && m->rejected.length > 0) {
        stretch = fmin(stretch, 1);
    }
    if (m->gauge.has_memory) {
        stretch *= 1 + now.length / (double)m->since_break;
    }
    return now.length * fmin(fmax(stretch, most_shrink), most_stretch);
}

/* At a singular point the error falls like a low power, which two failures reveal. */
static double length_after_failure(const marcher *m, trial now)
{
    double power = m->element.rule->count;
    if (isinf(now.excess)) {
        return now.length * (m->record.reached == 0 && isinf(m->rejected.excess)
                                 ? shrink_after_failures
                                 : most_shrink);
    }
    if (m->rejected.length > now.length && isfinite(m->rejected.excess)) {
        const double seen =
            log(m->rejected.excess / now.excess) / log(m->rejected.length / now.length);
        power = fmin(fmax(seen, 1), power);
    }
    return now.length * fmax(safety * pow(safety / now.excess, 1 / power),
                             m->since_break == 0 ? most_shrink_at_start : most_shrink);
}

/* Nothing shorter can be tried. The error of a jump is then let through, but not that of growth. */
static bool may_force(marcher *m, double excess)
{
    return isfinite(excess) && m->forced < MOST_FORCED &&
           element_growth(m, false).excess < blow_up_excess;
}

bvp_outcome march_attempt(marcher *m)
{
    const march_step step = choose_step(m);
    if (!step.transfers) {
        return BVP_NO_MEMORY;
    }
    const double length = step.place.length;
    m->element.is_shortest = length <= 2 * least_length(m);
    const bvp_outcome outcome =
        element_solve(&m->element, step, guess_element(&m->guess, &m->element, &step.place));
    const bool solved = outcome == BVP_CONVERGED;
    const trial now = {length, solved ? error_excess(&m->control, m->since_break > 0) : INFINITY};
    const growth grown = now.excess <= 1 ? element_growth(m, true) : (growth){0};
    const double growth_excess = m->unseen_growth < telling_growth ? grown.excess : 0;
    const double longest_for_growth = fmax(safety / growth_excess, most_shrink) * length;
    const bool passes = now.excess <= 1 && growth_excess <= 1;
    if (!passes && !m->element.is_shortest) {
        m->wanted = now.excess > 1 ? length_after_failure(m, now) : longest_for_growth;
        m->rejected = now;
        return BVP_CONVERGED;
    }
    if (!passes && !may_force(m, now.excess)) {
        return solved ? BVP_STALLED : outcome;
    }
    if (!keep_element(m)) {
        return BVP_NO_MEMORY;
    }
    const bool was_cut_short = length == left_of_frame_element(m) && m->rejected.length == 0;
    m->wanted =
        fmin(fmax(length_after_success(m, now), was_cut_short ? m->wanted : 0), longest_for_growth);
    m->forced = passes ? 0 : m->forced + 1;
    m->unseen_growth = grown.sure_exponent > 0 ? m->unseen_growth + grown.sure_exponent : 0;
    m->accepted = now;
    m->rejected = (trial){0, 0};
    move_on(m, length);
    m->record.aim = m->record.reached + m->wanted;
    return BVP_CONVERGED;
}
