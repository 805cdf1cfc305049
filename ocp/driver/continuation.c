#include "ocp/driver/continuation.h"

#include "lib/error.h"

/* A stage only has to be a good guess for the next. */
static const double stage_tolerance = 1e-2;

/* The first stage has this share of the interval. */
static const double first_share = 1.0 / 16;

/* A chain runs from 0, the easiest problem, to 1. */
typedef struct chain {
    solve_fn *solve;
    const fo_problem *problem;
    fo_options options;
    monitor *watch;
    fo_error *error;
    bool in_order;     /* else in the length of the interval */
    fo_problem *stage; /* a shallow copy, with variables of its own */
    fo_solution *reached;
    double position; /* of that */
} chain;

static void set_stage(const chain *c, double position)
{
    const fo_problem *p = c->problem;
    const double share = c->in_order ? 1 : pow(first_share, 1 - position);
    c->stage->end = share < 1 ? p->start + share * (p->end - p->start) : p->end;
    for (fo_var var = 0; var < p->variable_count; var++) {
        const double order = p->variables[var].order;
        const double eased = position * order + (1 - position) * ceil(order);
        c->stage->variables[var].order = c->in_order && position < 1 ? eased : order;
    }
}

static bool solve_stage(chain *c, double position)
{
    fo_error error = {0};
    set_stage(c, position);
    c->options.guess = c->reached;
    fo_solution *s = c->solve(c->stage, &c->options, c->watch, &error);
    if (error.code == FO_ERROR_MEMORY) {
        error_no_memory(c->error);
    }
    const bool is_reached = s && s->result && s->status != FO_CANCELLED;
    fo_solution_free(is_reached ? c->reached : s);
    c->reached = is_reached ? s : c->reached;
    c->position = is_reached ? position : c->position;
    return is_reached;
}

/* A stride grows by the second number after a success, and halves after a failure. */
static const double first_stride = 0.2;
static const double stride_growth = 1.3;
static const double least_stride = 0.04;

enum {
    MOST_STAGES = 20
};

static void follow(chain *c)
{
    double stride = first_stride;
    fo_solution_free(c->reached);
    c->reached = NULL;
    if (!solve_stage(c, 0)) {
        return;
    }
    for (int stages = 1; stages < MOST_STAGES && c->position < 1 && stride > least_stride &&
                         !c->watch->cancelled && c->error->code == FO_OK;
         stages++) {
        stride *= solve_stage(c, fmin(1, c->position + stride)) ? stride_growth : 0.5;
    }
}

static bool has_fractional_order(const fo_problem *p)
{
    bool fractional = false;
    for (fo_var var = 0; var < p->variable_count; var++) {
        fractional |= p->variables[var].order != ceil(p->variables[var].order);
    }
    return fractional;
}

/* What must hold at the end is harder to meet on a shorter interval. */
static bool is_easier_when_shorter(const fo_problem *p)
{
    bool easier = p->final_time < 0;
    for (int i = 0; i < p->condition_count; i++) {
        easier &= p->conditions[i].where != AT_END;
    }
    return easier;
}

fo_solution *continue_toward(solve_fn *solve, const fo_problem *p, const fo_options *options,
                             monitor *watch, fo_error *error)
{
    arena memory = {0};
    chain c = {solve, p, *options, watch, error, .stage = arena_copy(&memory, p, 1, sizeof *p)};
    variable *variables = arena_copy(&memory, p->variables, p->variable_count, sizeof *variables);
    c.options.tolerance = fmax(options->tolerance, stage_tolerance);
    c.options.method = FO_COLLOCATION;
    c.options.continues = true;
    for (int turn = 0;
         turn < 2 && !memory.failed && !watch->cancelled && !(c.reached && c.position == 1);
         turn++) {
        c.stage->variables = variables;
        c.in_order = (turn == 0) != is_easier_when_shorter(p);
        if (c.in_order ? has_fractional_order(p)
                       : p->final_time < 0 && (!c.reached || is_easier_when_shorter(p))) {
            follow(&c);
        }
    }
    if (memory.failed) {
        error_no_memory(error);
    }
    arena_free(&memory);
    return c.reached;
}
