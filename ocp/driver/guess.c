#include "ocp/driver/guess.h"

#include "ocp/driver/variation.h"

#include <lapacke.h>
#include <string.h>

typedef struct guesser {
    const fo_problem *problem;
    const ocp_model *model;
    const fo_solution *earlier;
    const guess_recipe *recipe;
    trajectory *path;
    fo_num *symbols;
    bool *set; /* by symbol */
    double *filter_states;
} guesser;

/* A guess keeps this share of the width, or of the bound's own size, away from a bound. */
static const double bound_margin = 0.1;

/* Fillers from 0 to 2 spread over this share of the width, either side of its middle. */
static const double filler_spread = 0.3;

static const double long_span_factor = 10;

/* An earlier solution is read this far inside its ends, where it may be infinite. */
static const double end_margin = 1e-9;

/* The filler, moved well inside the bounds. */
static double inside(range bounds, double filler)
{
    const double width = bounds.upper - bounds.lower;
    if (isfinite(width) && (filler != 0 || bounds.lower >= 0 || bounds.upper <= 0)) {
        const double share =
            filler == 0 ? bound_margin : 0.5 + filler_spread * fmax(-1, fmin(filler - 1, 1));
        return bounds.upper > 0 ? bounds.lower + share * width : bounds.upper - share * width;
    }
    const double margin = filler == 0 ? bound_margin : fabs(filler);
    if (filler <= bounds.lower) {
        return bounds.lower + margin * (bounds.lower != 0 ? fabs(bounds.lower) : 1);
    }
    return filler < bounds.upper
               ? filler
               : bounds.upper - margin * (bounds.upper != 0 ? fabs(bounds.upper) : 1);
}

/* NaN when the user gave nothing. An earlier solution is stretched onto this interval. */
static double given_value(const guesser *g, fo_var var, const bvp_time *time)
{
    const variable *v = &g->problem->variables[var];
    const fo_var twin = fo_solution_find(g->earlier, v->name);
    const double t = user_time(g->model, time, fo_real(g->symbols[g->model->span]));
    if (time_function_given(&v->fixed)) {
        return time_function_value(&v->fixed, g->problem, t);
    }
    if (g->recipe->given && twin >= 0) {
        const double start = fo_solution_start_time(g->earlier);
        const double end = fo_solution_final_time(g->earlier);
        const double share = fmax(end_margin, fmin(time->elapsed, 1 - end_margin));
        const double value = fo_solution_value(g->earlier, twin, start + share * (end - start));
        if (isfinite(value)) {
            return value;
        }
    }
    return g->recipe->given && !is_varied(&g->recipe->varied) && time_function_given(&v->guess)
               ? time_function_value(&v->guess, g->problem, t)
               : NAN;
}

/* What a condition asks of a variable at one end, or NaN. */
static double end_value(const guesser *g, fo_var var, place where)
{
    for (int i = 0; i < g->problem->condition_count; i++) {
        const condition *c = &g->problem->conditions[i];
        if (c->var == var && c->where == where && c->derivative == 0) {
            return range_is_point(c->allowed) ? c->allowed.lower : inside(c->allowed, 0);
        }
    }
    return NAN;
}

/* A variable's bounds, narrowed to what its own end allows if it has a rate. */
static range level_bounds(const guesser *g, fo_var var)
{
    const variable *v = &g->problem->variables[var];
    const int found =
        find_condition(g->problem, var, is_right_sided(v->operation) ? AT_END : AT_START, 0);
    const range allowed = found >= 0 ? g->problem->conditions[found].allowed : v->bounds;
    return (range){fmax(v->bounds.lower, allowed.lower), fmin(v->bounds.upper, allowed.upper)};
}

/* The variation fades towards each end that has a value, so that the guess meets it. */
static double varied_function(const guesser *g, fo_var var, double elapsed)
{
    const double start = end_value(g, var, AT_START);
    const double end = end_value(g, var, AT_END);
    const double course =
        varied_course(&g->recipe->varied, var, g->problem->variables[var].bounds, elapsed);
    if (isnan(start) && isnan(end)) {
        return course;
    }
    if (isnan(start) || isnan(end)) {
        return isnan(end) ? start + (course - start) * elapsed : course + (end - course) * elapsed;
    }
    const double line = start + (end - start) * elapsed;
    return line + (course - line) * 4 * elapsed * (1 - elapsed);
}

/* NaN for what follows from the rest. A state with a rate varies only by the value it starts from.
 */
static double varied_value(const guesser *g, fo_var var, const bvp_time *time)
{
    const variable *v = &g->problem->variables[var];
    if (v->kind == FO_VAR_FINAL_TIME) {
        return varied_final_time(&g->recipe->varied, g->problem);
    }
    if (v->defined == BY_NOTHING && varies_with_time(v->kind)) {
        return varied_function(g, var, time->elapsed);
    }
    const range bounds = level_bounds(g, var);
    return v->kind == FO_VAR_OPERATOR || range_is_point(bounds)
               ? NAN
               : varied_level(&g->recipe->varied, var, bounds);
}

static double default_value(const guesser *g, fo_var var, const bvp_time *time);

/* The history, and then the guess of the operand. */
/* NOLINTNEXTLINE(misc-no-recursion): an operand is declared before its delay */
static double delayed_value(const guesser *g, const variable *v, const bvp_time *time)
{
    const time_function *history = &g->problem->variables[v->of].history;
    const double span = fo_real(g->symbols[g->model->span]);
    const double t = user_time(g->model, time, span);
    if (t - v->delay < g->model->start && time_function_given(history)) {
        return time_function_value(history, g->problem, time_in_history(g->problem, t, v->delay));
    }
    const bvp_time then = scaled_time(g->model, fmax(t - v->delay, g->model->start), span);
    const double given = given_value(g, v->of, &then);
    return isfinite(given) ? given : default_value(g, v->of, &then);
}

/* NOLINTNEXTLINE(misc-no-recursion): likewise */
static double default_value(const guesser *g, fo_var var, const bvp_time *time)
{
    const variable *v = &g->problem->variables[var];
    const double varied = is_varied(&g->recipe->varied) ? varied_value(g, var, time) : NAN;
    if (!isnan(varied)) {
        return varied;
    }
    if (v->kind == FO_VAR_FINAL_TIME) {
        const double span =
            (g->problem->end - g->model->start) * (g->recipe->long_span ? long_span_factor : 1);
        return g->model->start + span;
    }
    if (v->defined >= BY_OPERATOR) {
        return v->delay > 0 ? delayed_value(g, v, time) : NAN;
    }
    const double start = end_value(g, var, AT_START);
    const double end = end_value(g, var, AT_END);
    if (!isnan(start) && !isnan(end) && g->recipe->straight) {
        return start + (end - start) * time->elapsed;
    }
    const double held = isnan(start) ? end : start;
    if (isnan(held)) {
        return inside(v->bounds, g->recipe->filler);
    }
    return held == 0 ? g->recipe->filler * time->elapsed : held;
}

static void store(const guesser *g, int node, int index, double value)
{
    g->path->x[trajectory_entry(g->path, node, index)] = value;
    g->symbols[index] = value;
}

/* The term of a variable that a guess sets: a constant one, or the one that varies. */
static const term *free_term(const guesser *g, linear_form value, bool constant)
{
    for (const term *t = value.terms; t != value.terms + value.count; t++) {
        const symbol_group group = g->model->symbols[t->symbol].group;
        if (!g->set[t->symbol] && t->power == 0 && (constant || !t->within) &&
            (constant ? group == SYMBOL_CONSTANT : group < SYMBOL_CONSTANT)) {
            return t;
        }
    }
    return NULL;
}

static void guess_constant(const guesser *g, fo_var var)
{
    const linear_form value = g->model->quantities[var].value;
    const term *t = free_term(g, value, true);
    const bvp_time *time = t && t->from_right ? &end_of_time : &start_of_time;
    double wanted = given_value(g, var, time);
    wanted = isfinite(wanted) ? wanted : default_value(g, var, time);
    if (!t || !isfinite(wanted)) {
        return;
    }
    const range bounds = g->model->symbols[t->symbol].bounds;
    wanted = (wanted - (t->symbol == g->model->span ? g->model->start : 0)) / t->coefficient;
    if (wanted <= bounds.lower || wanted >= bounds.upper) {
        wanted = wanted >= bounds.upper && isfinite(bounds.lower)
                     ? bounds.upper - bound_margin * (bounds.upper - bounds.lower)
                     : inside(bounds, 0);
    }
    store(g, 0, t->symbol, wanted);
    g->set[t->symbol] = true;
}

/* Returns whether the user gave it. */
static bool guess_over_time(const guesser *g, fo_var var)
{
    const linear_form value = g->model->quantities[var].value;
    const term *t = free_term(g, value, false);
    bool given = true;
    for (int node = 0; t && node < mesh_nodes(g->path->mesh); node++) {
        const bvp_time time = mesh_node_time(g->path->mesh, node);
        trajectory_load_node(g->path, g->path->x, node, g->symbols);
        double wanted = given_value(g, var, &time);
        given &= isfinite(wanted) != 0;
        wanted = isfinite(wanted) ? wanted : default_value(g, var, &time);
        const double rest = form_real(g->model, value, &time, g->symbols);
        if (isfinite(wanted)) {
            store(g, node, t->symbol,
                  fo_real(g->symbols[t->symbol]) + (wanted - rest) / t->coefficient);
            g->set[t->symbol] = true;
        }
    }
    return given;
}

/* From y = K g to g, so that a function's guess gives its derivatives one too. */
static void differentiate_channel(const guesser *g, const bvp_collocation *c, int j,
                                  const term *target)
{
    const int s = c->mesh->rule.count;
    _Alignas(ARENA_ALIGNMENT) double matrix[RADAU_MAX_NODES * RADAU_MAX_NODES];
    _Alignas(ARENA_ALIGNMENT) double forcing[RADAU_MAX_NODES];
    lapack_int pivots[RADAU_MAX_NODES];
    for (int e = 0; e < c->mesh->count; e++) {
        const bvp_transfer *transfer = collocation_transfer(c, j, e);
        for (int i = 0; i < s; i++) {
            forcing[i] = g->path->x[trajectory_entry(g->path, e * s + i, j)] -
                         g->model->channels[j].start *
                             filter_start_share(collocation_filter(c, j),
                                                mesh_node_time(c->mesh, e * s + i).elapsed);
            for (int k = 0; k < transfer->in; k++) {
                forcing[i] -= transfer->C[i * transfer->in + k] * g->filter_states[k];
            }
            for (int k = 0; k < s; k++) {
                matrix[k * s + i] = transfer->D[i * s + k];
            }
        }
        if (LAPACKE_dgesv_work(LAPACK_COL_MAJOR, s, 1, matrix, s, pivots, forcing, s) != 0) {
            return;
        }
        transfer_forward(transfer, s, forcing, 1, matrix, 1, g->filter_states);
        for (int i = 0; i < s; i++) {
            store(g, e * s + i, target->symbol,
                  forcing[i] / target->coefficient /
                      pow(fo_real(g->symbols[g->model->span]),
                          kernel_span_power(&g->model->channels[j].kernel)));
        }
    }
    g->set[target->symbol] = true;
}

static void guess_derivatives(const guesser *g, const bvp_collocation *c)
{
    for (int j = g->model->channel_count - 1; j >= 0; j--) {
        const channel *link = &g->model->channels[j];
        const term *t = link->forcing.count == 1 ? free_term(g, link->forcing, false) : NULL;
        if (t && !link->right && !kernel_shifts(&link->kernel) && g->set[link->y] &&
            (t->coefficient == 1 || link->kernel.timed)) {
            differentiate_channel(g, c, j, t);
        }
    }
}

bool guess_fill(pontryagin *h, const bvp_collocation *c, const guess_sources *from,
                trajectory *path, bool *states_given)
{
    arena memory = {0};
    const ocp_model *m = h->model;
    const guess_recipe *recipe = &from->recipe;
    guesser g = {from->problem, m, from->earlier, recipe, path, h->f->symbols, NULL, NULL};
    g.set = arena_alloc(&memory, m->symbol_count, sizeof(bool));
    g.filter_states = arena_doubles(&memory, c->most_states);
    if (memory.failed) {
        arena_free(&memory);
        return false;
    }
    memset(path->x, 0, c->size * sizeof(double));
    for (int node = 0; node < c->nodes; node++) {
        for (int j = 0; j < m->channel_count; j++) {
            store(&g, node, j, channel_at_start(&m->channels[j]));
        }
    }
    for (int k = model_locals(m); k < model_width(m); k++) {
        store(&g, 0, k,
              symbol_is_primal(&m->symbols[k]) ? inside(m->symbols[k].bounds, recipe->filler) : 0);
    }
    if (model_has_free_time(m)) {
        guess_constant(&g, g.problem->final_time);
    }
    for (fo_var var = 0; var < m->quantity_count; var++) {
        guess_constant(&g, var);
    }
    *states_given = true;
    for (fo_var var = 0; var < m->quantity_count; var++) {
        *states_given &= guess_over_time(&g, var) || m->quantities[var].kind != FO_VAR_STATE;
    }
    guess_derivatives(&g, c);
    arena_free(&memory);
    return true;
}

bool guess_is_given(const fo_problem *p, const fo_solution *earlier)
{
    bool given = earlier != NULL;
    for (fo_var var = 0; var < p->variable_count; var++) {
        given |= time_function_given(&p->variables[var].guess);
    }
    return given;
}

bool guess_slacks(const pontryagin *h, bvp_collocation *c, const trajectory *path, double *x)
{
    const ocp_model *m = h->model;
    if (!collocation_evaluate(c, x, false)) {
        return false;
    }
    for (const row *r = m->rows; r != m->rows + m->row_count; r++) {
        const bool along = r->where == ALONG_PATH;
        for (int i = along ? 0 : c->nodes - 1; r->slack >= 0 && i < c->nodes; i++) {
            x[trajectory_entry(path, i, r->slack)] -=
                c->gradient[(size_t)i * c->width + r->multiplier] / (along ? c->weight[i] : 1);
        }
    }
    return true;
}
