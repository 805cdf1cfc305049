#include "ocp/discrete/trajectory.h"

#include <float.h>

#include <string.h>

bool trajectory_init(trajectory *path, const ocp_model *m, const bvp_mesh *mesh, arena *memory)
{
    const size_t locals = model_locals(m);
    const size_t size = (mesh_nodes(mesh) - 1) * locals + model_width(m);
    *path = (trajectory){m,
                         mesh,
                         arena_doubles(memory, size),
                         arena_doubles(memory, size),
                         arena_alloc(memory, mesh->count * locals, sizeof(bool)),
                         NULL};
    return !memory->failed;
}

/* With a last term above this share of its variation, a polynomial overshoots more than lines err.
 */
static const double rough_tail = 0.05;

void trajectory_mark_rough(trajectory *path)
{
    const radau_rule *rule = &path->mesh->rule;
    const size_t locals = model_locals(path->model);
    for (int e = 0; e < path->mesh->count; e++) {
        for (int k = 0; k < (int)locals; k++) {
            if (!symbol_may_jump(path->model, k)) {
                continue;
            }
            const double *values = path->x + trajectory_entry(path, e * rule->count, k);
            const double variation = nodal_variation(rule, values, locals);
            path->rough[e * locals + k] =
                polynomial_tail(rule, values, locals) > rough_tail * variation;
        }
    }
}

location location_in(const bvp_mesh *mesh, int element, double fraction)
{
    location at = {element, fraction, mesh_time(mesh, element, fraction), {0}};
    radau_basis(&mesh->rule, fraction, at.basis);
    return at;
}

/* A control may jump between elements, and the node at an element's end belongs to that element. */
static bool is_end_of_last(const bvp_mesh *mesh, int element, double fraction, const bvp_time *time)
{
    const double rounding = 16 * DBL_EPSILON * fmin(time->elapsed, time->remaining);
    return element > 0 && mesh->elements[element - 1].segment == time->segment &&
           fraction < fmin(rounding / mesh->elements[element].length, mesh->rule.node[0] / 2);
}

location location_at(const bvp_mesh *mesh, const bvp_time *time)
{
    double fraction = 0;
    int element = mesh_locate(mesh, time, &fraction);
    /* Rounding must not carry a time across a declared break. */
    if ((mesh->elements[element].segment > time->segment && element > 0) ||
        is_end_of_last(mesh, element, fraction, time)) {
        element--;
        fraction = 1;
    } else if (mesh->elements[element].segment < time->segment && element + 1 < mesh->count) {
        element++;
        fraction = 0;
    }
    location at = location_in(mesh, element, fraction);
    at.time = *time;
    return at;
}

static double by_lines(const radau_rule *rule, double fraction, const double *values, size_t stride)
{
    int j = 0;
    while (j + 2 < rule->count && rule->node[j + 1] < fraction) {
        j++;
    }
    const double share = fmax(0, (fraction - rule->node[j]) / (rule->node[j + 1] - rule->node[j]));
    return values[j * stride] + share * (values[(j + 1) * stride] - values[j * stride]);
}

/* The values of a channel on an element, less its start, over this power of the distance. */
static void divide_by_power(const radau_rule *rule, const double *values, size_t stride,
                            double start, double power, double *rises)
{
    for (int j = 0; j < rule->count; j++) {
        rises[j] =
            (values[j * stride] - start) / (power == 1 ? rule->node[j] : pow(rule->node[j], power));
    }
}

/* An integral of a polynomial is t^order times another. The other kernels also have smooth parts,
 * such as a start that decays, so the power that fits better is taken. */
static double power_at_start(const trajectory *path, const double *values, const channel *link)
{
    const radau_rule *rule = &path->mesh->rule;
    const double powers[] = {kernel_start_power(&link->kernel), 1};
    double tails[] = {0, 0};
    for (int i = 0; link->kernel.timed && i < 2; i++) {
        double rises[RADAU_MAX_NODES];
        divide_by_power(rule, values, model_locals(path->model), link->start, powers[i], rises);
        tails[i] = polynomial_tail(rule, rises, 1);
    }
    return powers[tails[1] < tails[0]];
}

/* A left channel is continuous, so its value at the element's start raises the degree by one.
 * From t = 0 it is t^order times a polynomial. */
static double from_the_left(const trajectory *path, const location *at, const double *values,
                            const channel *link)
{
    const radau_rule *rule = &path->mesh->rule;
    const size_t stride = model_locals(path->model);
    const double start = at->element > 0 ? *(values - stride) : link->start;
    const double power = at->element > 0 ? 1 : power_at_start(path, values, link);
    double sum = 0;
    for (int j = 0; j < rule->count; j++) {
        const double ratio = at->fraction / rule->node[j];
        sum +=
            at->basis[j] * (power == 1 ? ratio : pow(ratio, power)) * (values[j * stride] - start);
    }
    return start + sum;
}

static double interpolate(const trajectory *path, const double *x, const location *at, int index)
{
    const ocp_model *m = path->model;
    const radau_rule *rule = &path->mesh->rule;
    const size_t locals = model_locals(m);
    const double *values = x + trajectory_entry(path, at->element * rule->count, index);
    if (index >= (int)locals) {
        return *values;
    }
    if (index < m->channel_count && !m->channels[index].right && !symbol_may_jump(m, index)) {
        return from_the_left(path, at, values, &m->channels[index]);
    }
    if (path->rough[at->element * locals + index]) {
        return by_lines(rule, at->fraction, values, locals);
    }
    return radau_interpolate(rule, at->basis, values, locals);
}

double trajectory_symbol(const trajectory *path, const location *at, int index)
{
    const symbol *s = &path->model->symbols[index];
    if (s->group == SYMBOL_KNOWN) {
        return s->value;
    }
    if (s->group == SYMBOL_BACKWARD && !s->is_multiplier && at->time.remaining == 0) {
        return 0;
    }
    return range_clip(s->bounds, interpolate(path, path->x, at, index));
}

double trajectory_span(const trajectory *path)
{
    const ocp_model *m = path->model;
    return model_has_free_time(m) ? path->x[trajectory_entry(path, 0, m->span)]
                                  : m->symbols[m->span].value;
}

double trajectory_bound_multiplier(const trajectory *path, const location *at, int index)
{
    return interpolate(path, path->bound_multipliers, at, index);
}

double trajectory_form(const trajectory *path, const location *at, linear_form value)
{
    const double span = trajectory_span(path);
    double sum = 0;
    for (const term *t = value.terms; t != value.terms + value.count; t++) {
        const double part = t->coefficient * trajectory_symbol(path, at, t->symbol) *
                            envelope_at(path->model, t->within, &at->time, span);
        const double distance = span * (t->from_right ? at->time.remaining : at->time.elapsed);
        sum += t->power == 0 || part == 0 ? part : part * pow(distance, t->power);
    }
    return sum;
}

void trajectory_load(const trajectory *path, const location *at, fo_num *symbols)
{
    for (int k = 0; k < model_width(path->model); k++) {
        symbols[k] = path->model->symbols[k].is_multiplier ? 0 : trajectory_symbol(path, at, k);
    }
}

/* As from_the_left(). */
static void sample_channel(const trajectory *path, int element, const radau_samples *at, int index,
                           double *sampled)
{
    const radau_rule *rule = &path->mesh->rule;
    const size_t stride = model_locals(path->model);
    const channel *link = &path->model->channels[index];
    const double *values = path->x + trajectory_entry(path, element * rule->count, index);
    const double start = element > 0 ? *(values - stride) : link->start;
    const double power = element > 0 ? 1 : power_at_start(path, values, link);
    double rises[RADAU_MAX_NODES] = {0};
    divide_by_power(rule, values, stride, start, power, rises);
    radau_sample(rule, at, rises, 1, sampled);
    for (int i = 0; i < at->count; i++) {
        sampled[i] =
            start + sampled[i] * (power == 1 ? at->fraction[i] : pow(at->fraction[i], power));
    }
}

static void sample_symbol(const trajectory *path, int element, const radau_samples *at, int index,
                          double *sampled)
{
    const ocp_model *m = path->model;
    const radau_rule *rule = &path->mesh->rule;
    const int locals = model_locals(m);
    const double *values = path->x + trajectory_entry(path, element * rule->count, index);
    if (index < m->channel_count && !symbol_may_jump(m, index)) {
        sample_channel(path, element, at, index, sampled);
    } else if (index < locals && !path->rough[element * locals + index]) {
        radau_sample(rule, at, values, locals, sampled);
    } else {
        for (int i = 0; i < at->count; i++) {
            sampled[i] = index < locals ? by_lines(rule, at->fraction[i], values, locals) : *values;
        }
    }
}

void trajectory_sample(const trajectory *path, int element, const radau_samples *at, double *points)
{
    const size_t width = model_width(path->model);
    double sampled[SAMPLE_BLOCK];
    for (size_t k = 0; k < width; k++) {
        const symbol *s = &path->model->symbols[k];
        if (s->is_multiplier) {
            continue;
        }
        sample_symbol(path, element, at, (int)k, sampled);
        for (int i = 0; i < at->count; i++) {
            points[i * width + k] = range_clip(s->bounds, sampled[i]);
        }
    }
}

void trajectory_load_node(const trajectory *path, const double *x, int node, fo_num *symbols)
{
    for (int k = 0; k < model_width(path->model); k++) {
        symbols[k] = x[trajectory_entry(path, node, k)];
    }
}

/* Fractions keep their digits on elements that are far shorter than the rounding of t. A `shift` in
 * time stops at the ends of its phase. */
static location location_in_parent(const bvp_mesh *coarse, const bvp_element *e, double fraction,
                                   double shift)
{
    const bvp_element *elements = coarse->elements;
    int index = e->parent;
    double there = e->offset + e->share * fraction + shift / elements[index].length;
    for (; there < 0 && (shift == 0 || mesh_continues(coarse, index)); index--) {
        there = 1 + there * elements[index].length / elements[index - 1].length;
    }
    for (; there > 1 && shift > 0 && index + 1 < coarse->count && mesh_continues(coarse, index + 1);
         index++) {
        there = (there - 1) * elements[index].length / elements[index + 1].length;
    }
    return location_in(coarse, index, fmax(0, fmin(there, 1)));
}

static void copy_constants(const trajectory *from, trajectory *to)
{
    const int locals = model_locals(to->model);
    memcpy(to->x + trajectory_entry(to, 0, locals), from->x + trajectory_entry(from, 0, locals),
           (model_width(to->model) - locals) * sizeof(double));
}

static void store_node(const trajectory *from, location at, bool straight, trajectory *to, int node)
{
    const int locals = model_locals(to->model);
    at.time.remaining = 1; /* keeps a right channel's last node as it was solved */
    for (int k = 0; k < locals; k++) {
        const double *values =
            from->x + trajectory_entry(from, at.element * from->mesh->rule.count, k);
        to->x[trajectory_entry(to, node, k)] =
            straight ? by_lines(&from->mesh->rule, at.fraction, values, locals)
                     : trajectory_symbol(from, &at, k);
    }
}

static void transfer(const trajectory *from, trajectory *to, const bvp_mesh *as_cut, bool straight)
{
    const radau_rule *rule = &to->mesh->rule;
    for (int node = 0; node < mesh_nodes(to->mesh); node++) {
        const double shift =
            time_between(mesh_node_time(as_cut, node), mesh_node_time(to->mesh, node));
        store_node(from,
                   location_in_parent(from->mesh, &as_cut->elements[node / rule->count],
                                      rule->node[node % rule->count], shift),
                   straight, to, node);
    }
    copy_constants(from, to);
}

void trajectory_transfer(const trajectory *from, trajectory *to, bool straight)
{
    transfer(from, to, to->mesh, straight);
}

void trajectory_transfer_moved(const trajectory *from, trajectory *to, const bvp_mesh *as_cut)
{
    transfer(from, to, as_cut, false);
}

void trajectory_resample(const trajectory *from, trajectory *to)
{
    for (int node = 0; node < mesh_nodes(to->mesh); node++) {
        const bvp_time time = mesh_node_time(to->mesh, node);
        store_node(from, location_at(from->mesh, &time), false, to, node);
    }
    copy_constants(from, to);
}
