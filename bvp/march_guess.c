#include "bvp/march_guess.h"

#include <math.h>

/* A guide that differs by more than this share of a value has gone its own way, as in chaos. */
static const double parted_share = 1e-2;

/* A parabola foretells no more than this many lengths of the element that it fits. */
static const double longest_foresight = 2;

/* Moves `element` on to the one that holds t. Returns false if the guide has not got there. */
static bool read_guide(const march_record *guide, int *element, double t, size_t n, double *values)
{
    const bvp_mesh *mesh = &guide->mesh;
    while (*element + 1 < mesh->count && mesh->elements[*element + 1].start < t) {
        ++*element;
    }
    if (mesh->count == 0 || (t > guide->reached && !guide->complete)) {
        return false;
    }
    const bvp_element *holder = &mesh->elements[*element];
    double basis[RADAU_MAX_NODES];
    radau_basis(&mesh->rule, fmin(1, (t - holder->start) / holder->length), basis);
    for (size_t j = 0; j < n; j++) {
        values[j] = radau_interpolate(&mesh->rule, basis,
                                      guide->x + n * *element * mesh->rule.count + j, n);
    }
    return true;
}

static bool follow_guide(march_guess *g, const march_element *e, const bvp_element *place)
{
    const size_t n = e->n;
    bool follows = read_guide(g->guide, &g->guide_element, place->start, n, g->x);
    for (size_t j = 0; follows && j < n; j++) {
        follows = fabs(g->x[j] - e->past.end[j]) <= parted_share * fabs(e->past.end[j]);
    }
    int element = g->guide_element;
    for (int i = 0; follows && i < e->rule->count; i++) {
        const double t = place->start + e->rule->node[i] * place->length;
        follows = read_guide(g->guide, &element, t, n, g->x + i * n);
    }
    return follows;
}

/* By the parabola through the last three nodes. An equation may have several roots, so its unknown
 * stays where it was. */
static bool extrapolate(march_guess *g, const march_element *e, const bvp_element *place)
{
    const size_t n = e->n;
    const int s = e->rule->count;
    const int count = g->own->mesh.count;
    const bvp_element *before = count > 0 ? &g->own->mesh.elements[count - 1] : NULL;
    if (!before || before->segment != place->segment ||
        place->length > longest_foresight * before->length) {
        return false;
    }
    const double *last = g->own->x + n * ((size_t)count * s - 1);
    const double near = 1 - e->rule->node[s - 2];
    const double far = 1 - e->rule->node[s - 3];
    for (size_t j = 0; j < n; j++) {
        const double slope = (last[j] - (last - n)[j]) / near;
        const double bend = (slope - ((last - n)[j] - (last - 2 * n)[j]) / (far - near)) / far;
        for (int i = 0; i < s; i++) {
            const double ahead = e->rule->node[i] * place->length / before->length;
            const double change = ahead * (slope + (ahead + near) * bend);
            g->x[i * n + j] = last[j] + (ivp_is_continuous(e->ivp, (int)j) ? change : 0);
        }
    }
    return true;
}

const double *guess_element(march_guess *g, const march_element *e, const bvp_element *place)
{
    return (g->guide && follow_guide(g, e, place)) || extrapolate(g, e, place) ? g->x : NULL;
}
