#include "formula/graph/graph.h"

#include <math.h>
#include <string.h>

enum {
    FIRST_BUCKETS = 128, /* a power of two */
    LARGEST_UNROLLED_POWER = 8,
    NO_SHORTCUT = -1
};

static unsigned hash_of(const graph_node *n)
{
    const uint64_t golden_ratio = 0x9e3779b97f4a7c15U;
    uint64_t hash = (n->bits ^ (n->bits >> 32U)) * golden_ratio + n->op;
    for (int k = 0; k < MOST_OPERANDS; k++) {
        hash = (hash ^ (hash >> 32U) ^ (unsigned)n->in[k]) * golden_ratio;
    }
    return (unsigned)(hash >> 32U);
}

/* The bucket that holds this node, or the empty one where it belongs. */
static int *bucket_of(const graph *g, const graph_node *n)
{
    for (unsigned k = hash_of(n);; k++) {
        int *bucket = &g->buckets[k & (g->bucket_count - 1)];
        if (*bucket == 0) {
            return bucket;
        }
        const graph_node *held = &g->nodes[*bucket - 1];
        if (held->op == n->op && held->bits == n->bits &&
            memcmp(held->in, n->in, sizeof n->in) == 0) {
            return bucket;
        }
    }
}

/* There is room for half as many nodes as buckets. */
static bool make_room(graph *g, unsigned bucket_count)
{
    int *buckets = arena_ints(g->memory, bucket_count);
    graph_node *nodes = arena_alloc(g->memory, bucket_count / 2, sizeof *nodes);
    if (!nodes) {
        return false;
    }
    g->nodes = memcpy(nodes, g->nodes, g->count * sizeof *nodes);
    g->buckets = buckets;
    g->bucket_count = bucket_count;
    for (int node = 0; node < g->count; node++) {
        *bucket_of(g, &nodes[node]) = node + 1;
    }
    return true;
}

void graph_init(graph *g, arena *memory, int most_nodes)
{
    static const graph_node first[] = {{OP_CONSTANT, .value = 0}, {OP_CONSTANT, .value = 1}};
    *g = (graph){memory, (graph_node *)first, ONE + 1, .most = most_nodes};
    (void)make_room(g, FIRST_BUCKETS);
}

static int intern(graph *g, graph_node n)
{
    g->is_full |= g->count >= g->most;
    if (graph_failed(g) ||
        (2 * (unsigned)g->count == g->bucket_count && !make_room(g, 2 * g->bucket_count))) {
        return ZERO;
    }
    int *bucket = bucket_of(g, &n);
    if (*bucket == 0) {
        g->nodes[g->count++] = n;
        *bucket = g->count;
    }
    return *bucket - 1;
}

int graph_constant(graph *g, double value)
{
    return value == 0 ? ZERO : intern(g, (graph_node){OP_CONSTANT, .value = value});
}

int graph_input(graph *g, slot input)
{
    return intern(g, (graph_node){OP_INPUT, 1U << (unsigned)input.array, .input = input});
}

/* By repeated squaring, which is far cheaper than pow(). */
static int whole_power(graph *g, int base, int power)
{
    if (power < 0) {
        return graph_binary(g, OP_DIVIDE, ONE, whole_power(g, base, -power));
    }
    if (power <= 1) {
        return power == 1 ? base : ONE;
    }
    const int half = whole_power(g, base, power / 2);
    return graph_binary(g, OP_MULTIPLY, graph_binary(g, OP_MULTIPLY, half, half),
                        power % 2 ? base : ONE);
}

static int shorten_power(graph *g, int base, int exponent)
{
    const double power = graph_is_constant(g, exponent) ? g->nodes[exponent].value : NAN;
    if (power == 0.5) {
        return graph_unary(g, OP_SQRT, base);
    }
    return power == floor(power) && fabs(power) <= LARGEST_UNROLLED_POWER
               ? whole_power(g, base, (int)power)
               : NO_SHORTCUT;
}

/* Constants come first in a product, as they do in the graph. */
static int shorten_product(graph *g, int a, int b)
{
    if (a == ONE || (a == ZERO && g->drops_zero_terms)) {
        return a == ONE ? b : ZERO;
    }
    return graph_is_constant(g, a) && g->nodes[a].value == -1 ? graph_unary(g, OP_NEGATE, b)
                                                              : NO_SHORTCUT;
}

static int shorten_chain(graph *g, int a, int b)
{
    const bool is_harmless = graph_is_constant(g, b) && isfinite(g->nodes[b].value);
    if (a == ZERO) {
        return ZERO;
    }
    return graph_is_constant(g, a) || is_harmless ? graph_binary(g, OP_MULTIPLY, a, b)
                                                  : NO_SHORTCUT;
}

/* A simpler node with the same value. */
static int shortcut(graph *g, const graph_node *n)
{
    const int a = n->in[0];
    const int b = n->in[1];
    switch (n->op) {
    case OP_NEGATE:
        return g->nodes[a].op == OP_NEGATE ? g->nodes[a].in[0] : NO_SHORTCUT;
    case OP_ADD:
        return a == ZERO ? b : NO_SHORTCUT;
    case OP_SUBTRACT:
        return b == ZERO ? a : NO_SHORTCUT;
    case OP_MULTIPLY:
        return shorten_product(g, a, b);
    case OP_DIVIDE:
        return b == ONE ? a : NO_SHORTCUT;
    case OP_CHAIN:
        return shorten_chain(g, a, b);
    case OP_POWER:
        return shorten_power(g, a, b);
    case OP_SELECT:
        if (graph_is_constant(g, a)) {
            return a != ZERO ? b : n->in[2];
        }
        return b == n->in[2] ? b : NO_SHORTCUT;
    default:
        return NO_SHORTCUT;
    }
}

static bool comes_before(const graph *g, int a, int b)
{
    return graph_is_constant(g, a) == graph_is_constant(g, b) ? a < b : graph_is_constant(g, a);
}

static int add_operation(graph *g, graph_node n)
{
    const graph_node *in[] = {&g->nodes[n.in[0]], &g->nodes[n.in[1]], &g->nodes[n.in[2]]};
    n.reads = in[0]->reads | in[1]->reads | in[2]->reads;
    if (n.reads == 0) {
        return graph_constant(g, operate(n.op, in[0]->value, in[1]->value, in[2]->value, n.table));
    }
    if ((n.op == OP_ADD || n.op == OP_MULTIPLY) && comes_before(g, n.in[1], n.in[0])) {
        n = (graph_node){n.op, n.reads, .in = {n.in[1], n.in[0]}};
    }
    const int shorter = shortcut(g, &n);
    return shorter != NO_SHORTCUT ? shorter : intern(g, n);
}

int graph_ternary(graph *g, operation op, int a, int b, int c)
{
    return add_operation(g, (graph_node){op, .in = {a, b, c}});
}

int graph_steps(graph *g, const step_table *table, int a)
{
    graph_node n = {OP_STEPS, .in = {a}};
    n.table = table;
    return add_operation(g, n);
}

node_list graph_needed(const graph *g, const int *roots, int count, arena *scratch)
{
    int end = 0;
    for (int i = 0; i < count; i++) {
        end = roots[i] < end ? end : roots[i] + 1;
    }
    int *marks = arena_ints(scratch, end);
    if (!marks) {
        return (node_list){0};
    }
    for (int i = 0; i < count; i++) {
        marks[roots[i]] = true;
    }
    /* The list grows down from the end, over the marks that have been read. */
    int first = end;
    for (int node = end - 1; node >= 0; node--) {
        if (marks[node]) {
            for (int k = 0; k < operand_count(g->nodes[node].op); k++) {
                marks[g->nodes[node].in[k]] = true;
            }
            marks[--first] = node;
        }
    }
    return (node_list){end - first, marks + first};
}

void graph_substitute(graph *to, const graph *from, int *roots, int count,
                      input_replacement *replace, void *context)
{
    arena scratch = {0};
    const node_list needed = graph_needed(from, roots, count, &scratch);
    int *image = arena_ints(&scratch, needed.count > 0 ? needed.nodes[needed.count - 1] + 1 : 0);
    for (int i = 0; image && i < needed.count; i++) {
        graph_node n = from->nodes[needed.nodes[i]];
        for (int k = 0; k < operand_count(n.op); k++) {
            n.in[k] = image[n.in[k]];
        }
        if (n.op == OP_INPUT) {
            image[needed.nodes[i]] = replace(context, n.input);
        } else {
            image[needed.nodes[i]] =
                n.op == OP_CONSTANT ? graph_constant(to, n.value) : add_operation(to, n);
        }
    }
    for (int i = 0; i < count; i++) {
        roots[i] = image ? image[roots[i]] : ZERO;
    }
    to->memory->failed |= scratch.failed;
    arena_free(&scratch);
}
