/* While every branch stays as it is, one that is linear in t can change only once. So bisection on
 * "all is as before" finds each change in turn, to the last bit. A grid finds most others. */
#include "formula/meaning/breaks.h"

#include <float.h>
#include <stdio.h>
#include <stdlib.h>

enum {
    GRID_CELLS = 512,
    OCTAVES = 48, /* searched past the guess of a final time that has no upper bound */
    OPERATIONS_A_STEP = 200,
    OUT_BRANCHES = IN_TIME + 1
};

/* Changes within this share of their time are one, as where t/7 and t - 7 round differently. */
static const double same_time = 64 * DBL_EPSILON;

typedef struct branch_search {
    reader *r;
    tape steps;
    double *registers;
    int count;
    double *before, *now; /* the branches' values */
    double end;
} branch_search;

static int add_root(int *roots, int count, const callback *function)
{
    roots[count] = function->node;
    return count + function->is_formula;
}

static node_list nodes_along_path(reader *r)
{
    const fo_problem *p = r->problem;
    int *roots = arena_ints(&r->scratch, 2 + (size_t)p->variable_count + p->constraint_count);
    if (!roots) {
        return (node_list){0};
    }
    int count = add_root(roots, 0, &p->running);
    for (const variable *v = p->variables; v != p->variables + p->variable_count; v++) {
        const callback given = v->fixed.formula ? as_callback(v->fixed.formula->node) : v->formula;
        count = add_root(roots, count, &given);
    }
    for (int i = 0; i < p->constraint_count; i++) {
        count = add_root(roots, count, &p->constraints[i].formula);
    }
    return graph_needed(r->g, roots, count, &r->scratch);
}

static void record_branches(branch_search *b)
{
    reader *r = b->r;
    const node_list nodes = nodes_along_path(r);
    tape_result *results = arena_alloc(&r->scratch, nodes.count, sizeof *results);
    for (int i = 0; results && i < nodes.count; i++) {
        const graph_node n = r->g->nodes[nodes.nodes[i]];
        const bool branches = n.op == OP_LESS || n.op == OP_LESS_EQUAL || n.op == OP_FLOOR ||
                              n.op == OP_STEPS || n.op == OP_ABS;
        if (branches && n.reads == READS_TIME) {
            const int side =
                n.op == OP_ABS ? graph_binary(r->g, OP_LESS, n.in[0], ZERO) : nodes.nodes[i];
            results[b->count] = (tape_result){side, {OUT_BRANCHES, b->count}};
            b->count++;
        }
    }
    if (b->count > 0) {
        b->steps = tape_record(r->g, results, b->count, &r->scratch);
        b->registers = tape_registers(&b->steps, &r->scratch);
        b->before = arena_doubles(&r->scratch, b->count);
        b->now = arena_doubles(&r->scratch, b->count);
    }
}

static void find_branches(branch_search *b, double t, double *values)
{
    const tape_array arrays[] = {[IN_TIME] = {&t}, [OUT_BRANCHES] = {values, 1}};
    (void)tape_run(&b->steps, b->registers, 1, arrays);
    (void)spend(b->r, b->r->interval->at, 1 + b->steps.instruction_count / OPERATIONS_A_STEP);
}

static bool has_changed(branch_search *b, double t)
{
    find_branches(b, t, b->now);
    for (int k = 0; k < b->count; k++) {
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
static double find_change(branch_search *b, double low, double high)
{
    for (double middle = low + (high - low) / 2; middle > low && middle < high && reader_ok(b->r);
         middle = low + (high - low) / 2) {
        *(has_changed(b, middle) ? &high : &low) = middle;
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
    for (int i = 0; i < p->break_count; i++) {
        is_new &= just_after(p, fmin(t, p->breaks[i])) < fmax(t, p->breaks[i]);
    }
    if (is_new && p->break_count == MAX_BREAKS) {
        refuse_as(b->r, b->r->interval->at, FO_ERROR_LIMIT,
                  "the formulas jump or have a kink at more than %d times\n%s", MAX_BREAKS,
                  p->final_time >= 0 ? "give the final time an upper bound" : "smooth them");
    } else if (is_new) {
        fo_break(p, t);
    }
}

/* Evenly up to the final time or its guess, and from there by doubling. */
static double grid_time(const branch_search *b, double span_guess, int cell)
{
    const double share = cell <= GRID_CELLS ? (double)cell / GRID_CELLS : exp2(cell - GRID_CELLS);
    return fmin(b->r->problem->start + share * span_guess, b->end);
}

void declare_breaks(reader *r)
{
    const fo_problem *p = r->problem;
    branch_search b = {.r = r, .end = p->end};
    r->scope = NULL;
    record_branches(&b);
    if (b.count == 0 || !reader_ok(r)) {
        return;
    }
    if (p->final_time >= 0) {
        const variable *v = &p->variables[p->final_time];
        b.end = v->fixed.count > 0 ? v->fixed.values[0] : v->bounds.upper;
    }
    const double span_guess = (isfinite(b.end) ? b.end : p->end) - p->start;
    double t = just_after(p, p->start);
    find_branches(&b, t, b.before);
    for (int cell = 1; cell <= GRID_CELLS + OCTAVES && t < b.end; cell++) {
        const double next = grid_time(&b, span_guess, cell);
        while (t < next && has_changed(&b, next) && reader_ok(r)) {
            const double change = find_change(&b, t, next);
            add_break(&b, change);
            t = just_after(p, change);
            find_branches(&b, t, b.before);
        }
        t = fmax(t, next);
    }
}
