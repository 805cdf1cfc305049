/* Values at an earlier time, and what they are before the start. */
#include "formula/meaning/translate.h"

#include "formula/syntax/writer.h"

/* For t plus or minus known numbers; else NaN. */
static double delay_in(const reader *r, int time)
{
    double delay = 0;
    for (const graph_node *n = &r->g->nodes[time]; n->op != OP_INPUT;) {
        const bool is_first_known = n->op == OP_ADD && graph_is_constant(r->g, n->in[0]);
        if (n->op != OP_ADD && n->op != OP_SUBTRACT) {
            return NAN;
        }
        delay += (n->op == OP_ADD ? -1 : 1) * value_of(r, n->in[!is_first_known]);
        n = &r->g->nodes[n->in[is_first_known]];
    }
    return delay;
}

typedef struct shift {
    reader *r;
    const syntax *call;
    int time;
    double delay;
} shift;

static fo_var delayed_variable(const shift *s, fo_var of)
{
    reader *r = s->r;
    fo_problem *p = r->problem;
    const variable *operand = &p->variables[of];
    for (fo_var var = 0; var < p->variable_count; var++) {
        const variable *v = &p->variables[var];
        if (v->defined == BY_DELAY && v->delay == s->delay + operand->delay &&
            v->of == (operand->defined == BY_DELAY ? operand->of : of)) {
            return var;
        }
    }
    writer name = {.memory = &r->scratch};
    write_format(&name, "%s(%s)", operand->name, quote(r, s->call->last->at));
    const char *suffix = problem_has_name(p, written(&name)) ? quote_scope(r) : "";
    return note_new_variable(r, fo_delayed(p, unique_name(r, written(&name), suffix), of, s->delay),
                             (variable_notes){.at = s->call->at, .has_made_up_name = true});
}

static int input_at_shifted_time(void *context, slot input)
{
    const shift *s = context;
    if (input.array != IN_PATH) {
        return input.array == IN_TIME ? s->time : graph_input(s->r->g, input);
    }
    const bool goes_on = spend(s->r, s->call->at, steps_of_pass(s->r->problem->variable_count));
    const fo_var var = goes_on ? delayed_variable(s, input.index) : -1;
    return var >= 0 ? graph_input(s->r->g, (slot){IN_PATH, var}) : ZERO;
}

static void check_delay(const shift *s)
{
    reader *r = s->r;
    const text_span at = s->call->last->at;
    const unsigned reads = reads_of(r, s->time);
    if (reads != READS_TIME || isnan(s->delay)) {
        const char *kind = reads & READS_PATH ? "depends on a state or a control" : "is unknown";
        refuse_as(r, at, FO_ERROR_UNSUPPORTED,
                  "a delay that %s is not supported\nwrite t - tau with a known number tau; for a "
                  "product write *",
                  reads == READS_TIME ? "varies with time" : kind);
    } else if (s->delay < 0) {
        refuse_as(r, at, FO_ERROR_UNSUPPORTED,
                  "this time lies %s ahead, and an advance is not supported\nwrite t - tau with "
                  "tau >= 0; for a product write *",
                  numeral_of(-s->delay).text);
    }
}

/* A known function can be read at any known time. */
int translate_shift(reader *r, int node, const syntax *call)
{
    shift s = {r, call, translate_freely(r, call->last), 0};
    s.delay = delay_in(r, s.time);
    if (reads_of(r, node) & READS_PATH || reads_of(r, s.time) != READS_TIME) {
        check_delay(&s);
    }
    if (spend(r, call->at, r->g->nodes[node].op == OP_INPUT ? 1 : 10 * steps_of_pass(node))) {
        graph_substitute(r->g, r->g, &node, 1, input_at_shifted_time, &s);
    }
    return reader_ok(r) ? node : ZERO;
}

/* It is read only for one delay from the start, and stays at its last value after that. */
static void shift_history(reader *r, variable *v, int node)
{
    const fo_problem *p = r->problem;
    graph *g = r->g;
    const int t = graph_input(g, (slot){IN_TIME, 0});
    shift s = {r, .time = graph_ternary(
                      g, OP_SELECT,
                      graph_binary(g, OP_LESS, t, graph_constant(g, p->start + v->delay)),
                      graph_binary(g, OP_SUBTRACT, t, graph_constant(g, v->delay)),
                      graph_constant(g, time_in_history(p, INFINITY, v->delay)))};
    if (spend(r, r->notes[v - p->variables].at, 10 * steps_of_pass(node))) {
        graph_substitute(g, g, &node, 1, input_at_shifted_time, &s);
        v->formula = as_callback(node);
    }
}

void apply_histories(reader *r)
{
    fo_problem *p = r->problem;
    r->scope = NULL;
    for (fo_var var = 0; var < p->variable_count && reader_ok(r); var++) {
        variable *v = &p->variables[var];
        variable_notes *notes = &r->notes[var];
        if (v->delay > 0 && p->variables[v->of].history.formula) {
            shift_history(r, v, p->variables[v->of].history.formula->node);
        }
        if (v->defined == BY_RATE && time_function_given(&v->history) && !notes->is_start_stated &&
            !is_right_sided(v->operation) && !is_rl_derivative(v)) {
            fo_initial(p, var, time_function_value(&v->history, p, p->start));
            notes->is_anchored = notes->starts_from_history = true;
            locate_mistake(r, notes->at);
        }
    }
}
