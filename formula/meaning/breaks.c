/* While the branches within it stay as they are, a choice whose condition is monotone in t changes
 * only once. So bisection on "all is as before" finds each change in turn, to the last bit. A
 * condition that is not monotone is cut at its turning points, which a grid brackets. */
#include "formula/meaning/breaks.h"

#include "formula/graph/differentiate.h"

#include <float.h>
#include <stdio.h>
#include <stdlib.h>

enum {
    GRID_CELLS = 2048,
    OCTAVES = 48,        /* searched past the guess of a final time that has no upper bound */
    TURNS_IN_A_CELL = 4, /* more are the rounding of a slope of zero */
    TURNS_OF_A_WAVE = 8, /* in the doubling cells, which cannot follow one */
    OPERATIONS_A_STEP = 100,
    OUT_BRANCHES = IN_TIME + 1
};

/* Changes within this share of their time are one, as where t/7 and t - 7 round differently. */
static const double same_time = 64 * DBL_EPSILON;

/* Of one choice, with all that lie within it. */
typedef struct branch_search {
    reader *r;
    double end;
    arena memory;
    tape steps;
    double *registers;
    int branches, count; /* the rest tell whether their conditions rise */
    double *before, *now;
    int operations; /* that are not yet counted as steps */
} branch_search;

static int add_root(int *roots, int count, const callback *function)
{
    roots[count] = function->node;
    return count + function->is_formula;
}

static node_list nodes_along_path(reader *r)
{
    const fo_problem *p = r->problem;
    int *roots = arena_ints(&r->scratch, 2 + 2 * (size_t)p->variable_count + p->constraint_count);
    if (!roots) {
        return (node_list){0};
    }
    int count = add_root(roots, 0, &p->running);
    for (const variable *v = p->variables; v != p->variables + p->variable_count; v++) {
        const callback given = v->fixed.formula ? as_callback(v->fixed.formula->node) : v->formula;
        count = add_root(roots, count, &given);
        if (v->kernel.kind == KERNEL_PSI_CAPUTO || v->kernel.kind == KERNEL_VARIABLE_ORDER) {
            roots[count++] = ((const kernel_formula *)v->kernel.data)->node;
        }
    }
    for (int i = 0; i < p->constraint_count; i++) {
        count = add_root(roots, count, &p->constraints[i].formula);
    }
    return graph_needed(r->g, roots, count, &r->scratch);
}

static bool is_choice_in_time(const graph_node *n)
{
    return n->reads == READS_TIME && (n->op == OP_LESS || n->op == OP_LESS_EQUAL ||
                                      n->op == OP_FLOOR || n->op == OP_STEPS || n->op == OP_ABS);
}

static void add_sign(branch_search *b, tape_result *results, int node)
{
    if (!graph_is_constant(b->r->g, node)) {
        results[b->count] = (tape_result){node, {OUT_BRANCHES, b->count}};
        b->count++;
    }
}

/* Marks the choices that it covers. */
static void record_branches(branch_search *b, int choice, bool *is_covered)
{
    graph *g = b->r->g;
    const node_list nodes = graph_needed(g, &choice, 1, &b->memory);
    int *slope = arena_ints(&b->memory, (size_t)choice + 1);
    tape_result *results = arena_alloc(&b->memory, 2 * (size_t)nodes.count, sizeof *results);
    if (!results) {
        return;
    }
    slope[graph_input(g, (slot){IN_TIME, 0})] = ONE;
    sweep_forward(g, nodes, slope);
    for (int i = 0; i < nodes.count; i++) {
        const graph_node n = g->nodes[nodes.nodes[i]];
        is_covered[nodes.nodes[i]] = true;
        if (is_choice_in_time(&n)) {
            add_sign(b, results,
                     n.op == OP_ABS ? graph_binary(g, OP_LESS, n.in[0], ZERO) : nodes.nodes[i]);
        }
    }
    b->branches = b->count;
    for (int i = 0; i < nodes.count; i++) {
        const graph_node n = g->nodes[nodes.nodes[i]];
        if (is_choice_in_time(&n)) {
            add_sign(b, results, graph_binary(g, OP_LESS, slope[n.in[1]], slope[n.in[0]]));
        }
    }
    b->steps = tape_record(g, results, b->count, &b->memory);
    b->registers = tape_registers(&b->steps, &b->memory);
    b->before = arena_doubles(&b->memory, b->count);
    b->now = arena_doubles(&b->memory, b->count);
}

static void find_branches(branch_search *b, double t, double *values)
{
    const tape_array arrays[] = {
        [IN_TIME] = of_one_point(&t), [OUT_BRANCHES] = of_one_point(values)};
    (void)tape_run(&b->steps, b->registers, 1, arrays);
    b->operations += 1 + b->steps.instruction_count;
    if (b->operations >= OPERATIONS_A_STEP) {
        (void)spend(b->r, b->r->interval->at, b->operations / OPERATIONS_A_STEP);
        b->operations = 0;
    }
}

/* Looks at the first `count` signs. */
static bool has_changed(branch_search *b, double t, int count)
{
    find_branches(b, t, b->now);
    for (int k = 0; k < count; k++) {
        if (b->now[k] != b->before[k] && !(isnan(b->now[k]) && isnan(b->before[k]))) {
            return true;
        }
    }
    return false;
}

static bool is_short_decimal(double t)
{
    char digits[40];
    (void)snprintf(digits, sizeof digits, "%.15g", t);
    return strtod(digits, NULL) == t;
}

/* The change lies between two neighbouring doubles. The solver keeps off a break, so either will
 * do, and t <= 1 gives 1 as t < 1 does. */
static double find_change(branch_search *b, double low, double high, int count)
{
    double middle = low + (high - low) / 2;
    while (middle > low && middle < high && reader_ok(b->r)) {
        *(has_changed(b, middle, count) ? &high : &low) = middle;
        middle = low + (high - low) / 2;
    }
    return is_short_decimal(low) ? low : high;
}

static double just_after(const fo_problem *p, double t)
{
    return t + same_time * fmax(fabs(t), fmin(p->end - p->start, 1));
}

static void add_break(branch_search *b, double t)
{
    fo_problem *p = b->r->problem;
    bool is_new = just_after(p, t) < b->end;
    const double reach = just_after(p, t) - t;
    for (int i = 0; i < p->break_count; i++) {
        is_new &= fabs(p->breaks[i] - t) > reach;
    }
    if (is_new && p->break_count == MAX_BREAKS) {
        refuse_as(b->r, b->r->interval->at, FO_ERROR_LIMIT,
                  "the formulas jump or have a kink at more than %d times\n%s", MAX_BREAKS,
                  p->final_time >= 0 ? "give the final time an upper bound" : "smooth them");
    } else if (is_new) {
        fo_break(p, t);
    }
}

/* Returns the number of turning points that it met. */
static int search_cell(branch_search *b, double t, double next)
{
    int turns = 0;
    int count = b->count;
    while (t < next && has_changed(b, next, count) && reader_ok(b->r)) {
        const double change = find_change(b, t, next, count);
        t = just_after(b->r->problem, change);
        if (has_changed(b, t, b->branches)) {
            add_break(b, change);
        } else if (++turns == TURNS_IN_A_CELL) {
            count = b->branches;
        }
        memcpy(b->before, b->now, b->count * sizeof *b->now);
    }
    return turns;
}

/* The grid is even up to the final time or its guess, and doubles from there. */
static void search_interval(branch_search *b)
{
    const fo_problem *p = b->r->problem;
    const double length = (isfinite(b->end) ? b->end : p->end) - p->start;
    const int cells = b->count > b->branches ? GRID_CELLS : 1;
    int late_turns = 0;
    double t = just_after(p, p->start);
    find_branches(b, t, b->before);
    for (int cell = 1; cell <= cells + OCTAVES && t < b->end; cell++) {
        const double share = cell <= cells ? (double)cell / cells : exp2(cell - cells);
        const double next = fmin(p->start + share * length, b->end);
        const int turns = search_cell(b, t, next);
        late_turns += cell > cells ? turns : 0;
        t = next;
    }
    if (late_turns >= TURNS_OF_A_WAVE) {
        refuse(b->r, b->r->interval->at,
               "the formulas jump or have a kink again and again, for all time\ngive the final "
               "time an upper bound");
    }
}

void declare_breaks(reader *r)
{
    const fo_problem *p = r->problem;
    const node_list nodes = nodes_along_path(r);
    bool *is_covered = arena_alloc(&r->scratch, r->g->count, sizeof(bool));
    double end = p->end;
    if (p->final_time >= 0) {
        const variable *v = &p->variables[p->final_time];
        end = v->fixed.count > 0 ? v->fixed.values[0] : v->bounds.upper;
    }
    r->scope = NULL;
    for (int i = nodes.count - 1; i >= 0 && reader_ok(r); i--) {
        const int node = nodes.nodes[i];
        if (!is_covered[node] && is_choice_in_time(&r->g->nodes[node])) {
            branch_search b = {.r = r, .end = end};
            record_branches(&b, node, is_covered);
            r->scratch.failed |= b.memory.failed;
            if (spend(r, r->interval->at, steps_of_pass(r->g->count))) {
                search_interval(&b);
            }
            arena_free(&b.memory);
        }
    }
}
