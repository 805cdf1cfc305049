#include "ocp/discrete/stretch.h"

static void set_give(const mesh_stretch *s, const phase *p)
{
    double before = 0;
    double after = 0;
    for (int e = p->first; e <= p->last; e++) {
        s->give[e] = (before + s->base.elements[e].length / 2) / p->length;
        before += s->base.elements[e].length;
    }
    for (int e = p->last; e >= p->first; e--) {
        s->give[e] *= (after + s->base.elements[e].length / 2) / p->length;
        after += s->base.elements[e].length;
    }
}

bool stretch_init(mesh_stretch *s, const bvp_mesh *mesh, arena *memory)
{
    *s = (mesh_stretch){.phases = arena_alloc(memory, mesh->count, sizeof(phase)),
                        .give = arena_doubles(memory, mesh->count)};
    if (!s->phases || !mesh_copy(&s->base, mesh, memory)) {
        return false;
    }
    phase *p = s->phases;
    for (int e = 0; e < mesh->count; e++) {
        if (!mesh_continues(mesh, e)) {
            const int junction = mesh->elements[e].at_junction ? s->junction_count++ : -1;
            p->right = junction;
            p = &s->phases[s->phase_count++];
            *p = (phase){.first = e, .left = junction, .right = -1};
        }
        p->last = e;
        p->length += mesh->elements[e].length;
    }
    for (int i = 0; i < s->phase_count; i++) {
        set_give(s, &s->phases[i]);
    }
    return true;
}

static double element_growth(const mesh_stretch *s, int e, double strain)
{
    return s->base.elements[e].length * expm1(strain * s->give[e]);
}

enum {
    STRAIN_ITERATIONS = 100
};

/* The logarithm of the length is convex in the strain, so after its first step Newton's method
 * falls to the root. */
static double find_strain(const mesh_stretch *s, const phase *p, double growth)
{
    double strain = 0;
    for (int iteration = 0; iteration < STRAIN_ITERATIONS; iteration++) {
        double excess = -growth;
        double slope = 0;
        for (int e = p->first; e <= p->last; e++) {
            const double own = element_growth(s, e, strain);
            excess += own;
            slope += (s->base.elements[e].length + own) * s->give[e];
        }
        const double length = p->length + growth;
        const double next = strain - (length + excess) * log1p(excess / length) / slope;
        if (iteration > 0 && !(next < strain)) {
            break;
        }
        strain = next;
    }
    return strain;
}

/* Each time is measured from its own side of the phase, which keeps the digits of layers. */
void stretch_apply(const mesh_stretch *s, const double *shifts, bvp_mesh *mesh)
{
    for (const phase *p = s->phases; p != s->phases + s->phase_count; p++) {
        const double strain = find_strain(s, p, phase_growth(p, shifts));
        double later = p->left >= 0 ? shifts[p->left] : 0;
        double earlier = p->right >= 0 ? -shifts[p->right] : 0;
        for (int e = p->first, mirror = p->last; e <= p->last; e++, mirror--) {
            mesh->elements[e].length = s->base.elements[e].length * exp(strain * s->give[e]);
            mesh->elements[e].start = s->base.elements[e].start + later;
            mesh->elements[mirror].remaining = s->base.elements[mirror].remaining + earlier;
            later += element_growth(s, e, strain);
            earlier += element_growth(s, mirror, strain);
        }
    }
}

/* The element's start moves by `shift`, and it grows at `rate`. */
static void remove_transport(const trajectory *at, int element, double shift, double rate,
                             double *change)
{
    const radau_rule *rule = &at->mesh->rule;
    const double length = at->mesh->elements[element].length;
    const size_t locals = model_locals(at->model);
    const size_t first = trajectory_entry(at, element * rule->count, 0);
    for (int i = 0; i < rule->count; i++) {
        const double moved = shift / length + rate * rule->node[i];
        for (size_t k = 0; k < locals; k++) {
            change[first + i * locals + k] -=
                moved * radau_interpolate(rule, rule->derivative[i], at->x + first + k, locals);
        }
    }
}

static void add_jumps(const trajectory *at, int element, double shift, double *change)
{
    const radau_rule *rule = &at->mesh->rule;
    const size_t locals = model_locals(at->model);
    const int node = (element + 1) * rule->count - 1;
    for (int k = 0; k < (int)locals; k++) {
        if (!symbol_may_jump(at->model, k)) {
            continue;
        }
        const double *before = at->x + trajectory_entry(at, node, k);
        const double after = radau_interpolate(rule, rule->at_start, before + locals, locals);
        change[before - at->x] += (*before - after) * shift / mesh_node_weight(at->mesh, node);
    }
}

void stretch_change_at_fixed_times(const mesh_stretch *s, const trajectory *at,
                                   const double *shifts, double *change)
{
    for (const phase *p = s->phases; p != s->phases + s->phase_count; p++) {
        double give = 0;
        for (int e = p->first; e <= p->last; e++) {
            give += at->mesh->elements[e].length * s->give[e];
        }
        double shift = p->left >= 0 ? shifts[p->left] : 0;
        for (int e = p->first; e <= p->last; e++) {
            const double rate = phase_growth(p, shifts) * s->give[e] / give;
            remove_transport(at, e, shift, rate, change);
            shift += rate * at->mesh->elements[e].length;
        }
        if (p->right >= 0) {
            add_jumps(at, p->last, shifts[p->right], change);
        }
    }
}
