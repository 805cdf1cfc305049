#include "ocp/model/kernel_survey.h"

#include "lib/error.h"
#include "lib/order_rule.h"

#include <float.h>

/* Of the function's size: a smaller feature is left to chance. */
static const double faintest_feature = 1e-8;

/* Nodes of a piece with this few samples lie closer than those do. */
static const double fewest_samples = 8;

/* Any mesh sees what is smooth on this share of the interval, or on the second share of its
 * distance from the start. */
static const double narrow_share = 0.05;
static const double graded_share = 0.75;

/* Rounding may carry an order this far out of its range. */
static const double order_slack = 1e-12;

/* An order may touch 0, but nothing can be graded for a lower power than this. */
static const double least_power = 0.02;

/* The rise of psi may differ from the integral of its slope by this share. */
static const double slope_mismatch = 1e-6;

typedef struct surveyor {
    builder *b;
    const fo_kernel *k;
    radau_rule rule;
    double lowest, highest, mean; /* of the order, or of the slope of psi */
    fo_error found;
} surveyor;

/* The order, or the slope of psi, just inside [low, high]. */
static double sample(surveyor *s, double low, double high, double fraction)
{
    const double t =
        fmax(fmin(low + (high - low) * fraction, nextafter(high, low)), nextafter(low, high));
    const bool is_clock = kernel_has_clock(s->k);
    const double value = is_clock ? kernel_slope(s->k, t, NULL) : kernel_value(s->k, t);
    const char *advice = model_has_free_time(s->b->model) ? ", or bound the final time" : "";
    if (s->found.code != FO_OK) {
        return 0;
    }
    if (is_clock && !(value >= 0 && value < INFINITY)) {
        error_set(&s->found, FO_ERROR_PROBLEM, "psi has the slope %g at t = %g; it must increase%s",
                  value, t, advice);
    } else if (!is_clock && !(value > -order_slack && value < 1 + order_slack)) {
        error_set(&s->found, value > 1 ? FO_ERROR_UNSUPPORTED : FO_ERROR_PROBLEM,
                  "the variable order is %.13g at t = %g; keep it above 0 and at most 1%s", value,
                  t, advice);
    }
    s->lowest = fmin(s->lowest, value);
    s->highest = fmax(s->highest, value);
    return value;
}

static bool fits_samples(surveyor *s, double low, double high, const double *at_nodes, int samples)
{
    double defect = 0;
    double size = 0;
    for (int k = 0; k < samples; k += SAMPLE_BLOCK) {
        radau_samples at;
        double expected[SAMPLE_BLOCK];
        radau_samples_init(&at, &s->rule, k + 0.5, samples, samples - k);
        radau_sample(&s->rule, &at, at_nodes, 1, expected);
        for (int i = 0; i < at.count; i++) {
            const double value = sample(s, low, high, at.fraction[i]);
            defect = fmax(defect, fabs(value - expected[i]));
            size = fmax(size, value);
        }
    }
    return defect <= faintest_feature * size;
}

static void check_rise(surveyor *s, double low, double high, double by_slope)
{
    const double first = kernel_value(s->k, low);
    const double rise = kernel_value(s->k, high) - first;
    const double rounding = 16 * DBL_EPSILON * (fabs(first) + fabs(low * rise / (high - low)));
    if (s->found.code == FO_OK &&
        !(fabs(rise - by_slope) <= slope_mismatch * fabs(rise) + rounding)) {
        error_set(
            &s->found, FO_ERROR_PROBLEM,
            "psi rises by %g from t = %g to %g, and its slope accounts for %g; it must not jump%s",
            rise, low, high, by_slope,
            in_its_words(s->b->problem, ", nor pass an fo_num to a function of a double", ""));
    }
}

/* NOLINTNEXTLINE(misc-no-recursion): until a piece has few samples */
static void survey_piece(surveyor *s, double low, double high)
{
    const double samples = DATA_SAMPLES * (high - low) / s->b->span;
    double at_nodes[RADAU_MAX_NODES];
    double mean = 0;
    for (int i = 0; i < s->rule.count; i++) {
        at_nodes[i] = sample(s, low, high, s->rule.node[i]);
        mean += s->rule.weight[i] * at_nodes[i];
    }
    const bool fits = fits_samples(s, low, high, at_nodes, (int)fmax(samples, fewest_samples));
    if (!fits && samples > fewest_samples && s->found.code == FO_OK) {
        const double middle = (low + high) / 2;

        survey_piece(s, low, middle);
        survey_piece(s, middle, high);
        return;
    }
    if (high - low < narrow_share * s->b->span &&
        high - low < graded_share * (low - s->b->model->start)) {
        add_break(s->b, low, 0);
        add_break(s->b, high, 0);
    }
    s->mean += mean * (high - low) / s->b->span;
    if (fits && kernel_has_clock(s->k)) {
        check_rise(s, low, high, mean * (high - low));
    }
}

/* This near the start, a function shows its leading power. */
static const double near_start = 1e-9;

static void survey_function(surveyor *s, timed_kernel *made, double end)
{
    const ocp_model *m = s->b->model;
    radau_init(&s->rule, RADAU_MAX_NODES);
    double low = m->start;
    while (low < end) {
        double high = end;
        for (int i = m->break_count - 1; i >= 0 && m->breaks[i] > low; i--) {
            high = fmin(end, m->breaks[i]);
        }
        survey_piece(s, low, high);
        low = high;
    }
    const double first = sample(s, m->start, end, near_start);
    if (s->found.code == FO_OK && !(s->mean > 0)) {
        error_set(&s->found, FO_ERROR_PROBLEM, "%s",
                  kernel_has_clock(s->k) ? "psi is constant; it must increase"
                                         : "the variable order is 0 throughout; keep it above 0");
    }
    if (kernel_has_clock(s->k)) {
        const double leading = 1 + log2(sample(s, m->start, end, 2 * near_start) / first);
        made->size = pow(s->mean, made->order);
        made->start_power =
            made->order * (fabs(leading - 1) > least_power && leading < MAX_ORDER ? leading : 1);
        made->lowest_power = fmin(made->order, made->start_power);
    } else {
        made->order = s->mean;
        made->start_power = first;
        made->lowest_power = s->lowest;
        made->highest_order = fmin(s->highest, 1);
    }
}

/* The highest order rules at short times, but only by a logarithm. So the mesh is graded for the
 * mean. */
static void survey_orders(surveyor *s, timed_kernel *made)
{
    if (order_rule_of(s->k, &made->rule, s->b->memory, &s->found) != FO_OK) {
        return;
    }
    double mass = 0;
    double moment = 0;
    for (int j = 0; j < made->rule.count; j++) {
        mass += made->rule.mass[j];
        moment += made->rule.mass[j] * made->rule.point[j];
    }
    made->order = made->lowest_power = moment / mass;
    made->start_power = made->highest_order = made->rule.point[made->rule.count - 1];
    double stiffness = 0;
    for (int j = 0; j < made->rule.count; j++) {
        stiffness += made->rule.mass[j] * pow(s->b->span, made->order - made->rule.point[j]);
    }
    made->size = 1 / stiffness;
}

static const timed_kernel *known_kernel(const ocp_model *m, const fo_kernel *k)
{
    for (const channel *c = m->channels; c != m->channels + m->channel_count; c++) {
        if (c->kernel.timed && kernels_are_same(&c->kernel.timed->stated, k)) {
            return c->kernel.timed;
        }
    }
    return NULL;
}

const timed_kernel *survey_kernel(builder *b, const variable *v)
{
    const fo_problem *p = b->problem;
    const fo_kernel k = kernel_of(v);
    if (known_kernel(b->model, &k)) {
        return known_kernel(b->model, &k);
    }
    timed_kernel *made = arena_alloc(b->memory, 1, sizeof *made);
    surveyor s = {b, &k, .lowest = INFINITY};
    if (!builder_ok(b)) {
        return NULL;
    }
    *made = (timed_kernel){k, k.order, 1, k.order, k.order, .highest_order = k.order};
    if (k.kind == KERNEL_TEMPERED) {
        made->size = pow(1 + k.parameter * b->span, -k.order);
    } else if (k.kind == KERNEL_DISTRIBUTED_ORDER) {
        survey_orders(&s, made);
    } else if (kernel_check_start(&k, p->start, &s.found) == FO_OK) {
        const double latest = model_has_free_time(b->model)
                                  ? p->variables[p->final_time].bounds.upper
                                  : b->model->end;
        survey_function(&s, made, fmin(p->start + b->span, latest));
    }
    made->start_power = fmax(made->start_power, fmin(least_power, made->order));
    made->lowest_power = fmax(made->lowest_power, fmin(least_power, made->order));
    if (s.found.code != FO_OK) {
        builder_fail(b, s.found.code == FO_ERROR_ARGUMENT ? FO_ERROR_PROBLEM : s.found.code,
                     v->name, "'%s': %s", v->name, s.found.message);
    }
    return builder_ok(b) ? made : NULL;
}
