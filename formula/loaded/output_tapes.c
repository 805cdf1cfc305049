#include "formula/loaded/output_tapes.h"

#include "formula/graph/differentiate.h"
#include "formula/loaded/loaded.h"

enum {
    MOST_DERIVED_NODES = 1 << 22 /* they take 128 MB */
};

/* A kink is near if this share of the inputs' sizes reaches it; an input near zero counts as a
 * tenth of its typical size. So far do the differences of dual_function.c look. */
static const double kink_reach = 1e-4;
static const double least_size_share = 0.1;

typedef struct result_list {
    int count;
    tape_result *items;
} result_list;

typedef struct deriver {
    const ocp_model *model;
    output_tapes *tapes;
    arena *memory, scratch;
    graph g;
    int outputs;
    int *roots;          /* [OUTPUT_SETS][outputs] */
    result_list results; /* of the tape at hand */
    int unknown_count;
    fo_var *unknowns;
    int kink_count;
    int *kinks;         /* nodes that are 0 where a branch changes */
    int *kink_slopes;   /* [kink][unknown] */
    bool *kink_couples; /* [unknown][unknown] */
} deriver;

static int input_of_evaluator(void *context, slot input)
{
    deriver *d = context;
    const int index = input.array == IN_START ? input_at_start(d->model, input.index) : input.index;
    return graph_input(&d->g,
                       (slot){ARRAY_INPUTS, input.array == IN_TIME ? input_time(d->model) : index});
}

static int *root_of(const deriver *d, output_set set, int symbol_index)
{
    return &d->roots[set * d->outputs + symbol_index - d->model->first[SYMBOL_OUTPUT]];
}

static void list_outputs(deriver *d, const fo_problem *p)
{
    const ocp_model *m = d->model;
    *root_of(d, OUTPUTS_OF_PATH, m->running_output) = p->running.node;
    *root_of(d, OUTPUTS_OF_ENDS, m->terminal_output) = p->terminal.node;
    d->tapes->has_end_outputs = p->terminal.is_formula;
    for (fo_var var = 0; var < p->variable_count; var++) {
        const variable *v = &p->variables[var];
        if (m->quantities[var].output >= 0) {
            *root_of(d, OUTPUTS_OF_PATH, m->quantities[var].output) =
                v->fixed.formula ? v->fixed.formula->node : v->formula.node;
        }
    }
    for (int i = 0; i < p->constraint_count; i++) {
        const bool at_ends = p->constraints[i].role == FO_ROLE_END_CONSTRAINT;
        const output_set along =
            constraint_is_watched(m, i) ? OUTPUTS_WITH_WATCHED : OUTPUTS_OF_PATH;
        *root_of(d, at_ends ? OUTPUTS_OF_ENDS : along, m->constraint_outputs[i]) =
            p->constraints[i].formula.node;
        d->tapes->has_end_outputs |= at_ends;
    }
    graph_substitute(&d->g, &loaded_model_of(p)->formulas, d->roots, OUTPUT_SETS * d->outputs,
                     input_of_evaluator, d);
    for (fo_var var = 0; var < p->variable_count; var++) {
        if (m->quantities[var].output >= 0 && p->variables[var].fixed.count > 0) {
            *root_of(d, OUTPUTS_OF_PATH, m->quantities[var].output) =
                graph_constant(&d->g, p->variables[var].fixed.values[0]);
        }
    }
    for (int o = 0, *watched = d->roots + d->outputs; o < d->outputs; o++) {
        watched[o] = watched[o] != ZERO ? watched[o] : d->roots[o];
    }
}

static void add_result(deriver *d, int node, slot target)
{
    result_list *list = &d->results;
    tape_result *items = arena_grow(&d->scratch, list->items, list->count, sizeof *items);
    if (items) {
        items[list->count++] = (tape_result){node, target};
        list->items = items;
    }
}

/* Begins the results of a tape. */
static void add_values(deriver *d, const int *roots)
{
    d->results.count = 0;
    for (int o = 0; o < d->outputs; o++) {
        add_result(d, roots[o], (slot){ARRAY_OUTPUTS, o});
    }
}

static void add_entry(deriver *d, sparsity *entries, int array, int node, int row_of, int column)
{
    int *rows = arena_grow(d->memory, entries->row, entries->count, sizeof *rows);
    int *columns = arena_grow(d->memory, entries->column, entries->count, sizeof *columns);
    if (columns) {
        add_result(d, node, (slot){array, entries->count});
        rows[entries->count] = row_of;
        columns[entries->count] = column;
        *entries = (sparsity){entries->count + 1, rows, columns};
    }
}

static ready_tape record(deriver *d)
{
    const tape steps = tape_record(&d->g, d->results.items, d->results.count, d->memory);
    return (ready_tape){steps, tape_registers(&steps, d->memory)};
}

/* The data read t with a slope only where the final time is a variable. */
static void record_slopes(deriver *d, output_set set)
{
    const int *roots = d->roots + set * (size_t)d->outputs;
    const node_list nodes = graph_needed(&d->g, roots, d->outputs, &d->scratch);
    int *slope = arena_ints(&d->scratch, d->g.count);
    if (!slope) {
        return;
    }
    for (int i = 0; i < nodes.count; i++) {
        const graph_node n = d->g.nodes[nodes.nodes[i]];
        if (n.op == OP_INPUT &&
            (n.input.index != input_time(d->model) || d->model->final_time >= 0)) {
            slope[nodes.nodes[i]] = graph_input(&d->g, (slot){ARRAY_INPUT_SLOPES, n.input.index});
        }
    }
    sweep_forward(&d->g, nodes, slope);
    add_values(d, roots);
    d->tapes->values[set] = record(d);
    for (int o = 0; o < d->outputs; o++) {
        add_result(d, slope[roots[o]], (slot){ARRAY_SLOPES, o});
    }
    d->tapes->slopes[set] = record(d);
}

static int input_node(deriver *d, int unknown)
{
    return graph_input(&d->g, (slot){ARRAY_INPUTS, d->unknowns[unknown]});
}

/* Lists the kinks after the outputs. Returns the nodes that both need. */
static node_list find_kinks(deriver *d)
{
    const node_list nodes = graph_needed(&d->g, d->roots, d->outputs, &d->scratch);
    int *roots = arena_ints(&d->scratch, (size_t)d->outputs + nodes.count);
    if (!roots) {
        return (node_list){0};
    }
    d->kinks = (int *)memcpy(roots, d->roots, d->outputs * sizeof *roots) + d->outputs;
    for (int i = 0; i < nodes.count; i++) {
        const graph_node n = d->g.nodes[nodes.nodes[i]];
        if (n.op == OP_ABS || n.op == OP_LESS || n.op == OP_LESS_EQUAL) {
            d->kinks[d->kink_count++] = graph_binary(&d->g, OP_SUBTRACT, n.in[0], n.in[1]);
        }
    }
    return graph_needed(&d->g, roots, d->outputs + d->kink_count, &d->scratch);
}

/* Returns the node that counts the kinks that are near, and marks the unknowns that each reads. */
static int count_near_kinks(deriver *d)
{
    graph *g = &d->g;
    const size_t n = d->unknown_count;
    int count = ZERO;
    for (int k = 0; k < d->kink_count; k++) {
        const int *slopes = d->kink_slopes + k * n;
        int reach = ZERO;
        for (size_t i = 0; i < n; i++) {
            if (slopes[i] == ZERO) {
                continue;
            }
            const int typical = graph_input(g, (slot){ARRAY_SIZES, d->unknowns[i]});
            const int size = graph_binary(
                g, OP_ADD, graph_unary(g, OP_ABS, input_node(d, (int)i)),
                graph_binary(g, OP_MULTIPLY, graph_constant(g, least_size_share), typical));
            reach =
                graph_binary(g, OP_ADD, reach,
                             graph_binary(g, OP_MULTIPLY, graph_unary(g, OP_ABS, slopes[i]), size));
            for (size_t j = 0; j < n; j++) {
                d->kink_couples[i * n + j] |= slopes[j] != ZERO;
            }
        }
        if (reach != ZERO) {
            const int limit = graph_binary(g, OP_MULTIPLY, graph_constant(g, kink_reach), reach);
            count = graph_binary(
                g, OP_ADD, count,
                graph_binary(g, OP_LESS_EQUAL, graph_unary(g, OP_ABS, d->kinks[k]), limit));
        }
    }
    return count;
}

/* One forward sweep for each unknown. Returns the nodes that it covered. */
static node_list record_jacobian(deriver *d)
{
    const node_list nodes = find_kinks(d);
    int *slope = arena_ints(&d->scratch, d->g.count);
    d->kink_slopes = arena_ints(&d->scratch, (size_t)d->kink_count * d->unknown_count);
    add_values(d, d->roots);
    for (int j = 0; !d->scratch.failed && j < d->unknown_count; j++) {
        slope[input_node(d, j)] = ONE;
        sweep_forward(&d->g, nodes, slope);
        for (int k = 0; k < d->kink_count; k++) {
            d->kink_slopes[k * (size_t)d->unknown_count + j] = slope[d->kinks[k]];
        }
        for (int o = 0; o < d->outputs; o++) {
            if (slope[d->roots[o]] != ZERO) {
                add_entry(d, &d->tapes->jacobian_entries, ARRAY_SLOPES, slope[d->roots[o]], o,
                          d->unknowns[j]);
            }
        }
        slope[input_node(d, j)] = ZERO;
    }
    d->tapes->jacobian = record(d);
    return nodes;
}

/* One backward sweep gives the gradient of the weighted sum, and forward sweeps its derivatives. */
static void record_hessian(deriver *d, node_list nodes)
{
    const size_t n = d->unknown_count;
    int *weight = arena_ints(&d->scratch, d->g.count);
    int *gradient = arena_ints(&d->scratch, n);
    d->kink_couples = arena_alloc(&d->scratch, n * n, sizeof(bool));
    if (d->scratch.failed) {
        return;
    }
    for (int o = 0; o < d->outputs; o++) {
        weight[d->roots[o]] = graph_binary(&d->g, OP_ADD, weight[d->roots[o]],
                                           graph_input(&d->g, (slot){ARRAY_WEIGHTS, o}));
    }
    sweep_backward(&d->g, nodes, weight);
    for (size_t i = 0; i < n; i++) {
        gradient[i] = weight[input_node(d, (int)i)];
    }
    const int near_kinks = count_near_kinks(d);
    nodes = graph_needed(&d->g, gradient, (int)n, &d->scratch);
    int *slope = arena_ints(&d->scratch, d->g.count);
    for (size_t j = 0; slope && j < n; j++) {
        slope[input_node(d, (int)j)] = ONE;
        sweep_forward(&d->g, nodes, slope);
        for (size_t i = j; i < n; i++) {
            if (slope[gradient[i]] != ZERO || d->kink_couples[i * n + j]) {
                add_entry(d, &d->tapes->hessian_entries, ARRAY_HESSIAN, slope[gradient[i]],
                          d->unknowns[i], d->unknowns[j]);
            }
        }
        slope[input_node(d, (int)j)] = ZERO;
    }
    add_result(d, near_kinks, (slot){ARRAY_KINK, 0});
    d->tapes->hessian = record(d);
}

static void record_all(deriver *d, const fo_problem *p)
{
    output_tapes *tapes = d->tapes;
    list_outputs(d, p);
    for (fo_var var = 0; var < p->variable_count; var++) {
        if (input_is_unknown(d->model, var)) {
            d->unknowns[d->unknown_count] = var;
            (void)input_node(d, d->unknown_count++);
        }
    }
    record_hessian(d, record_jacobian(d));
    record_slopes(d, OUTPUTS_OF_PATH);
    record_slopes(d, OUTPUTS_OF_ENDS);
    tapes->values[OUTPUTS_WITH_WATCHED] = tapes->values[OUTPUTS_OF_PATH];
    tapes->slopes[OUTPUTS_WITH_WATCHED] = tapes->slopes[OUTPUTS_OF_PATH];
    if (memcmp(d->roots, d->roots + d->outputs, d->outputs * sizeof *d->roots) != 0) {
        record_slopes(d, OUTPUTS_WITH_WATCHED);
    }
}

bool record_outputs(output_tapes *tapes, const fo_problem *p, const ocp_model *m, arena *memory)
{
    deriver d = {m, tapes, memory, .outputs = output_count(m)};
    graph_init(&d.g, &d.scratch, MOST_DERIVED_NODES);
    d.g.drops_zero_terms = true;
    d.roots = arena_ints(&d.scratch, OUTPUT_SETS * (size_t)d.outputs);
    d.unknowns = arena_ints(&d.scratch, p->variable_count);
    if (d.unknowns) {
        record_all(&d, p);
    }
    memory->failed |= graph_failed(&d.g);
    arena_free(&d.scratch);
    return !memory->failed;
}
