/* Lists a problem's callbacks, and lays out the arrays that they see. */
#include "ocp/hamiltonian/caller.h"
#include "ocp/hamiltonian/differences.h"

#include <string.h>

enum {
    NUM_WIDTH = sizeof(fo_num) / sizeof(double)
};

static void add_call(caller *c, call k, arena *memory)
{
    const fo_problem *p = c->problem;
    const int inputs = (1 + k.ends) * p->variable_count;
    k.output -= k.output < 0 ? 0 : c->model->first[SYMBOL_OUTPUT];
    k.outputs = k.output < 0 ? p->slots[FO_VAR_STATE] : 1;
    if (k.code->dynamics || k.code->plain) {
        k.out = fence_create(memory, k.outputs, k.code->plain ? 1 : NUM_WIDTH);
    }
    if (k.code->jacobian) {
        k.jacobian = fence_create(memory, k.outputs * inputs, 1);
    }
    fence *in = &c->inputs[k.ends ? INPUT_PLAIN_ENDS : INPUT_PLAIN];
    if (k.code->plain && !in->items) {
        *in = fence_create(memory, inputs, 1);
    }
    *(k.ends ? &c->end_calls[c->end_count++] : &c->path_calls[c->path_count++]) = k;
}

static void list_calls(caller *c, arena *memory)
{
    const fo_problem *p = c->problem;
    const ocp_model *m = c->model;
    const call unnamed[] = {
        {&p->dynamics, .output = -1, .role = "dynamics callback"},
        {&p->running, .output = m->running_output, .role = "running cost"},
        {&p->terminal, .output = m->terminal_output, .role = "terminal cost", .ends = true}};
    for (size_t i = 0; i < sizeof unnamed / sizeof *unnamed; i++) {
        if (callback_given(unnamed[i].code)) {
            add_call(c, unnamed[i], memory);
        }
    }
    for (fo_var var = 0; var < p->variable_count; var++) {
        const variable *v = &p->variables[var];
        call k = {&v->formula,  NULL,    m->quantities[var].output,
                  "expression", v->name, .delay = v->delay};
        if (v->defined == BY_DELAY) {
            k.given = &p->variables[v->of].history;
            k.role = "history in";
        } else if (v->defined != BY_FORMULA) {
            k.given = &v->fixed;
            k.role = "fixed course of";
        }
        if (v->defined != BY_RATE && k.output >= 0) {
            add_call(c, k, memory);
        }
    }
    for (int i = 0; i < p->constraint_count; i++) {
        const constraint *stated = &p->constraints[i];
        const call k = {&stated->formula,
                        .output = m->constraint_outputs[i],
                        .role = "constraint",
                        .name = stated->name,
                        .ends = stated->role == FO_ROLE_END_CONSTRAINT,
                        .is_watched = constraint_is_watched(m, i)};
        add_call(c, k, memory);
    }
}

/* The index at which the variables of a kind begin. The final time lies past the last margin. */
static size_t first_of_kind(const int *counts, int kind)
{
    size_t doubles = FENCE_BEFORE;
    for (int earlier = 0; earlier < kind; earlier++) {
        doubles += fence_size(counts[earlier], NUM_WIDTH);
    }
    return doubles / NUM_WIDTH;
}

/* The variables of one fo_point. They have a fence for each kind. */
static fo_num *lay_out(fo_point *view, fence *fences, const int *counts, arena *memory)
{
    fo_num *all = arena_alloc(memory, first_of_kind(counts, ARRAY_KINDS) + 1, sizeof *all);
    const fo_num **arrays[] = {&view->x, &view->u, &view->op, &view->q};
    for (int kind = 0; all && kind < ARRAY_KINDS; kind++) {
        fo_num *first = all + first_of_kind(counts, kind);
        fences[kind] = fence_in((double *)first - FENCE_BEFORE, counts[kind], NUM_WIDTH);
        *arrays[kind] = first;
    }
    return all;
}

static void lay_out_views(caller *c, arena *memory)
{
    const fo_problem *p = c->problem;
    fo_point view = problem_point(p, p->start);
    const fence param = c->inputs[INPUT_PARAM] = fence_create(memory, p->parameters.count, 1);
    if (param.items) {
        view.param = memcpy(param.items, view.param, param.count * sizeof(double));
    }
    c->now_view = c->start_view = c->time_view = view;
    c->now = lay_out(&c->now_view, c->inputs + INPUT_NOW, p->slots, memory);
    c->start = c->end_count > 0 ? lay_out(&c->start_view, c->inputs + INPUT_START, p->slots, memory)
                                : c->now; /* written, and never read */
    bool any_function = false;
    for (const variable *v = p->variables; v != p->variables + p->variable_count; v++) {
        any_function |= v->guess.function || v->fixed.function || v->history.function;
    }
    if (any_function) {
        lay_out(&c->time_view, c->inputs + INPUT_TIME, (int[ARRAY_KINDS]){0}, memory);
    }
}

bool caller_init(caller *c, const fo_problem *p, const ocp_model *m, arena *memory)
{
    const size_t n = p->variable_count;
    const size_t most = m->symbol_count + n;
    *c = (caller){.problem = p, .model = m, .position = arena_ints(memory, n)};
    c->size = arena_doubles(memory, n);
    c->path_calls = arena_alloc(memory, 2 + n + p->constraint_count, sizeof(call));
    c->end_calls = arena_alloc(memory, 1 + (size_t)p->constraint_count, sizeof(call));
    c->results = arena_alloc(memory, n, sizeof(fo_num));
    c->rate_outputs = arena_ints(memory, n);
    c->queue = arena_alloc(memory, QUEUE_LENGTH * (n + 1), sizeof(fo_num));
    c->in = arena_doubles(memory, 2 * n);
    c->direction = arena_doubles(memory, 2 * n);
    c->slope = arena_doubles(memory, 2 * most);
    c->work = arena_doubles(memory, most * 2 * DIFFERENCE_WORK);
    if (memory->failed) {
        return false;
    }
    for (fo_var var = 0; var < p->variable_count; var++) {
        const variable *v = &p->variables[var];
        c->position[var] = (int)first_of_kind(p->slots, v->kind) + v->slot;
        c->size[var] = 1;
        if (v->kind == FO_VAR_STATE) {
            c->rate_outputs[v->slot] =
                v->defined == BY_RATE ? m->quantities[var].output - m->first[SYMBOL_OUTPUT] : -1;
        }
    }
    list_calls(c, memory);
    lay_out_views(c, memory);
    return !memory->failed;
}
