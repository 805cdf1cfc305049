#include "formula/meaning/integrals.h"

typedef struct accumulation {
    reader *r;
    text_span at;
} accumulation;

static int end_of_state(void *context, slot input)
{
    const accumulation *a = context;
    reader *r = a->r;
    fo_problem *p = r->problem;
    if (input.array != IN_INTEGRAL) {
        return graph_input(r->g, input);
    }
    fo_var var = 0;
    while (var < p->variable_count &&
           !(r->notes[var].is_integral && p->variables[var].formula.node == input.index)) {
        var++;
    }
    if (var == p->variable_count) {
        if (fo_state(p, unique_name(r, "integral", "")) < 0) {
            return ZERO;
        }
        fo_initial(p, var, 0);
        p->dynamics = as_callback(ZERO);
        p->variables[var].formula = as_callback(input.index);
        r->notes[var] = (variable_notes){.at = a->at, .is_integral = true, .is_anchored = true};
    }
    return graph_input(r->g, (slot){IN_END, var});
}

int with_integrals_as_states(reader *r, int node, text_span at)
{
    if (reads_of(r, node) & READS_INTEGRAL && spend(r, at, 10 * steps_of_pass(node))) {
        graph_substitute(r->g, r->g, &node, 1, end_of_state, &(accumulation){r, at});
    }
    return node;
}

/* The graph keeps 0 * x, and here that would be a term too many. */
static int scaled(graph *g, operation op, int node, int factor)
{
    return node == ZERO ? ZERO : graph_binary(g, op, node, factor);
}

/* Sets parts[node] from those of its operands. Returns false if the node is not linear in them. A
 * factor may read unknown constants, as in integral(x)/T, since an integrand can. */
static bool split_node(graph *g, int node, bolza_form *parts)
{
    const graph_node n = g->nodes[node];
    if (!(n.reads & READS_INTEGRAL) || n.op == OP_INPUT) {
        parts[node] = n.reads & READS_INTEGRAL ? (bolza_form){n.input.index, ZERO, true}
                                               : (bolza_form){ZERO, node, false};
        return true;
    }
    const bool swaps = n.op == OP_MULTIPLY && !parts[n.in[0]].has_integral;
    const bolza_form a = parts[n.in[swaps]];
    const bolza_form b = parts[n.in[!swaps]];
    if (n.op == OP_ADD || n.op == OP_SUBTRACT || n.op == OP_NEGATE) {
        parts[node] = (bolza_form){graph_binary(g, n.op, a.integrand, b.integrand),
                                   graph_binary(g, n.op, a.rest, b.rest), true};
        return true;
    }
    const int factor = n.in[!swaps];
    if ((n.op != OP_MULTIPLY && n.op != OP_DIVIDE) || g->nodes[factor].reads & ~READS_CONSTANT) {
        return false;
    }
    parts[node] =
        (bolza_form){scaled(g, n.op, a.integrand, factor), scaled(g, n.op, a.rest, factor), true};
    return true;
}

bolza_form bolza_form_of(reader *r, int node, text_span at)
{
    arena scratch = {0};
    const node_list needed = graph_needed(r->g, &node, 1, &scratch);
    bolza_form *parts = arena_alloc(&scratch, (size_t)node + 1, sizeof *parts);
    bool is_linear = parts && spend(r, at, steps_of_pass(node));
    for (int i = 0; is_linear && i < needed.count; i++) {
        is_linear = split_node(r->g, needed.nodes[i], parts);
    }
    r->scratch.failed |= scratch.failed;
    const bolza_form found =
        is_linear ? parts[node] : (bolza_form){ZERO, with_integrals_as_states(r, node, at), false};
    arena_free(&scratch);
    return found;
}
