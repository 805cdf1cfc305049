#include "ocp/callbacks.h"

#include "ocp/differences.h"

#include <string.h>

static void list_calls(caller *c)
{
    const fo_problem *p = c->problem;
    const ocp_model *m = c->model;
    if (callback_given(&p->dynamics)) {
        c->path_calls[c->path_count++] = (call){.code = &p->dynamics, .output = -1};
    }
    if (callback_given(&p->running)) {
        c->path_calls[c->path_count++] = (call){.code = &p->running, .output = m->running_output};
    }
    if (callback_given(&p->terminal)) {
        c->end_calls[c->end_count++] = (call){.code = &p->terminal, .output = m->terminal_output};
    }
    for (fo_var var = 0; var < p->variable_count; var++) {
        const variable *v = &p->variables[var];
        if (v->defined != BY_RATE && m->quantities[var].output >= 0) {
            c->path_calls[c->path_count++] =
                (call){&v->formula, v->defined == BY_FORMULA ? NULL : &v->fixed,
                       m->quantities[var].output};
        }
    }
    for (int i = 0; i < p->constraint_count; i++) {
        const call formula = {&p->constraints[i].formula, NULL, m->constraint_outputs[i]};
        if (p->constraints[i].role == FO_ROLE_END_CONSTRAINT) {
            c->end_calls[c->end_count++] = formula;
        } else {
            c->path_calls[c->path_count++] = formula;
        }
    }
}

static fo_point view_of(const fo_problem *p, const fo_num *variables)
{
    fo_point view = problem_point(p, p->start);
    view.x = variables;
    view.u = view.x + p->slots[FO_VAR_STATE];
    view.op = view.u + p->slots[FO_VAR_CONTROL];
    view.q = view.op + p->slots[FO_VAR_OPERATOR];
    return view;
}

bool caller_init(caller *c, const fo_problem *p, const ocp_model *m, arena *memory)
{
    const size_t n = p->variable_count;
    const size_t most = m->symbol_count + n;
    *c = (caller){.problem = p, .model = m, .position = arena_ints(memory, n)};
    c->start = arena_alloc(memory, n, sizeof(fo_num));
    c->now = arena_alloc(memory, n, sizeof(fo_num));
    c->size = arena_doubles(memory, n);
    c->path_calls = arena_alloc(memory, 2 + n + p->constraint_count, sizeof(call));
    c->end_calls = arena_alloc(memory, 1 + (size_t)p->constraint_count, sizeof(call));
    c->results = arena_alloc(memory, n, sizeof(fo_num));
    c->in = arena_doubles(memory, 4 * n);
    c->direction = arena_doubles(memory, 2 * n);
    c->jacobian = arena_doubles(memory, n * (n + 2));
    c->slope = arena_doubles(memory, 2 * most);
    c->work = arena_doubles(memory, 10 * most);
    if (memory->failed) {
        return false;
    }
    for (fo_var var = 0; var < p->variable_count; var++) {
        c->position[var] = p->variables[var].slot;
        for (fo_var_kind kind = 0; kind < p->variables[var].kind; kind++) {
            c->position[var] += p->slots[kind];
        }
        c->size[var] = 1;
    }
    c->start_view = view_of(p, c->start);
    c->now_view = view_of(p, c->now);
    list_calls(c);
    return true;
}

bool caller_differences(const caller *c)
{
    bool any = false;
    for (int i = 0; i < c->path_count + c->end_count; i++) {
        const call *k = i < c->path_count ? &c->path_calls[i] : &c->end_calls[i - c->path_count];
        any |= k->code->plain && !k->code->jacobian;
    }
    return any;
}

typedef struct plain_call {
    caller *c;
    const callback *code;
    int inputs, outputs;
} plain_call;

static void plain_at_offset(void *context, double offset, double *values)
{
    const plain_call *plain = context;
    const caller *c = plain->c;
    double *moved = c->in + plain->inputs;
    for (int j = 0; j < plain->inputs; j++) {
        moved[j] = c->in[j] + offset * c->direction[j];
    }
    memset(values, 0, plain->outputs * sizeof *values);
    plain->code->plain(c->now_view.t, moved, values, c->problem->data);
}

static void slope_by_jacobian(const plain_call *plain)
{
    const caller *c = plain->c;
    memset(c->jacobian, 0, (size_t)plain->outputs * plain->inputs * sizeof(double));
    plain->code->jacobian(c->now_view.t, c->in, c->jacobian, c->problem->data);
    for (int i = 0; i < plain->outputs; i++) {
        for (int j = 0; j < plain->inputs; j++) {
            if (c->direction[j] != 0) {
                c->slope[i] += c->jacobian[i * plain->inputs + j] * c->direction[j];
            }
        }
    }
}

static void run_plain(caller *c, const callback *code, bool ends, int outputs)
{
    const int n = c->problem->variable_count;
    plain_call plain = {c, code, ends ? 2 * n : n, outputs};
    double pace = 0;
    for (int j = 0; j < plain.inputs; j++) {
        const fo_num value = (ends && j < n ? c->start : c->now)[c->position[j % n]];
        c->in[j] = fo_real(value);
        c->direction[j] = isfinite(c->in[j]) ? dual_slope(value) : 0;
        pace = fmax(pace, fabs(c->direction[j]) / fmax(fabs(c->in[j]), c->size[j % n]));
    }
    memset(c->slope, 0, outputs * sizeof(double));
    if (pace > 0 && code->jacobian) {
        slope_by_jacobian(&plain);
    } else if (pace > 0) {
        difference_slope(plain_at_offset, &plain, 1e-3 / pace, outputs, c->slope, c->work);
    }
    plain_at_offset(&plain, 0, c->work);
    for (int i = 0; i < outputs; i++) {
        c->results[i] = dual(c->work[i], c->slope[i]);
    }
}

/* A rate that the callback leaves out must not pass for zero. */
static void run_dynamics(caller *c, fo_num *symbols)
{
    const fo_problem *p = c->problem;
    if (p->dynamics.dynamics) {
        for (int i = 0; i < p->slots[FO_VAR_STATE]; i++) {
            c->results[i] = NAN;
        }
        p->dynamics.dynamics(&c->now_view, c->results);
    } else {
        run_plain(c, &p->dynamics, false, p->slots[FO_VAR_STATE]);
    }
    for (fo_var var = 0; var < p->variable_count; var++) {
        if (p->variables[var].defined == BY_RATE) {
            symbols[c->model->quantities[var].output] = c->results[p->variables[var].slot];
        }
    }
}

static void run_calls(caller *c, bool ends, double t, fo_num *symbols)
{
    const call *calls = ends ? c->end_calls : c->path_calls;
    c->now_view.t = t;
    for (const call *k = calls; k != calls + (ends ? c->end_count : c->path_count); k++) {
        if (k->output < 0) {
            run_dynamics(c, symbols);
        } else if (k->given) {
            symbols[k->output] = course_value(k->given, c->problem, t);
        } else if (k->code->point) {
            symbols[k->output] = k->code->point(&c->now_view);
        } else if (k->code->ends) {
            symbols[k->output] = k->code->ends(&c->start_view, &c->now_view);
        } else {
            run_plain(c, k->code, ends, 1);
            symbols[k->output] = c->results[0];
        }
    }
}

typedef struct timed_call {
    caller *c;
    bool ends;
    double t;
    fo_num *symbols;
} timed_call;

static void calls_at_offset(void *context, double offset, double *values)
{
    const timed_call *timed = context;
    const ocp_model *m = timed->c->model;
    run_calls(timed->c, timed->ends, timed->t + offset, timed->symbols);
    for (int k = m->first[SYMBOL_OUTPUT]; k < m->symbol_count; k++) {
        const double value = fo_real(timed->symbols[k]);
        *values++ = value;
    }
}

void caller_run(caller *c, bool ends, fo_num t, fo_num final_time, fo_num *symbols)
{
    const ocp_model *m = c->model;
    c->start_view.final_time = c->now_view.final_time = final_time;
    if (dual_slope(t) == 0) {
        run_calls(c, ends, fo_real(t), symbols);
        return;
    }
    const int first = m->first[SYMBOL_OUTPUT];
    const int count = m->symbol_count - first;
    const size_t half = (size_t)m->symbol_count + m->quantity_count;
    double *slope = c->slope + half;
    timed_call timed = {c, ends, fo_real(t), symbols};
    memset(symbols + first, 0, count * sizeof *symbols);
    difference_slope(calls_at_offset, &timed, 1e-3 * (timed.t - m->start), count, slope,
                     c->work + 5 * half);
    run_calls(c, ends, timed.t, symbols);
    for (int k = 0; k < count; k++) {
        symbols[first + k] += dual(0, slope[k] * dual_slope(t));
    }
}
