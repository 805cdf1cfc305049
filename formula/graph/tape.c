#include "formula/graph/tape.h"

#include "lib/dense.h"

#include <limits.h>
#include <math.h>

enum {
    MOST_ARRAYS = 8,
    STACK_REGISTERS = 128
};

/* The result of comparing quads: all bits set where it holds. */
typedef int64_t quad_mask __attribute__((vector_size(sizeof(quad))));

typedef struct transfer {
    int reg;
    slot at;
} transfer;

typedef struct instruction {
    operation op;
    int out, in[MOST_OPERANDS];
    const step_table *table;
} instruction;

/* A register is used again after the last reader of its node, so that few are in use. */
typedef struct recorder {
    tape *t;
    int *reg, *last_reader; /* by node */
    int *idle, idle_count;
} recorder;

static void record_instruction(recorder *r, int node, const graph_node *n)
{
    instruction *next = &r->t->instructions[r->t->instruction_count++];
    *next = (instruction){n->op, .table = n->op == OP_STEPS ? n->table : NULL};
    for (int k = 0; k < MOST_OPERANDS; k++) {
        const int operand = n->in[k < operand_count(n->op) ? k : 0];
        next->in[k] = r->reg[operand];
        if (r->last_reader[operand] == node) {
            r->last_reader[operand] = 0;
            r->idle[r->idle_count++] = r->reg[operand];
        }
    }
    next->out = r->reg[node] =
        r->idle_count > 0 ? r->idle[--r->idle_count] : r->t->register_count++;
}

/* Constants take the first registers and keep them. Inputs take the next. */
static void record_nodes(recorder *r, const graph *g, node_list needed)
{
    tape *t = r->t;
    for (const int *node = needed.nodes; node != needed.nodes + needed.count; node++) {
        if (graph_is_constant(g, *node)) {
            t->constants[t->constant_count++] = g->nodes[*node].value;
            r->reg[*node] = t->register_count++;
            r->last_reader[*node] = INT_MAX;
        }
    }
    for (const int *node = needed.nodes; node != needed.nodes + needed.count; node++) {
        if (g->nodes[*node].op == OP_INPUT) {
            r->reg[*node] = t->register_count++;
            t->loads[t->load_count++] = (transfer){r->reg[*node], g->nodes[*node].input};
        }
    }
    for (const int *node = needed.nodes; node != needed.nodes + needed.count; node++) {
        if (operand_count(g->nodes[*node].op) > 0) {
            record_instruction(r, *node, &g->nodes[*node]);
        }
    }
}

tape tape_record(const graph *g, const tape_result *results, int count, arena *memory)
{
    arena scratch = {0};
    int *roots = arena_ints(&scratch, count + 3 * (size_t)g->count);
    for (int i = 0; roots && i < count; i++) {
        roots[i] = results[i].node;
    }
    const node_list needed = graph_needed(g, roots, roots ? count : 0, &scratch);
    memory->failed |= scratch.failed;
    tape t = {.constants = arena_doubles(memory, needed.count)};
    t.stores = arena_alloc(memory, (size_t)count + needed.count, sizeof *t.stores);
    t.instructions = arena_alloc(memory, needed.count, sizeof *t.instructions);
    if (roots && t.instructions) {
        int *by_node = roots + count;
        recorder r = {&t, by_node, by_node + g->count, .idle = by_node + 2 * (size_t)g->count};
        for (int i = 0; i < needed.count; i++) {
            const graph_node *n = &g->nodes[needed.nodes[i]];
            for (int k = 0; k < operand_count(n->op); k++) {
                r.last_reader[n->in[k]] = needed.nodes[i];
            }
        }
        for (int i = 0; i < count; i++) {
            r.last_reader[roots[i]] = INT_MAX;
        }
        t.loads = t.stores + count;
        record_nodes(&r, g, needed);
        for (; t.store_count < count; t.store_count++) {
            const tape_result *result = &results[t.store_count];
            t.stores[t.store_count] = (transfer){r.reg[result->node], result->target};
        }
    }
    arena_free(&scratch);
    return t;
}

static double *with_constants(const tape *t, double *registers)
{
    for (int i = 0; registers && i < QUAD * t->constant_count; i++) {
        registers[i] = t->constants[i / QUAD];
    }
    return registers;
}

double *tape_registers(const tape *t, arena *memory)
{
    return with_constants(t, arena_doubles(memory, (size_t)QUAD * t->register_count));
}

/* Points beyond the last repeat it, so that no lane holds what is slow to compute with. */
DENSE_INLINE void load(const tape *t, quad *reg, int first, int lanes, const tape_array *arrays)
{
    for (const transfer *from = t->loads; from != t->loads + t->load_count; from++) {
        const tape_array *a = &arrays[from->at.array];
        const double *x = a->entries + first * a->stride + from->at.index * a->step;
        const size_t last = (lanes - 1) * a->stride;
        reg[from->reg] =
            (quad){x[0], x[lanes > 1 ? a->stride : 0], x[lanes > 2 ? 2 * a->stride : 0], x[last]};
    }
}

/* Each probe stays 0 while all that goes to its array is finite. */
DENSE_INLINE void store(const tape *t, const quad *reg, int first, int lanes,
                        const tape_array *arrays, quad *probes)
{
    const transfer *const end = t->stores + t->store_count;
    for (const transfer *to = t->stores; to != end;) {
        const int array = to->at.array;
        const tape_array a = arrays[array];
        quad probe = probes[array];
        for (; to != end && to->at.array == array; to++) {
            double *x = a.entries + first * a.stride + to->at.index * a.step;
            const quad value = reg[to->reg];
            probe += 0 * value;
            x[(lanes - 1) * a.stride] = value[3];
            x[lanes > 2 ? 2 * a.stride : 0] = value[2];
            x[lanes > 1 ? a.stride : 0] = value[1];
            x[0] = value[0];
        }
        probes[array] = probe;
    }
}

static void execute_by_lane(const instruction *i, double *registers, int lanes)
{
    double *out = registers + QUAD * (size_t)i->out;
    for (int k = 0; k < QUAD; k++) {
        out[k] = k < lanes ? operate(i->op, registers[QUAD * i->in[0] + k],
                                     registers[QUAD * i->in[1] + k], registers[QUAD * i->in[2] + k],
                                     i->table)
                           : out[0];
    }
}

DENSE_INLINE void execute(const tape *t, quad *reg, int lanes)
{
    const instruction *const end = t->instructions + t->instruction_count;
    for (const instruction *i = t->instructions; i != end; i++) {
        const quad a = reg[i->in[0]];
        const quad b = reg[i->in[1]];
        if (i->op == OP_MULTIPLY) {
            reg[i->out] = a * b;
        } else if (i->op == OP_ADD) {
            reg[i->out] = a + b;
        } else if (i->op == OP_CHAIN) {
            reg[i->out] = (quad)((quad_mask)(a * b) & (a != 0));
        } else if (i->op == OP_SUBTRACT) {
            reg[i->out] = a - b;
        } else if (i->op == OP_NEGATE) {
            reg[i->out] = -a;
        } else if (i->op == OP_DIVIDE) {
            reg[i->out] = a / b;
        } else {
            execute_by_lane(i, (double *)reg, lanes);
        }
    }
}

WIDE_VECTORS unsigned tape_run(const tape *t, double *registers, int points,
                               const tape_array *arrays)
{
    quad probes[MOST_ARRAYS] = {0};
    for (int first = 0; first < points; first += QUAD) {
        const int lanes = points - first < QUAD ? points - first : QUAD;
        load(t, (quad *)registers, first, lanes, arrays);
        execute(t, (quad *)registers, lanes);
        store(t, (quad *)registers, first, lanes, arrays, probes);
    }
    unsigned not_finite = 0;
    for (unsigned array = 0; array < MOST_ARRAYS; array++) {
        not_finite |= (unsigned)(quad_sum(&probes[array]) != 0) << array;
    }
    return not_finite;
}

bool tape_run_alone(const tape *t, int points, const tape_array *arrays)
{
    double on_stack[QUAD * STACK_REGISTERS];
    arena scratch = {0};
    double *registers = t->register_count <= STACK_REGISTERS ? with_constants(t, on_stack)
                                                             : tape_registers(t, &scratch);
    if (registers) {
        (void)tape_run(t, registers, points, arrays);
    }
    const bool ran = !scratch.failed;
    arena_free(&scratch);
    return ran;
}
