#include "ocp/estimate/margin.h"

enum {
    SAMPLES_PER_NODE = 4
};

double harm_of_move(const assessment *a, const pontryagin *h, int index, double move, double force)
{
    return move * fmax(1 / h->scale[index], force / a->cost_size);
}

double margin_curvature(const margin *m)
{
    const int nodes = m->of->from->path->mesh->rule.count;
    return own_curvature_at(m->of->from->c, m->element * nodes + nodes / 2, m->of->symbol);
}

/* A multiplier of the wrong sign would move its symbol as far as H's curvature lets it. */
double margin_move(const margin *m, double excess)
{
    const double reach = isinf(m->reach) ? m->of->from->h->scale[m->of->symbol] : m->reach;
    if (excess <= 0) {
        return 0;
    }
    return m->is_multiplier ? fmin(excess / fmax(0, margin_curvature(m)), reach) : excess;
}

double margin_harm(const margin *m, double excess)
{
    if (excess <= 0) {
        return 0;
    }
    if (m->compliance > 0) {
        return excess * fmax(m->compliance, 1 / m->of->load);
    }
    const double force = m->is_multiplier ? excess : excess * fmax(0, margin_curvature(m));
    return harm_of_move(m->of->a, m->of->from->h, m->of->symbol, margin_move(m, excess), force);
}

/* The multiplier of a constraint is a high derivative, and is singular at its junctions. It swings
 * about its true values, and only the lower half of its terms is believed. */
static double swing_of(const margin *m)
{
    const radau_rule *rule = &m->of->from->path->mesh->rule;
    double sum = 0;
    for (int degree = rule->count / 2; degree < rule->count; degree++) {
        sum += radau_term(rule, degree, m->value, 1);
    }
    return sum;
}

/* Away from junctions, no error excuses a value beyond its bound by its whole range. */
double margin_noise(const margin *m)
{
    const pontryagin *h = m->of->from->h;
    const double scale = h->scale[m->of->symbol];
    const double unresolved = m->is_multiplier && h->model->symbols[m->of->symbol].slack
                                  ? swing_of(m)
                                  : polynomial_tail(&m->of->from->path->mesh->rule, m->value, 1);
    const bool is_capped = !m->is_multiplier && !m->is_near_junction;
    return fmin(tail_margin * unresolved, is_capped ? m->reach : INFINITY) +
           margin_rounding *
               (m->is_multiplier ? fmin(h->system.cost_scale, m->of->a->cost_size) / scale : scale);
}

bool margin_is_switching_function(const margin *m)
{
    return m->is_multiplier && !(margin_curvature(m) > 0);
}

double margin_at(const radau_rule *rule, const margin *m, double fraction)
{
    double basis[RADAU_MAX_NODES];
    radau_basis(rule, fraction, basis);
    return radau_interpolate(rule, basis, m->value, 1);
}

/* The harm of a peak that three samples, a share of the element apart, all miss. */
static double harm_of_peak(const margin *m, const double *three, double at, double apart,
                           double noise)
{
    const double bend = 2 * three[1] - three[0] - three[2];
    const double offset = (three[2] - three[0]) / (2 * bend);
    if (!(bend > 0 && fabs(offset) <= 1 && fmax(three[1], fmax(three[0], three[2])) <= 0)) {
        return 0;
    }
    const double peak = -margin_at(&m->of->from->path->mesh->rule, m, at + offset * apart) - noise;
    return peak > 0 ? 2 * apart * sqrt(2 * peak / bend) * margin_harm(m, peak) : 0;
}

/* In the mean over the element. */
double margin_harm_between_nodes(const margin *m, double noise)
{
    const radau_rule *rule = &m->of->from->path->mesh->rule;
    const int samples = SAMPLES_PER_NODE * rule->count;
    double three[3] = {NAN, NAN, -margin_at(rule, m, 0) - noise};
    double harm = 0;
    double peak = 0;
    for (int i = 1; i <= samples; i++) {
        three[0] = three[1];
        three[1] = three[2];
        three[2] = -margin_at(rule, m, (double)i / samples) - noise;
        const double most = fmax(three[1], three[2]);
        if (most > 0) {
            const double share = most / (most - fmin(0, fmin(three[1], three[2])));
            harm += share / samples * margin_harm(m, most);
        }
        peak = fmax(peak, harm_of_peak(m, three, (i - 1.0) / samples, 1.0 / samples, noise));
    }
    return harm + peak;
}

/* A switching function that crosses zero the wrong way stands for a short arc, singular or of three
 * switches. It is far too shallow there to show in its values, but an error changes by at most
 * 2 degree^2 of its size over an element (Markov). Returns that arc's share of the element. */
double margin_wrong_crossing(const margin *m, int end, double noise)
{
    const radau_rule *rule = &m->of->from->path->mesh->rule;
    const double at_switch = margin_at(rule, m, end);
    const double steepest_noise = 2.0 * rule->count * rule->count * noise;
    double share = 1.0 / rule->count;
    while (share > negligible_miss * m->of->from->tolerance) {
        const double fall = at_switch - margin_at(rule, m, end ? 1 - share : share);
        if (fall > share * steepest_noise + margin_rounding * m->of->load) {
            return 2 * share;
        }
        share /= 2;
    }
    return 0;
}

/* An element is near a junction within this distance, or if it touches it. */
static const double junction_zone = 1e-4;

/* If the junction moved over the element, a control would go on as it does on the other side, which
 * is read over this many times the distance. */
static const double mirror_factor = 3;

static void look_across_junction(const trajectory *path, margin *m, double limit, int direction)
{
    const bvp_mesh *mesh = path->mesh;
    const int ahead = direction > 0;
    double distance = 0;
    int e = m->element;
    for (; e + direction >= 0 && e + direction < mesh->count && distance < junction_zone &&
           mesh_continues(mesh, e + ahead);
         e += direction) {
        distance += mesh->elements[e + direction].length;
    }
    if (e + ahead == mesh->count || distance >= junction_zone ||
        !arc_changes_at(path, e + ahead, m->of->symbol)) {
        return;
    }
    double left = mirror_factor * (distance + mesh->elements[m->element].length);
    double widest = 0;
    for (int node = (e + ahead) * mesh->rule.count - !ahead;
         left > 0 && node >= 0 && node < mesh_nodes(mesh); node += direction) {
        widest = fmax(widest, fabs(path->x[trajectory_entry(path, node, m->of->symbol)] - limit));
        left -= mesh_node_weight(mesh, node);
    }
    m->is_near_junction = true;
    m->switches[ahead] = m->is_multiplier && e == m->element &&
                         contact_holds(contacts_on(path, e + direction)[m->of->symbol]) &&
                         mesh->elements[e + ahead].at_junction;
    m->reach = path->model->symbols[m->of->symbol].slack ? m->reach : fmin(m->reach, widest);
}

margin margin_of(const margin_source *source, int element, contact side, bool is_held)
{
    const trajectory *path = source->from->path;
    const int index = source->symbol;
    const int nodes = path->mesh->rule.count;
    const double inward = side == CONTACT_UPPER ? -1 : 1;
    const range bounds = path->model->symbols[index].bounds;
    margin m = {source, element, is_held, .reach = bounds.upper - bounds.lower};
    look_across_junction(path, &m, contact_limit(path->model, index, side), -1);
    look_across_junction(path, &m, contact_limit(path->model, index, side), 1);
    for (int i = 0; i < nodes; i++) {
        const size_t entry = trajectory_entry(path, element * nodes + i, index);
        m.value[i] = inward * (is_held ? -path->bound_multipliers[entry]
                                       : path->x[entry] - contact_limit(path->model, index, side));
    }
    return m;
}
