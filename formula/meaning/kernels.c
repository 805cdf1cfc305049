/* The derivatives of <fracopt/kernels.h>, from their arguments. */
#include "formula/graph/differentiate.h"
#include "formula/meaning/translate.h"

const kernel_word kernel_words[KERNEL_KINDS] = {
    [KERNEL_ATANGANA_BALEANU] = {"atangana_baleanu",
                                 "atangana_baleanu(x, alpha), or add the normalisation",
                                 "atangana_baleanu, or atangana_baleanu(B)"},
    [KERNEL_CAPUTO_FABRIZIO] = {"caputo_fabrizio",
                                "caputo_fabrizio(x, alpha), or add the normalisation",
                                "caputo_fabrizio, or caputo_fabrizio(B)"},
    [KERNEL_TEMPERED] = {"tempered", "tempered(x, alpha, rate)", "tempered(rate)"},
    [KERNEL_HADAMARD] = {"hadamard", "hadamard(x, alpha)", "hadamard"},
    [KERNEL_PSI_CAPUTO] = {"psi_caputo", "psi_caputo(x, alpha, t^2)", "psi_caputo(t^2)"},
    [KERNEL_DISTRIBUTED_ORDER] = {
        "distributed", "distributed(x, a in 0.5:0.9, weight)",
        "caputo, and distributed(x, a in 0.5:0.9, weight) in place of D^"}};

kernel_kind kernel_named(const reader *r, text_span word)
{
    for (kernel_kind kind = 0; kind < KERNEL_KINDS; kind++) {
        if (kernel_words[kind].name && span_is(r->text, word, kernel_words[kind].name)) {
            return kind;
        }
    }
    return KERNEL_NONE;
}

static int slope_in_time(reader *r, int node)
{
    const node_list nodes = graph_needed(r->g, &node, 1, &r->scratch);
    const int time = graph_input(r->g, (slot){IN_TIME, 0});
    int *slope = arena_ints(&r->scratch, r->g->count);
    if (!slope) {
        return ZERO;
    }
    slope[time] = ONE;
    r->g->drops_zero_terms = true;
    sweep_forward(r->g, nodes, slope);
    r->g->drops_zero_terms = false;
    return slope[node];
}

/* Kernels with the same formula get the same data, and so share their filter. */
static void *formula_for(reader *r, kernel_kind kind, int node, text_span at)
{
    const fo_problem *p = r->problem;
    for (const variable *v = p->variables; v != p->variables + p->variable_count; v++) {
        if (v->kernel.kind == (int)kind && ((const kernel_formula *)v->kernel.data)->node == node) {
            return v->kernel.data;
        }
    }
    if (!spend(r, at, 10 * steps_of_pass(r->g->count))) {
        return NULL;
    }
    const int slope = kind == KERNEL_PSI_CAPUTO ? slope_in_time(r, node) : ZERO;
    return kernel_formula_of(r->model, node, slope, &r->problem->memory);
}

static int order_as_time(void *context, slot input)
{
    (void)input;
    return graph_input(context, (slot){IN_TIME, 0});
}

static fo_kernel translate_distributed(reader *r, const operator_use *use)
{
    if (use->order->kind != SYNTAX_RANGE || is_word(r->text, use->order->first, "t")) {
        refuse(r, use->order->at, "this is no range of orders\nwrite %s",
               kernel_words[KERNEL_DISTRIBUTED_ORDER].as_operator);
        return (fo_kernel){0};
    }
    const double lowest = translate_number(r, use->order->first->next, "the lowest order");
    const double highest = translate_number(r, use->order->last, "the highest order");
    const binding order = {use->order->first->word, .outer = r->scope, .is_order = true};
    r->scope = &order;
    int weight = translate_for(r, use->argument, (purpose){READS_ORDER, "a weight"});
    r->scope = order.outer;
    if (spend(r, use->argument->at, 10 * steps_of_pass(weight))) {
        graph_substitute(r->g, r->g, &weight, 1, order_as_time, r->g);
    }
    return fo_distributed_order(
        lowest, highest, kernel_formula_at,
        formula_for(r, KERNEL_DISTRIBUTED_ORDER, weight, use->argument->at));
}

static fo_kernel translate_named_kernel(reader *r, const operator_use *use)
{
    const double order = order_of(r, use);
    if (use->kernel == KERNEL_PSI_CAPUTO) {
        const int psi = translate_for(r, use->argument, (purpose){READS_TIME, "psi"});
        return fo_psi_caputo(order, kernel_formula_at,
                             formula_for(r, use->kernel, psi, use->argument->at));
    }
    if (use->kernel == KERNEL_HADAMARD) {
        return fo_hadamard(order);
    }
    if (use->kernel == KERNEL_TEMPERED) {
        return fo_tempered(order, translate_number(r, use->argument, "the rate of tempering"));
    }
    const double normalization =
        use->argument ? translate_number(r, use->argument, "a normalisation") : 1;
    return (use->kernel == KERNEL_ATANGANA_BALEANU ? fo_atangana_baleanu
                                                   : fo_caputo_fabrizio)(order, normalization);
}

fo_kernel translate_kernel(reader *r, const operator_use *use)
{
    fo_kernel kernel = {0};
    if (use->kernel != KERNEL_NONE) {
        kernel = (use->kernel == KERNEL_DISTRIBUTED_ORDER ? translate_distributed
                                                          : translate_named_kernel)(r, use);
    } else if (use->order && use->kind == FO_CAPUTO && use->primes == 0) {
        const int order = translate_freely(r, use->order);
        if (reads_of(r, order) == READS_TIME) {
            kernel = fo_variable_order(
                kernel_formula_at, formula_for(r, KERNEL_VARIABLE_ORDER, order, use->order->at));
        }
    }
    return reader_ok(r) ? kernel : (fo_kernel){0};
}
