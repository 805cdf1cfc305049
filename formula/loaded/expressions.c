/* Named expressions are no unknowns of the solve. Their values come from its result. */
#include "formula/loaded/loaded.h"
#include "ocp/solution/integrals.h"

#include <fracopt/model.h>

#include <float.h>

enum {
    OUT_VALUES = IN_CONSTANT + 1
};

void record_expressions(loaded_model *model, int variables, arena *memory)
{
    const int count = model->expressions.count;
    arena scratch = {0};
    tape_result *results = arena_alloc(&scratch, count, sizeof *results);
    int *roots = arena_ints(&scratch, count);
    model->variable_count = variables;
    model->expressions_read = arena_alloc(memory, variables, sizeof(bool));
    if (roots && model->expressions_read) {
        for (int i = 0; i < count; i++) {
            roots[i] = model->expressions.items[i].node;
            results[i] = (tape_result){roots[i], {OUT_VALUES, i}};
        }
        model->expression_tape = tape_record(&model->formulas, results, count, memory);
        const node_list needed = graph_needed(&model->formulas, roots, count, &scratch);
        for (int i = 0; i < needed.count; i++) {
            const graph_node *n = &model->formulas.nodes[needed.nodes[i]];
            if (n->op == OP_INPUT && n->input.array != IN_TIME) {
                model->expressions_read[n->input.index] = true;
            }
        }
    }
    memory->failed |= scratch.failed;
    arena_free(&scratch);
}

typedef struct sampler {
    const loaded_model *model;
    const fo_solution *solution;
    double t;
    double *point, *registers;
} sampler;

static void sample(sampler *at, double *values)
{
    const tape_array arrays[] = {[IN_TIME] = of_one_point(&at->t),
                                 [IN_PATH] = of_one_point(at->point),
                                 [IN_CONSTANT] = of_one_point(at->point),
                                 [OUT_VALUES] = of_one_point(values)};
    (void)tape_run(&at->model->expression_tape, at->registers, 1, arrays);
}

/* How far each moves when one variable moves by its own error, to the worse side. */
static void add_errors(sampler *at, fo_var var, double error, const double *values, double *errors,
                       double *work)
{
    const int count = at->model->expressions.count;
    const double value = at->point[var];
    at->point[var] = value - error;
    sample(at, work);
    at->point[var] = value + error;
    sample(at, work + count);
    at->point[var] = value;
    for (int i = 0; i < count; i++) {
        errors[i] += fmax(fabs(work[i] - values[i]), fabs(work[count + i] - values[i]));
    }
}

/* The solution takes its limit from the left at a break, and so at the end of data that jump. */
static double time_seen(const fo_problem *p, const fo_solution *s, double t)
{
    const double rounding = 4 * DBL_EPSILON * fabs(t);
    double seen = p->break_count > 0 && t == fo_solution_final_time(s) ? t - rounding : t;
    for (int i = 0; i < p->break_count; i++) {
        seen = fabs(t - p->breaks[i]) <= rounding && t > p->start
                   ? nextafter(p->breaks[i], -INFINITY)
                   : seen;
    }
    return seen;
}

static fo_code sampler_init(sampler *at, const fo_problem *p, const fo_solution *s, arena *memory)
{
    const loaded_model *model = loaded_model_of(p);
    if (!model || !model->expressions_read ||
        fo_solution_count(s, FO_COUNT_VARS) != model->variable_count) {
        return FO_ERROR_ARGUMENT;
    }
    *at = (sampler){
        model, s, 0,
        arena_doubles(memory, model->variable_count + 2 * (size_t)model->expressions.count),
        tape_registers(&model->expression_tape, memory)};
    return memory->failed ? FO_ERROR_MEMORY : FO_OK;
}

fo_code fo_model_expressions(const fo_problem *p, const fo_solution *s, double t, double *values,
                             double *errors)
{
    arena scratch = {0};
    sampler at;
    const fo_code code = values ? sampler_init(&at, p, s, &scratch) : FO_ERROR_ARGUMENT;
    if (code != FO_OK) {
        arena_free(&scratch);
        return code;
    }
    const loaded_model *model = at.model;
    const int count = model->expressions.count;
    at.t = time_seen(p, s, t);
    for (fo_var var = 0; var < model->variable_count; var++) {
        at.point[var] = model->expressions_read[var] ? fo_solution_value(s, var, t) : 0;
    }
    sample(&at, values);
    const bool is_inside = t >= fo_solution_start_time(s) && t <= fo_solution_final_time(s);
    for (int i = 0; i < count; i++) {
        values[i] = is_inside ? values[i] : NAN;
        if (errors) {
            errors[i] = isfinite(values[i]) ? 0 : NAN;
        }
    }
    for (fo_var var = 0; errors && var < model->variable_count; var++) {
        if (model->expressions_read[var]) {
            add_errors(&at, var, fo_solution_value_error(s, var, t), values, errors,
                       at.point + model->variable_count);
        }
    }
    arena_free(&scratch);
    return FO_OK;
}

static void expressions_at(void *context, const location *where, double *values, double *errors)
{
    sampler *at = context;
    const fo_solution *s = at->solution;
    const int variables = at->model->variable_count;
    at->t = user_time(&s->model, &where->time, solution_span(s));
    for (fo_var var = 0; var < variables; var++) {
        const quantity *q = &s->model.quantities[var];
        at->point[var] =
            at->model->expressions_read[var]
                ? range_clip(q->bounds, trajectory_form(&s->result->path, where, q->value))
                : 0;
    }
    sample(at, values);
    for (int i = 0; errors && i < at->model->expressions.count; i++) {
        errors[i] = 0;
    }
    for (fo_var var = 0; errors && var < variables; var++) {
        if (at->model->expressions_read[var]) {
            add_errors(at, var,
                       s->result->report.local_error[(size_t)where->element * variables + var],
                       values, errors, at->point + variables);
        }
    }
}

fo_code fo_model_integrals(const fo_problem *p, const fo_solution *s, double *values,
                           double *errors)
{
    arena scratch = {0};
    sampler at;
    fo_code code = values && errors ? sampler_init(&at, p, s, &scratch) : FO_ERROR_ARGUMENT;
    if (code == FO_OK &&
        !solution_integrate(s,
                            &(integrands){at.model->expressions.count, expressions_at, &at, true},
                            values, errors)) {
        code = FO_ERROR_MEMORY;
    }
    arena_free(&scratch);
    return code;
}
