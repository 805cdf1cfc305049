#include "ocp/model/expansion.h"

#include "lib/moments.h"
#include "ocp/model/derivative_forms.h"

/* The paper's formula serves fractional integrals of functions, which can be differentiated. */
bool is_expanded_whole(const builder *b, const variable *op)
{
    const variable *of = &b->problem->variables[op->of];
    const int derivatives = expansion_derivatives(b->expanded);
    return expansion_is_chosen(b->expanded) && is_integral(op->operation) && !is_whole(op->order) &&
           (derivatives == 0 || (of->defined == BY_NOTHING && of->kind == FO_VAR_STATE) ||
            (of->defined == BY_RATE && of->order >= derivatives && !is_rl_derivative(of)));
}

/* The terms A_i (t - a)^(order + i) x^(i) of the paper's formula, beside one channel. */
linear_form expanded_integral(builder *b, const variable *op)
{
    const expansion *e = b->expanded;
    const bool right = is_right_sided(op->operation);
    const int derivatives = expansion_derivatives(e);
    linear_form f = add_channel(b, (channel){kernel_of_integral(e, op->order, derivatives), right,
                                             .forcing = b->model->quantities[op->of].value});
    moment_table table;
    if (!(e->kind == EXPANSION_PAPER ? moments_paper(&table, b->memory, op->order, e->n, e->last)
                                     : moments_taylor(&table, b->memory, op->order, e->last))) {
        return f;
    }
    for (int i = 1; i <= derivatives; i++) {
        const linear_form derivative = ordinary_derivative(b, op->of, i);
        for (int k = 0; k < derivative.count; k++) {
            term t = derivative.terms[k];
            if (t.power != 0 && t.from_right != right) {
                builder_fail(b, FO_ERROR_UNSUPPORTED, NULL,
                             "'%s' can be expanded up to the first derivative only", op->name);
            }
            t.coefficient *= table.jet[i - 1] * (right && i % 2 ? -1 : 1);
            t.power += op->order + i;
            t.from_right = right;
            f = form_with(b, f, t);
        }
    }
    return f;
}

/* An equation whose expansion reads x' has one mode too many; see expansion_closure.h. */
void plan_closure(builder *b)
{
    const fo_problem *p = b->problem;
    expansion_closure *c = &b->model->closure;
    int expanded = 0;
    for (fo_var var = 0; var < p->variable_count; var++) {
        const variable *op = &p->variables[var];
        if (op->defined == BY_OPERATOR && is_expanded_whole(b, op) &&
            p->variables[op->of].defined == BY_NOTHING) {
            *c = (expansion_closure){.function = op->of, .integral = var, .order = op->order};
            expanded++;
        }
    }
    const int derivatives = expansion_derivatives(b->expanded);
    if (derivatives == 0 || expanded == 0 || p->sense != 0) {
        return;
    }
    c->applies = true;
    c->wanted = !b->mode_decays;
    if (derivatives > 1 || p->variable_count != 2 || p->constraint_count != 1 ||
        is_right_sided(p->variables[c->integral].operation) ||
        p->constraints[0].role != FO_ROLE_PATH_CONSTRAINT) {
        builder_fail(b, FO_ERROR_UNSUPPORTED, NULL,
                     "an expansion that reads derivatives serves one equation in one function and "
                     "its left integral, up to the first derivative; use n = 1 or the default");
    }
}

void add_closure_condition(builder *b)
{
    expansion_closure *closure = &b->model->closure;
    if (builder_ok(b) && closure->wanted) {
        closure->slope = ordinary_derivative(b, closure->function, 1);
        closure->output = add_symbol(b, SYMBOL_OUTPUT, "the closure condition");
        add_row(b, AT_END, form_of(b, closure->output), "the closure condition");
    }
}

void check_expansion(builder *b)
{
    const ocp_model *m = b->model;
    const char *plain = NULL;
    for (const channel *c = m->channels; c != m->channels + m->channel_count; c++) {
        plain = !kernel_is_ordinary(&c->kernel) && !kernel_reads_derivatives(&c->kernel)
                    ? m->symbols[c->y].name
                    : plain;
    }
    if (plain && expansion_derivatives(b->expanded) > 0 &&
        (b->expanded->kind == EXPANSION_TAYLOR || !model_has_kernel(m, kernel_reads_derivatives))) {
        builder_fail(b, FO_ERROR_UNSUPPORTED, NULL,
                     "this expansion reads derivatives of the integrand, which do not exist for "
                     "'%s'; it serves integrals of unknown functions. Use n = 1",
                     plain);
    }
}
