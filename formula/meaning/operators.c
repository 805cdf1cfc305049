/* Derivatives and integrals within formulas. Each becomes a variable of the problem. */
#include "formula/meaning/functions.h"
#include "formula/meaning/translate.h"
#include "lib/length.h"
#include "lib/order.h"

static const char *const operator_names[] = {[FO_INTEGRAL] = "fractional_integral",
                                             [FO_CAPUTO] = "caputo",
                                             [FO_RL] = "rl",
                                             [FO_RIGHT_INTEGRAL] = "right_integral",
                                             [FO_RIGHT_CAPUTO] = "right_caputo",
                                             [FO_RIGHT_RL] = "right_rl"};

int operator_named(const reader *r, text_span word)
{
    for (int kind = 0; kind < LENGTH_OF(operator_names); kind++) {
        if (span_is(r->text, word, operator_names[kind])) {
            return kind;
        }
    }
    return -1;
}

/* An operator by name, with the arguments that it takes. */
static bool is_named_operator(const reader *r, const syntax *s, operator_use *use)
{
    const bool is_named = s->kind == SYNTAX_CALL && s->count >= 3 &&
                          s->first->kind == SYNTAX_NAME && s->first->count == 0;
    const built_in *f = is_named ? built_in_named(r->text, s->first->word) : NULL;
    if (!f || f->form != CALL_OPERATOR || s->count - 1 < f->least || s->count - 1 > f->most) {
        return false;
    }
    const syntax *order = s->first->next->next;
    const kernel_kind kernel = kernel_named(r, s->first->word);
    const fo_operator_kind kind =
        kernel == KERNEL_NONE ? (fo_operator_kind)operator_named(r, s->first->word) : FO_CAPUTO;
    *use = (operator_use){kind, kernel, order->next, s->first->next, order, 0};
    return true;
}

bool is_operator(const reader *r, const syntax *s, operator_use *use)
{
    if (s->kind == SYNTAX_PRIMES) {
        *use = (operator_use){FO_CAPUTO, .operand = s->first, .primes = s->number};
        return true;
    }
    if (s->kind == SYNTAX_DERIVATIVE) {
        *use = r->meaning_of_d;
        use->order = s->first;
        use->operand = s->last;
    } else if (!is_named_operator(r, s, use)) {
        return false;
    }
    const syntax *operand = without_time(r, use->operand);
    if (use->kind == FO_CAPUTO && use->kernel == KERNEL_NONE && operand->kind == SYNTAX_PRIMES) {
        use->primes = operand->number;
        use->operand = operand->first;
    }
    return true;
}

double order_of(reader *r, const operator_use *use)
{
    if (!use->order) {
        return use->primes;
    }
    const unsigned reads = reads_of(r, translate_freely(r, use->order));
    if (reads & READS_VARYING) {
        refuse_as(r, use->order->at, FO_ERROR_UNSUPPORTED, "an order that %s\nuse a constant order",
                  reads == READS_TIME ? "varies with time is supported only for Caputo's "
                                        "derivative from the left, up to order 1"
                                      : "depends on an unknown is not supported");
    }
    return translate_number(r, use->order, "an order") + use->primes;
}

fo_var note_new_variable(reader *r, fo_var var, variable_notes notes)
{
    if (var >= 0) {
        r->notes[var] = notes;
        add_place(r, r->problem->variables[var].name, notes.at);
    }
    locate_mistake(r, notes.at);
    return reader_ok(r) ? var : -1;
}

/* The variable that holds a formula, for an operator to apply to. */
static fo_var expression_for(reader *r, int node, const syntax *operand)
{
    fo_problem *p = r->problem;
    for (fo_var var = 0; var < p->variable_count; var++) {
        if (p->variables[var].defined == BY_FORMULA && p->variables[var].formula.node == node) {
            return var;
        }
    }
    const syntax *bare = without_time(r, operand);
    const bool is_named = bare->kind == SYNTAX_NAME && !is_word(r->text, bare, "t");
    writer w = {.memory = &r->scratch};
    if (is_named) {
        write_string(&w, translate_indices(r, bare).text);
    } else {
        write_format(&w, "(%s)", quote(r, bare->at));
    }
    const char *name = unique_name(r, written(&w), is_named ? "" : quote_scope(r));
    return note_new_variable(r, problem_add_expression(p, name, as_callback(node)),
                             (variable_notes){.at = operand->at});
}

/* An expression that has a derivative has a start, which must be that of its formula. */
static void tie_start(reader *r, fo_var var, const operator_use *use, double order)
{
    fo_problem *p = r->problem;
    const text_span at = use->operand->at;
    if (order > 1) {
        refuse(r, at,
               "a derivative of an order above 1 applies only to a variable\ndeclare function w, "
               "with the equation w = ... and its values at the start");
    }
    if (r->notes[var].has_derivative) {
        return;
    }
    r->notes[var].has_derivative = true;
    const moment own_end = is_right_sided(use->kind) ? MOMENT_END : MOMENT_START;
    const int start = at_moment(r, p->variables[var].formula.node, own_end, at);
    if (graph_is_constant(r->g, start)) {
        (own_end == MOMENT_END ? fo_final : fo_initial)(p, var, value_of(r, start));
    } else {
        const int held = graph_input(r->g, (slot){own_end == MOMENT_END ? IN_END : IN_START, var});
        const char *name = unique_name(r, "the start of ", p->variables[var].name);
        const callback gap = as_callback(graph_binary(r->g, OP_SUBTRACT, held, start));
        (void)problem_add_constraint(p, (constraint){name, FO_ROLE_END_CONSTRAINT, gap, {0, 0}});
        add_place(r, name, at);
    }
    locate_mistake(r, at);
}

/* As it is written, so that it is the same at each point of a sweep. */
static const char *operator_name(reader *r, const syntax *s, const operator_use *use, fo_var of)
{
    writer operand = {.memory = &r->scratch};
    write_format(&operand, "%s%.*s", r->problem->variables[of].name, (int)use->primes,
                 "''''''''''");
    writer w = {.memory = &r->scratch};
    if (use->order && s->kind == SYNTAX_DERIVATIVE) {
        write_format(&w, "D^%s %s", quote(r, use->order->at), written(&operand));
    } else if (use->order) {
        write_format(&w, "%s(%s, %s)", quote(r, s->first->at), written(&operand),
                     quote(r, (text_span){use->order->at.start, s->last->at.end}));
    }
    return unique_name(r, written(use->order ? &w : &operand), "");
}

static fo_var operator_on(reader *r, fo_var of, const syntax *s, const operator_use *use,
                          double order)
{
    fo_problem *p = r->problem;
    const bool is_identity = order_is_zero(order);
    for (fo_var var = 0; var < p->variable_count; var++) {
        const variable *v = &p->variables[var];
        const bool is_same =
            is_identity ? v->order == 0 : v->order == order && v->operation == use->kind;
        if (v->defined == BY_OPERATOR && v->of == of && is_same &&
            r->notes[var].is_primed == !use->order) {
            return var;
        }
    }
    const fo_var var = fo_operator(p, operator_name(r, s, use, of), of, use->kind, order);
    return note_new_variable(
        r, var, (variable_notes){.at = s->at, .is_primed = !use->order, .has_made_up_name = true});
}

static fo_var kernel_derivative_of(reader *r, fo_var of, const syntax *s, const operator_use *use,
                                   const fo_kernel *kernel)
{
    fo_problem *p = r->problem;
    for (fo_var var = 0; var < p->variable_count; var++) {
        const variable *v = &p->variables[var];
        if (v->defined == BY_KERNEL && v->of == of && kernels_are_same(&v->kernel, kernel)) {
            return var;
        }
    }
    return note_new_variable(r, fo_kernel_derivative(p, operator_name(r, s, use, of), of, *kernel),
                             (variable_notes){.at = s->at, .has_made_up_name = true});
}

static void check_use(reader *r, const syntax *s, const operator_use *use, int operand)
{
    if (s->kind == SYNTAX_DERIVATIVE && find_entry(r, "D")) {
        const char *of = quote(r, s->last->at);
        const char *order = quote(r, s->first->at);
        refuse(r, s->at,
               "D is also a name in this model, so this could be a derivative or a product\nwrite "
               "%s(%s, %s) or D^%s*%s",
               use->kernel == KERNEL_NONE ? operator_names[use->kind]
                                          : kernel_words[use->kernel].name,
               of, order, order, of);
    } else if (!is_integral(use->kind) && !(reads_of(r, operand) & READS_VARYING)) {
        refuse(r, use->operand->at,
               "'%s' does not vary with time, so it has no derivative\nan initial value is written "
               "as x(0) = 1",
               quote(r, use->operand->at));
    }
}

/* Whether the variable has this derivative anyway. One from its far side takes the next whole one.
 */
static bool is_smooth_enough(const fo_problem *p, fo_var of, fo_operator_kind kind, double order)
{
    bool is_implied = p->variables[of].defined == BY_FORMULA;
    for (fo_var var = 0; var < p->variable_count; var++) {
        const variable *v = &p->variables[var];
        const bool counts =
            var == of ? v->defined == BY_RATE
                      : (v->defined == BY_OPERATOR || v->defined == BY_KERNEL) && v->of == of;
        const bool is_far =
            is_right_sided(v->operation) != is_right_sided(kind) && !is_whole(v->order);
        is_implied |= counts && !is_integral(v->operation) &&
                      v->order + order_rounding >= (is_far ? ceil(order) : order);
    }
    return is_implied;
}

/* A derivative with a kernel asks only that its operand have some derivative. */
static const double least_kernel_order = 1e-9;

int translate_operator(reader *r, const syntax *s, const operator_use *use)
{
    const int operand = translate_for(r, use->operand, (purpose){READS_ALONG_PATH, "an operator"});
    check_use(r, s, use, operand);
    const fo_kernel kernel = translate_kernel(r, use);
    const double order = kernel.kind == KERNEL_NONE ? order_of(r, use) : least_kernel_order;
    if (order > MAX_ORDER || (order < 0 && !order_is_zero(order))) {
        refuse_as(r, s->at, order < 0 ? FO_ERROR_PROBLEM : FO_ERROR_LIMIT,
                  "this order is %s, and must lie from 0 to %d%s", numeral_of(order).text,
                  MAX_ORDER, order < 0 ? "\nan integral is fractional_integral(x, order)" : "");
    }
    if (!spend(r, s->at, steps_of_pass(r->problem->variable_count))) {
        return ZERO;
    }
    const bool differentiates = !is_integral(use->kind);
    fo_var of = variable_in(r, operand, IN_PATH);
    if (of < 0 || (differentiates && r->problem->variables[of].defined >= BY_OPERATOR)) {
        of = expression_for(r, operand, use->operand);
        if (of >= 0 && differentiates && !order_is_zero(order)) {
            tie_start(r, of, use, order);
        }
    }
    if (r->is_unused && of >= 0 && differentiates && !order_is_zero(order) &&
        !is_smooth_enough(r->problem, of, use->kind, order)) {
        refuse(r, s->at,
               "nothing in the problem reads this derivative, but it would make '%s' smoother, and "
               "so change the problem\ndelete it, or read it in the cost or an equation",
               r->problem->variables[of].name);
    }
    if (!reader_ok(r)) {
        return ZERO;
    }
    const fo_var var = kernel.kind == KERNEL_NONE ? operator_on(r, of, s, use, order)
                                                  : kernel_derivative_of(r, of, s, use, &kernel);
    return var >= 0 ? graph_input(r->g, (slot){IN_PATH, var}) : ZERO;
}
