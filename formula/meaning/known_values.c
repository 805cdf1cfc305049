#include "formula/meaning/known_values.h"

#include "formula/meaning/translate.h"

/* The variable on the left. It must be one that the model has without this statement. */
static fo_var target_variable(reader *r, const syntax *target, const char *mend)
{
    const int earlier = r->problem->variable_count;
    const int node = translate_freely(r, target);
    const fo_var on_path = variable_in(r, node, IN_PATH);
    const fo_var var = on_path >= 0 ? on_path : variable_in(r, node, IN_CONSTANT);
    if (var < 0 || var >= earlier) {
        refuse(r, target->at, "'%s' is no unknown of the solve\n%s", quote(r, target->at), mend);
    }
    return reader_ok(r) ? var : -1;
}

static int course_node(reader *r, fo_var var, const syntax *value, const char *what)
{
    const bool varies = varies_with_time(r->problem->variables[var].kind);
    const int node = translate_for(r, value, (purpose){varies ? READS_TIME : 0, what});
    return spend(r, value->at, reads_of(r, node) ? 10 * steps_of_pass(r->g->count) : 0) ? node
                                                                                        : ZERO;
}

void state_guess(reader *r)
{
    fo_problem *p = r->problem;
    const syntax *target = r->current.stated->parts;
    const fo_var var = target_variable(r, target, "write guess x = formula of t");
    const int node = var >= 0 ? course_node(r, var, target->next, "a guess") : ZERO;
    if (graph_is_constant(r->g, node)) {
        fo_guess(p, var, value_of(r, node));
    } else {
        p->variables[var].guess = course_of(r->model, node, &p->memory);
    }
    understand(r, SECTION_GUESS);
}

void state_fixed(reader *r)
{
    fo_problem *p = r->problem;
    const syntax *target = r->current.stated->parts;
    const fo_var var = target_variable(r, target, "fix takes a control or an unknown constant");
    const int node = var >= 0 ? course_node(r, var, target->next, "a fixed value") : ZERO;
    if (var >= 0 && time_function_given(&p->variables[var].fixed)) {
        refuse(r, target->at, "'%s' is fixed twice\ndelete one", p->variables[var].name);
    }
    fo_fix(p, var, graph_is_constant(r->g, node) ? value_of(r, node) : 0);
    if (!graph_is_constant(r->g, node) && reader_ok(r)) {
        p->variables[var].fixed = course_of(r->model, node, &p->memory);
    }
    understand(r, SECTION_GIVEN);
}

void state_history(reader *r)
{
    fo_problem *p = r->problem;
    const syntax *target = r->current.stated->parts;
    const fo_var var =
        target_variable(r, target, "give a history to each state or control that it reads");
    const int node = var >= 0 ? course_node(r, var, target->next, "a history") : ZERO;
    if (var >= 0 && time_function_given(&p->variables[var].history)) {
        refuse(r, target->at, "'%s' has two histories\ndelete one", p->variables[var].name);
    }
    fo_history(p, var, graph_is_constant(r->g, node) ? value_of(r, node) : 0);
    if (!graph_is_constant(r->g, node) && reader_ok(r)) {
        p->variables[var].history = course_of(r->model, node, &p->memory);
    }
    understand(r, SECTION_HISTORY);
}

/* Unlike a condition, it may stand at any time. */
static double time_of_answer(reader *r, const syntax *time)
{
    const fo_problem *p = r->problem;
    const bool is_free = p->final_time >= 0;
    const double t = is_word(r->text, time, "end") && !is_free
                         ? p->end
                         : translate_number(r, time, "the time of an exact value");
    if (t < p->start || (t > p->end && !is_free)) {
        refuse(r, time->at, "%s lies outside the interval", numeral_of(t).text);
    }
    return t;
}

void state_exact(reader *r)
{
    static const char mend[] = "write exact cost, exact x or exact x(1)";
    fo_problem *p = r->problem;
    const syntax *target = without_time(r, r->current.stated->parts);
    const syntax *value = r->current.stated->parts->next;
    const double accuracy = value->next ? translate_number(r, value->next, "an accuracy") : 0;
    understand(r, SECTION_EXACT);
    if (is_word(r->text, target, "cost")) {
        fo_exact_cost(p, translate_number(r, value, "the exact cost"), accuracy);
        return;
    }
    const bool has_time = target->kind == SYNTAX_CALL && target->count == 2;
    const fo_var var = target_variable(r, has_time ? target->first : target, mend);
    if (var >= 0 && (has_time || !varies_with_time(p->variables[var].kind))) {
        const double t = has_time ? time_of_answer(r, target->last) : 0;
        fo_exact_value(p, var, t, translate_number(r, value, "an exact value"), accuracy);
    } else if (var >= 0 && value->next) {
        refuse(r, value->next->at, "an exact course takes no accuracy\nonly a single value does");
    } else if (var >= 0) {
        p->variables[var].exact =
            course_of(r->model, course_node(r, var, value, "an exact course"), &p->memory);
    }
}
