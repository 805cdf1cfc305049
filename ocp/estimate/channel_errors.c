#include "ocp/estimate/channel_errors.h"

#include "ocp/discrete/indicator.h"

/* Smooth rates and costates enter the answer through integrals, which cancel most of their error.
 */
static const double support_weight = 0.05;

static filter_law law_on(const evidence *from, const channel *link, int element)
{
    return collocation_law(from->c, (int)(link - from->h->model->channels), element);
}

/* The size of the variable that a channel is a part of, or else its own. */
static double output_size(const assessment *a, const evidence *from, const channel *link)
{
    const ocp_model *m = from->h->model;
    for (fo_var var = 0; var < m->quantity_count; var++) {
        if (form_reads(m->quantities[var].value, link->y)) {
            return a->size[var];
        }
    }
    const column y = {from->path->mesh, from->path->x + link->y, from->c->locals};
    return fmax(column_mean_size(&y), zero_share * from->h->scale[link->y]);
}

/* A control is free at a node when it is this share of its range away from its bounds. */
static const double free_share = 1e-3;

/* Where an unresolved control is free at several nodes, the optimiser gives the rates the right
 * integral, however rough they are. At a sharp switch it cannot. */
static bool is_steered(const evidence *from, int element)
{
    const int nodes = from->path->mesh->rule.count;
    int free_nodes = 0;
    for (int k = 0; from->unresolved && k < from->c->locals; k++) {
        const range bounds = from->h->model->symbols[k].bounds;
        for (int i = element * nodes; from->unresolved[k] && i < (element + 1) * nodes; i++) {
            const double value = from->path->x[trajectory_entry(from->path, i, k)];
            free_nodes += from->path->contacts ? !contact_holds(contacts_on(from->path, element)[k])
                                               : fmin(value - bounds.lower, bounds.upper - value) >
                                                     free_share * (bounds.upper - bounds.lower);
        }
    }
    return free_nodes > 2;
}

/* Where a rate jumps or is singular nothing cancels, and the error stays in all that follows, even
 * when the variable itself looks smooth. Returns its relative size. */
static double assess_rate(assessment *a, const evidence *from, const channel *link, double *values)
{
    const ocp_model *m = from->h->model;
    const bvp_mesh *mesh = from->path->mesh;
    const column rate = {mesh, values, 1};
    for (int i = 0; i < from->c->nodes; i++) {
        values[i] =
            from->c->gradient[(size_t)i * from->c->width + link->multiplier] / from->c->weight[i];
    }
    const double size = fmax(column_mean_size(&rate), from->h->scale[link->y]);
    if (!from->unresolved) {
        column_raise_demands(&rate, size / support_weight, DEMAND_SUPPORT, m, a->elements);
    }
    const int own_end = link->right ? mesh->count - 1 : 0;
    const demand at_start = column_demand(&rate, own_end, m);
    double carried = at_start.rate < 1 ? at_start.error / size : 0;
    raise_demand(&a->elements[own_end], DEMAND_MEAN, carried, at_start.rate);
    const double output = output_size(a, from, link);
    for (int e = 1; e < mesh->count; e++) {
        const double error = is_steered(from, e) ? 0 : column_integral_error(&rate, e) / output;
        raise_demand(&a->elements[e], DEMAND_MEAN, error, model_regular_rate(m));
        carried += error;
    }
    return carried;
}

/* The first node stands in for the start of a right channel. Returns the relative error of that. */
static double assess_tie(assessment *a, const evidence *from, const channel *link)
{
    const double *y = from->path->x + link->y;
    const double change = y[0] - y[(size_t)(from->path->mesh->rule.count - 1) * from->c->locals];
    const double error =
        fabs(change) / (from->h->scale[link->y] * kernel_start_power(&link->kernel));
    raise_demand(&a->elements[0], DEMAND_MEAN, error, kernel_start_power(&link->kernel));
    return error;
}

static double rate_slope(const bvp_collocation *c, int node, const channel *of, const channel *in)
{
    return c->hessian[((size_t)node * c->width + of->multiplier) * c->width + in->y] /
           c->weight[node];
}

/* The mean size of dG/dy on an element, from the last Hessian. G may read y through the next
 * channel, if that follows at once. */
static double own_slope(const evidence *from, const channel *link, int element)
{
    const ocp_model *m = from->h->model;
    const bvp_collocation *c = from->c;
    const int first = element * c->mesh->rule.count;
    const channel *next = link + 1 != m->channels + m->channel_count ? link + 1 : link;
    const bool is_instant = next != link && kernel_is_instant(&next->kernel);
    double sum = 0;
    for (int i = first; i < first + c->mesh->rule.count; i++) {
        const double through = is_instant
                                   ? rate_slope(c, i, link, next) * rate_slope(c, i, next, link) /
                                         (1 - rate_slope(c, i, next, next))
                                   : 0;
        sum += c->weight[i] * fabs(rate_slope(c, i, link, link) + through);
    }
    return sum / c->mesh->elements[element].length;
}

static bool has_bounded_control(const ocp_model *m)
{
    for (int k = m->first[SYMBOL_ALGEBRAIC]; k < model_locals(m); k++) {
        if (range_is_bounded(m->symbols[k].bounds)) {
            return true;
        }
    }
    return false;
}

/* A layer thinner than this is left to the mean error. */
static const double thinnest_layer = 1e-12;

/* A demand that is this power of the excess is met just where the layer is resolved. */
static const double layer_power = 3;

/* A stiff state has a small costate, with a layer before the end and before each break. A control
 * on its bound shows nothing of a layer until the mesh resolves it. */
static void ask_to_resolve_layer(assessment *a, const evidence *from, const channel *link, int e)
{
    const bvp_mesh *mesh = from->path->mesh;
    const bvp_element *element = &mesh->elements[e];
    if (e < mesh->count - 1 && element[1].segment == element->segment) {
        return;
    }
    const filter_law law = law_on(from, link, e);
    const double excess =
        law.gain * pow(element->length, law.order) * own_slope(from, link, e) / mesh->rule.count;
    if (excess > 1 && element->length > thinnest_layer) {
        raise_demand(&a->elements[e], DEMAND_MEAN, from->tolerance * pow(excess, layer_power),
                     layer_power * law.order);
        a->damps_a_mode = true;
    }
}

/* A costate is judged by at least this share of the size at which it would matter. */
static const double least_costate_share = 0.1;

static void assess_costate(assessment *a, const evidence *from, const channel *link)
{
    const ocp_model *m = from->h->model;
    const bvp_mesh *mesh = from->path->mesh;
    const column costate = {mesh, from->path->x + link->multiplier, from->c->locals};
    double stiffness = 0;
    for (int e = 0; e < mesh->count; e++) {
        stiffness += mesh->elements[e].length * own_slope(from, link, e);
    }
    const double size =
        fmax(column_mean_size(&costate),
             least_costate_share * from->h->scale[link->multiplier] / fmax(stiffness, 1));
    column_raise_demands(&costate, size / support_weight, DEMAND_SUPPORT, m, a->elements);
    for (int e = 0;
         has_bounded_control(m) && !link->right && !kernel_shifts(&link->kernel) && e < mesh->count;
         e++) {
        ask_to_resolve_layer(a, from, link, e);
    }
}

/* A costate that no end term loads is zero at the end. What is left of it there is error, and it
 * moves a variable v by H_v,mu mu / H_vv. So a layer shows that is thinner than the last element.
 */
static double final_shift(const evidence *from, int v)
{
    const ocp_model *m = from->h->model;
    const int last = from->c->nodes - 1;
    const double *line = from->c->hessian + ((size_t)last * from->c->width + v) * from->c->width;
    double pull = 0;
    for (const channel *link = m->channels; link != m->channels + m->channel_count; link++) {
        if (!link->right && !kernel_shifts(&link->kernel) && line[link->multiplier] != 0 &&
            !pontryagin_end_reads(from->h, from->c, from->path->x, link->y)) {
            pull += line[link->multiplier] *
                    from->path->x[trajectory_entry(from->path, last, link->multiplier)];
        }
    }
    return line[v] > 0 ? fmin(fabs(pull) / line[v], from->h->scale[v]) : 0;
}

/* A channel follows that shift as far as the last element's length, or its own stiffness, lets it.
 */
static double final_response(const evidence *from, const channel *link)
{
    const bvp_collocation *c = from->c;
    const int last = c->mesh->count - 1;
    const double *line =
        c->hessian + ((size_t)(c->nodes - 1) * c->width + link->multiplier) * c->width;
    double push = 0;
    for (int v = from->h->model->first[SYMBOL_ALGEBRAIC]; v < c->locals; v++) {
        push += line[v] != 0 ? fabs(line[v]) / c->weight[c->nodes - 1] * final_shift(from, v) : 0;
    }
    const filter_law law = law_on(from, link, last);
    const double reach =
        kernel_is_delay(&link->kernel) ? 0 : law.gain * pow(c->weight[c->nodes - 1], law.order);
    return push * reach / (1 + reach * own_slope(from, link, last));
}

static double final_error(const evidence *from, int index)
{
    const ocp_model *m = from->h->model;
    for (const channel *link = m->channels; link != m->channels + m->channel_count; link++) {
        if (link->y == index && !link->right) {
            return final_response(from, link);
        }
    }
    return m->symbols[index].group == SYMBOL_ALGEBRAIC ? final_shift(from, index) : 0;
}

static void assess_final_values(assessment *a, const evidence *from)
{
    const ocp_model *m = from->h->model;
    double *errors = a->local_error + (size_t)(from->path->mesh->count - 1) * m->quantity_count;
    for (fo_var var = 0; var < m->quantity_count; var++) {
        const linear_form value = m->quantities[var].value;
        for (const term *t = value.terms; t != value.terms + value.count; t++) {
            errors[var] += t->power == 0 ? fabs(t->coefficient) * final_error(from, t->symbol) : 0;
        }
    }
}

void assess_channels(assessment *a, const evidence *from, double *scratch)
{
    const ocp_model *m = from->h->model;
    for (const channel *link = m->channels; link != m->channels + m->channel_count; link++) {
        const int tie = m->symbols[link->y].tie;
        /* An expansion that reads derivatives forgets an error at the start. */
        const bool forgets =
            model_has_kernel(m, kernel_reads_derivatives) && kernel_is_ordinary(&link->kernel);
        if (!forgets && !kernel_shifts(&link->kernel)) {
            a->carried = fmax(a->carried, assess_rate(a, from, link, scratch));
        }
        if (m->optimised) {
            assess_costate(a, from, link);
        }
        if (tie >= 0 && pontryagin_end_reads(from->h, from->c, from->path->x, tie)) {
            a->carried = fmax(a->carried, assess_tie(a, from, link));
        }
    }
    if (m->optimised) {
        assess_final_values(a, from);
    }
}
