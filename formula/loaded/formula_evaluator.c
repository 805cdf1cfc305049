#include "formula/loaded/formula_evaluator.h"

#include "formula/loaded/output_tapes.h"
#include "lib/quadrature.h"
#include "ocp/hamiltonian/dual_function.h"

#include <string.h>

typedef struct back_end {
    evaluator e;
    const ocp_model *model;
    output_tapes tapes;
    dual_function differences; /* in the variables of the Hessian */
    int *position;             /* by fo_var: its place among those */
    double *values, *jacobian, *lower;
} back_end;

static unsigned run(const ready_tape *t, int points, const tape_array *arrays)
{
    return tape_run(&t->steps, t->registers, points, arrays);
}

/* A dual number is its value and a multiple of its slope, side by side. Returns whether the values
 * are finite. */
static bool run_on_duals(const back_end *b, output_set set, const fo_num *inputs, fo_num *outputs)
{
    double *in = (double *)inputs;
    double *out = (double *)outputs;
    const tape_array arrays[ARRAY_COUNT] = {[ARRAY_INPUTS] = {in, 2, 0},
                                            [ARRAY_INPUT_SLOPES] = {in + 1, 2, 0},
                                            [ARRAY_OUTPUTS] = {out, 2, 0},
                                            [ARRAY_SLOPES] = {out + 1, 2, 0}};
    const int read = set == OUTPUTS_OF_ENDS ? input_time(b->model) : b->model->quantity_count;
    bool has_slope = __imag__ inputs[input_time(b->model)] != 0;
    for (int k = 0; k < read && !has_slope; k++) {
        has_slope = __imag__ inputs[k] != 0;
    }
    if (!has_slope) {
        memset(outputs, 0, output_count(b->model) * sizeof *outputs);
    }
    const unsigned not_finite =
        run(has_slope ? &b->tapes.slopes[set] : &b->tapes.values[set], 1, arrays);
    return !(not_finite & 1U << ARRAY_OUTPUTS);
}

static void evaluate_along(void *self, bool ends, const fo_num *inputs, fo_num *outputs)
{
    const back_end *b = self;
    const output_set of_path = b->e.with_watched ? OUTPUTS_WITH_WATCHED : OUTPUTS_OF_PATH;
    (void)run_on_duals(b, ends ? OUTPUTS_OF_ENDS : of_path, inputs, outputs);
}

static void run_path(void *context, fo_num *results)
{
    const back_end *b = context;
    (void)run_on_duals(b, OUTPUTS_OF_PATH, b->differences.point, results);
}

static void difference_hessian(back_end *b, const node_batch *nodes, size_t node, double *hessian)
{
    dual_function *f = &b->differences;
    const sparsity *entries = &b->e.hessian;
    for (int k = 0; k < input_count(b->model); k++) {
        f->point[k] = nodes->inputs[node * input_count(b->model) + k];
    }
    for (int i = 0; i < f->inputs; i++) {
        f->size[i] = b->e.size[f->input[i]];
    }
    (void)dual_jacobian(f, b->values, b->jacobian);
    dual_hessian(f, b->jacobian, nodes->weights + node * f->outputs, b->lower);
    for (int k = 0; k < entries->count; k++) {
        hessian[k] =
            b->lower[triangle_size(b->position[entries->row[k]]) + b->position[entries->column[k]]];
    }
}

static void mend_hessians(back_end *b, const node_batch *nodes, const double *near_kinks,
                          bool all_finite)
{
    for (size_t node = 0; node < (size_t)nodes->count; node++) {
        double *hessian = nodes->hessian + node * b->e.hessian.count;
        bool exists = near_kinks[node] == 0;
        for (int k = 0; !all_finite && k < b->e.hessian.count; k++) {
            exists &= isfinite(hessian[k]) != 0;
        }
        if (!exists) {
            difference_hessian(b, nodes, node, hessian);
        }
    }
}

static bool evaluate(void *self, const node_batch *nodes)
{
    back_end *b = self;
    const size_t inputs = input_count(b->model);
    const size_t outputs = output_count(b->model);
    double near_kinks[RADAU_MAX_NODES];
    tape_array arrays[ARRAY_COUNT] = {
        [ARRAY_INPUTS] = {(double *)nodes->inputs, 1, inputs},
        [ARRAY_INPUT_SLOPES] = {(double *)nodes->input_slopes, 1, inputs},
        [ARRAY_WEIGHTS] = {(double *)nodes->weights, 1, outputs},
        [ARRAY_SIZES] = {b->e.size, 1, 0},
        [ARRAY_OUTPUTS] = {nodes->outputs, 1, outputs},
        [ARRAY_SLOPES] = {nodes->jacobian, 1, b->e.jacobian.count},
        [ARRAY_HESSIAN] = {nodes->hessian, 1, b->e.hessian.count},
        [ARRAY_KINK] = {near_kinks, 1, 1}};
    if (!nodes->jacobian) {
        arrays[ARRAY_SLOPES] = (tape_array){nodes->output_slopes, 1, outputs};
        const ready_tape *t = nodes->output_slopes ? b->tapes.slopes : b->tapes.values;
        return !(run(&t[OUTPUTS_OF_PATH], nodes->count, arrays) & 1U << ARRAY_OUTPUTS);
    }
    const unsigned not_finite =
        run(nodes->weights ? &b->tapes.hessian : &b->tapes.jacobian, nodes->count, arrays);
    const bool finite = !(not_finite & (1U << ARRAY_OUTPUTS | 1U << ARRAY_SLOPES));
    if (finite && nodes->weights) {
        mend_hessians(b, nodes, near_kinks, !(not_finite & 1U << ARRAY_HESSIAN));
    }
    return finite;
}

/* No derivative can be wrong, but a watched constraint or an end term may have no value. */
static audit_finding audit(void *self, const audit_point *at, wrong_slope *found)
{
    const back_end *b = self;
    (void)found;
    return run_on_duals(b, at->ends ? OUTPUTS_OF_ENDS : OUTPUTS_WITH_WATCHED, at->inputs,
                        b->differences.results)
               ? AUDIT_SOUND
               : AUDIT_NOT_FINITE;
}

static bool prepare_differences(back_end *b, arena *memory)
{
    const ocp_model *m = b->model;
    const sparsity *entries = &b->e.hessian;
    dual_function *f = &b->differences;
    int count = 0;
    for (int k = 0; k < entries->count; k++) {
        b->position[entries->row[k]] = b->position[entries->column[k]] = true;
    }
    for (fo_var var = 0; var < m->quantity_count; var++) {
        count += b->position[var];
    }
    if (!dual_function_init(f, count, output_count(m), memory)) {
        return false;
    }
    for (fo_var var = 0; var < m->quantity_count; var++) {
        if (b->position[var]) {
            b->position[var] = f->inputs;
            f->input[f->inputs++] = var;
        }
    }
    f->run = run_path;
    f->context = b;
    f->point = arena_alloc(memory, input_count(m), sizeof *f->point);
    b->values = arena_doubles(memory, output_count(m));
    b->jacobian = arena_doubles(memory, (size_t)count * output_count(m));
    b->lower = arena_doubles(memory, triangle_size(count));
    return !memory->failed;
}

evaluator *formula_evaluator(const fo_problem *p, const ocp_model *m, arena *memory)
{
    back_end *b = arena_alloc(memory, 1, sizeof *b);
    double *size = arena_doubles(memory, m->quantity_count);
    int *position = arena_ints(memory, m->quantity_count);
    if (!position || !record_outputs(&b->tapes, p, m, memory)) {
        return NULL;
    }
    for (fo_var var = 0; var < m->quantity_count; var++) {
        size[var] = 1;
    }
    b->model = m;
    b->position = position;
    b->e = (evaluator){.jacobian = b->tapes.jacobian_entries,
                       .hessian = b->tapes.hessian_entries,
                       .has_end_outputs = b->tapes.has_end_outputs,
                       .size = size,
                       .self = b,
                       .evaluate = evaluate,
                       .evaluate_along = evaluate_along,
                       .audit = audit};
    return prepare_differences(b, memory) ? &b->e : NULL;
}
