/* At a junction that is off by d, either the gap or the multiplier leaves it with a term
 * d distance^order, which the true solution lacks. Each condition sets that term to zero. */
#include "ocp/nlp/junction_conditions.h"

#include "ocp/discrete/indicator.h"

#include <string.h>

typedef struct site {
    const trajectory *path;
    const bvp_collocation *c;
    int element; /* after the junction */
    double *work;
} site;

/* One symbol that changes its arc at a junction. */
typedef struct party {
    int symbol; /* -1 for none */
    contact before, after;
    constraint_order acting;
    bool is_linear; /* H is, in the control that acts on it */
} party;

/* A constraint here is one that no control moves at once; the others count as controls. */
typedef struct parties {
    party met, left;        /* constraints */
    party released, caught; /* controls */
} parties;

/* Extrapolates f / distance^power to the start of an element. */
static void toward_start(const radau_rule *rule, double power, double *weight)
{
    for (int i = 0; i < rule->count; i++) {
        weight[i] = rule->at_start[i] / pow(rule->node[i], power);
    }
}

/* The same toward its end, from the nodes before the last. */
static void toward_end(const radau_rule *rule, double power, double *weight)
{
    for (int i = 0; i + 1 < rule->count; i++) {
        weight[i] = pow(1 - rule->node[i], -power);
        for (int j = 0; j + 1 < rule->count; j++) {
            weight[i] *= j == i ? 1 : (1 - rule->node[j]) / (rule->node[i] - rule->node[j]);
        }
    }
}

static junction_condition on_element(const site *at, const party *p, int element)
{
    const contact side = p->before == CONTACT_NONE ? p->after : p->before;
    return (junction_condition){element, p->symbol,
                                .limit = contact_limit(at->path->model, p->symbol, side)};
}

static junction_condition at_last_node(const site *at, const party *p)
{
    junction_condition equation = on_element(at, p, at->element - 1);
    equation.weight[at->path->mesh->rule.count - 1] = 1;
    return equation;
}

static junction_condition from_before(const site *at, const party *p, double power)
{
    junction_condition equation = on_element(at, p, at->element - 1);
    toward_end(&at->path->mesh->rule, power, equation.weight);
    return equation;
}

static junction_condition from_after(const site *at, const party *p, double power)
{
    junction_condition equation = on_element(at, p, at->element);
    toward_start(&at->path->mesh->rule, power, equation.weight);
    return equation;
}

/* A misplaced junction puts an impulse into the singular control, or at a higher order a pair of
 * them, which its highest Legendre term shows. With memory the control is not smooth in any case,
 * but on the other side the multiplier has no slope. */
static junction_condition beside_singular_arc(const site *at, const party *p, bool arc_follows)
{
    const radau_rule *rule = &at->path->mesh->rule;
    const int element = at->element - !arc_follows;
    const double order = order_of_singular_arc(at->path->model, at->c, element * rule->count,
                                               contacts_on(at->path, element), p->symbol, at->work);
    if (model_regular_rate(at->path->model) < 2 && order <= 1 + order_rounding) {
        return arc_follows ? from_before(at, p, 1) : from_after(at, p, 1);
    }
    junction_condition equation = on_element(at, p, element);
    memcpy(equation.weight, rule->legendre[rule->count - 1], sizeof equation.weight);
    return equation;
}

/* Up to this order a slack needs no point load to stop at zero, so its own value there tells. */
static const double unloaded_order = 1.25;

/* A control that leaves its bound without a jump can only bring the slack in on a tangent. */
static junction_condition meet_constraint(const site *at, const parties *who)
{
    const party *met = &who->met;
    if (met->before == CONTACT_TOUCH || (who->released.symbol >= 0 && !met->is_linear)) {
        return from_before(at, met, 1);
    }
    return met->acting.order > unloaded_order ? from_before(at, met, met->acting.order)
                                              : at_last_node(at, met);
}

/* A control has run out when its gap has fallen to this share of its widest on the arc. */
static const double run_out_share = 0.2;

/* A constraint is left either by a jump of its control, or because that reaches its bound, as a
 * lockdown does at herd immunity. Then the multiplier ends in a point load, and tells nothing. */
static bool runs_out(const site *at, const parties *who)
{
    const int nodes = at->path->mesh->rule.count;
    const int last = at->element * nodes - 1;
    const double limit = contact_limit(at->path->model, who->caught.symbol, who->caught.after);
    const double *values = at->path->x + who->caught.symbol;
    double widest = 0;
    for (int i = last; i >= 0 && contact_holds(contacts_on(at->path, i / nodes)[who->left.symbol]);
         i--) {
        widest = fmax(widest, fabs(values[(size_t)i * at->c->locals] - limit));
    }
    return fabs(values[(size_t)last * at->c->locals] - limit) < run_out_share * widest;
}

static junction_condition catch_control(const site *at, const parties *who)
{
    if (!who->caught.is_linear || (who->left.symbol >= 0 && runs_out(at, who))) {
        return at_last_node(at, &who->caught);
    }
    return who->left.symbol >= 0 ? from_after(at, &who->caught, 0)
                                 : beside_singular_arc(at, &who->caught, false);
}

static junction_condition release_control(const site *at, const parties *who)
{
    if (who->released.is_linear && who->released.after == CONTACT_NONE && who->caught.symbol < 0 &&
        who->left.symbol < 0) {
        return beside_singular_arc(at, &who->released, true);
    }
    junction_condition equation = at_last_node(at, &who->released);
    equation.releases = true;
    equation.jumps = who->released.is_linear && !at->path->model->symbols[equation.symbol].slack;
    return equation;
}

static party party_of(const site *at, int index)
{
    const int next_node = at->element * at->path->mesh->rule.count;
    party p = {index,
               contacts_on(at->path, at->element - 1)[index],
               contacts_on(at->path, at->element)[index],
               {0, index},
               false};
    const bool held_before = p.before != CONTACT_NONE;
    p.acting = order_of_bound(at->path->model, at->c, next_node - held_before,
                              contacts_on(at->path, at->element - held_before), index, at->work);
    p.is_linear = own_curvature_at(at->c, next_node - 1, p.acting.control) == 0 &&
                  own_curvature_at(at->c, next_node, p.acting.control) == 0;
    return p;
}

/* Where H is curved, a jump between two bounds is not where its slope vanishes. And a constraint of
 * too high an order is reached only through endless touches or switches: one junction would need an
 * impulse in the control, or a multiplier of both signs. */
static bool is_served(const party *p)
{
    if (contact_holds(p->before) && contact_holds(p->after)) {
        return p->is_linear;
    }
    return p->before == CONTACT_TOUCH || p->acting.order <= (p->is_linear ? 1 : 2) + order_rounding;
}

static party *role_of(parties *who, const party *p)
{
    if (p->acting.order > 0 || p->before == CONTACT_TOUCH) {
        return contact_holds(p->before) ? &who->left : &who->met;
    }
    return contact_holds(p->before) ? &who->released : &who->caught;
}

static bool choose_condition(const site *at, junction_condition *chosen)
{
    const party nobody = {.symbol = -1};
    parties who = {nobody, nobody, nobody, nobody};
    for (int k = 0; k < at->c->locals; k++) {
        if (arc_changes_at(at->path, at->element, k)) {
            const party p = party_of(at, k);
            if (!is_served(&p)) {
                return false;
            }
            *role_of(&who, &p) = p;
        }
    }
    if (who.met.symbol >= 0) {
        *chosen = meet_constraint(at, &who);
    } else if (who.released.symbol >= 0) {
        *chosen = release_control(at, &who);
    } else if (who.caught.symbol >= 0) {
        *chosen = catch_control(at, &who);
    } else { /* a control in which H is linear jumps, and the slack leaves at an angle */
        *chosen = from_after(at, &who.left, who.left.is_linear ? 0 : who.left.acting.order);
    }
    return true;
}

bool find_conditions(junction_condition *conditions, const trajectory *path,
                     const bvp_collocation *c, double *work)
{
    for (int e = 1; e < path->mesh->count; e++) {
        if (path->mesh->elements[e].at_junction &&
            !choose_condition(&(site){path, c, e, work}, conditions++)) {
            return false;
        }
    }
    return true;
}

/* In units of a usual curvature. A control is held exactly. A constraint gives way by the rounding
 * of its row: to hold it better, a control would have to differentiate that rounding. */
static const double control_stiffness = 1e60;
static const double slack_stiffness = 1e17;

static double stiffness_of(const pontryagin *h, int index)
{
    return (h->model->symbols[index].slack ? slack_stiffness : control_stiffness) *
           pontryagin_unit_curvature(h, index);
}

void hold_entries(const pontryagin *h, const trajectory *path, const junction_condition *conditions,
                  int count, double *x, double *holding)
{
    const ocp_model *m = path->model;
    const int s = path->mesh->rule.count;
    for (int node = 0; node < mesh_nodes(path->mesh); node++) {
        for (int k = 0; k < model_width(m); k++) {
            const contact own = contacts_on(path, node / s)[k];
            const bool is_held = own == CONTACT_TOUCH ? node % s == s - 1 : contact_holds(own);
            const size_t entry = trajectory_entry(path, node, k);
            holding[entry] = is_held ? stiffness_of(h, k) : 0;
            x[entry] = is_held ? contact_limit(m, k, own) : x[entry];
        }
    }
    for (const junction_condition *c = conditions; c != conditions + count; c++) {
        const size_t entry = trajectory_entry(path, (c->element + 1) * s - 1, c->symbol);
        if (c->weight[s - 1] == 0) { /* it leaves out the node that takes a point load */
            holding[entry] = stiffness_of(h, c->symbol);
            x[entry] = c->limit;
        }
    }
}

/* The multiplier grows away from the junction, so its largest value on the element gives a spring
 * that is stiffer than the junction itself, but not by orders of magnitude. */
void soften_release(const junction_condition *equation, const pontryagin *h,
                    const bvp_collocation *c, const double *residual, double firmness,
                    double *holding)
{
    const size_t s = c->mesh->rule.count;
    const size_t first = equation->element * s * c->locals + equation->symbol;
    double largest = 0;
    for (size_t i = 0; i < s; i++) {
        largest = fmax(largest, fabs(residual[first + i * c->locals]));
    }
    holding[first + (s - 1) * c->locals] = firmness * largest / h->scale[equation->symbol];
}

double condition_value(const junction_condition *equation, const bvp_collocation *c,
                       const double *x, const double *step)
{
    const size_t s = c->mesh->rule.count;
    double sum = 0;
    for (size_t i = 0; i < s; i++) {
        const size_t entry = (equation->element * s + i) * c->locals + equation->symbol;
        sum += equation->weight[i] * (step[entry] + (x ? x[entry] - equation->limit : 0));
    }
    return sum;
}

double condition_rounding(const junction_condition *equation, const bvp_collocation *c,
                          const double *noise)
{
    const size_t s = c->mesh->rule.count;
    double sum = 0;
    for (size_t i = 0; i < s; i++) {
        sum += fabs(equation->weight[i] *
                    noise[(equation->element * s + i) * c->locals + equation->symbol]);
    }
    return sum;
}
