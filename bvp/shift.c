#include "bvp/shift.h"

#include <float.h>
#include <math.h>
#include <string.h>

/* Of the sums of lengths that place an element. */
static const double rounding_of_place = 16 * DBL_EPSILON;

/* How far into `target` the shifted start of an element lies, in time. */
static double arrival(const bvp_element *source, const bvp_element *target, double delay)
{
    return delay - time_between(time_within(source, 0), time_within(target, 0));
}

/* The same as a fraction in [0, 1]. Breaks lie a delay apart but for rounding, and so leave no
 * sliver. A layer at the end, which is thinner than that rounding, takes what comes before. */
static double cut_of(const bvp_element *source, const bvp_element *target, double delay)
{
    const double time = arrival(source, target, delay);
    const double rounding = rounding_of_place * fmax(delay, fmin(target->start, target->remaining));
    const double slack = source == target ? 0 : rounding;
    if (time >= target->length - slack &&
        (2 * time >= target->length || target->remaining <= slack)) {
        return 1;
    }
    return time <= slack ? 0 : time / target->length;
}

/* Adds the projection of `source` onto the part [from, to] of `target`.
 * The rule is exact for the product of two polynomials. */
static void project(const radau_rule *rule, const bvp_element *source, const bvp_element *target,
                    double delay, double from, double to, double *matrix)
{
    const double offset = arrival(source, target, delay);
    for (int q = 0; to > from && q < rule->count; q++) {
        const double x = from + (to - from) * rule->node[q];
        double here[RADAU_MAX_NODES];
        double there[RADAU_MAX_NODES];
        radau_basis(rule, x, here);
        radau_basis(rule, fmin(fmax((x * target->length - offset) / source->length, 0), 1), there);
        for (int i = 0; i < rule->count; i++) {
            dense_add_multiple(matrix + (size_t)i * rule->count,
                               (to - from) * rule->weight[q] * here[i] / rule->weight[i], there,
                               rule->count);
        }
    }
}

static void build_own_part(bvp_transfer *transfer, const bvp_filter *filter, const radau_rule *rule,
                           const bvp_element *place)
{
    if (filter->delay > 0) {
        project(rule, place, place, filter->delay, cut_of(place, place, filter->delay), 1,
                transfer->D);
    }
    for (int i = 0; filter->delay == 0 && i < rule->count; i++) {
        transfer->D[i * rule->count + i] = 1;
    }
}

bvp_filter filter_shift(double delay)
{
    return (bvp_filter){build_own_part, .shifts = true, .delay = delay};
}

/* ---- On a mesh ---- */

/* The part of an element that an earlier one is shifted onto. */
typedef struct overlap {
    int source, target;
    double from, to;
} overlap;

/* Steps to the next, from zeros. Neither index ever falls. Returns false after the last. */
static bool next_overlap(const bvp_mesh *mesh, double delay, overlap *o)
{
    do {
        *(o->to < 1 && o->source < o->target ? &o->source : &o->target) += 1;
        if (o->target == mesh->count) {
            return false;
        }
        const bvp_element *target = &mesh->elements[o->target];
        o->from = cut_of(&mesh->elements[o->source], target, delay);
        o->to =
            o->source < o->target ? cut_of(&mesh->elements[o->source + 1], target, delay) : o->from;
    } while (!(o->to > o->from));
    return true;
}

/* A block of states carries an overlap for one delay. It holds the values of the source, or it
 * gathers those of the target. The longer of the two may serve many overlaps, so a stack of layers
 * costs one. */
static bool is_gathered(const bvp_mesh *mesh, const overlap *o)
{
    return mesh->elements[o->target].length > mesh->elements[o->source].length;
}

double shift_total_states(const bvp_filter *filter, const bvp_mesh *mesh)
{
    double total = 0;
    overlap last[2] = {{.source = -1}, {.target = -1}}; /* held, and gathered */
    for (overlap o = {0}; next_overlap(mesh, filter->delay, &o);) {
        if (is_gathered(mesh, &o)) {
            total += o.target == last[1].target ? 0 : o.target - o.source;
        } else {
            total += o.target - (o.source == last[0].source ? last[0].target : o.source);
        }
        last[is_gathered(mesh, &o)] = o;
    }
    return total * mesh->rule.count;
}

/* States stay in place, so a new block takes the first place that is free. */
typedef struct carrier {
    const bvp_mesh *mesh;
    double delay;
    int count;
    overlap *overlaps;
    int *born, *dies;      /* [place]: the elements that fill it first and read it last */
    int *held, *gathered;  /* [element]: one more than the place of each of its blocks; or 0 */
    int places;            /* up to the last that is in use */
    int leaving, arriving; /* the first overlaps from the element at hand, and onto it */
} carrier;

static void place_blocks(carrier *c, int element)
{
    for (int k = c->leaving; k < c->count && c->overlaps[k].source == element; k++) {
        const overlap *o = &c->overlaps[k];
        int *block = is_gathered(c->mesh, o) ? &c->gathered[o->target] : &c->held[element];
        for (int place = 0; *block == 0; place++) {
            if (c->dies[place] <= element) {
                c->born[place] = element;
                *block = place + 1;
            }
        }
        c->dies[*block - 1] = o->target;
        c->places = *block > c->places ? *block : c->places;
    }
    while (c->places > 0 && c->dies[c->places - 1] <= element) {
        c->places--;
    }
}

/* Writes the overlap's projection or the identity, with its entry (i, j) at i row + j column. */
static void set_block(const carrier *c, const overlap *o, bool projects, double *block, size_t row,
                      size_t column)
{
    const size_t n = c->mesh->rule.count;
    double matrix[RADAU_MAX_NODES * RADAU_MAX_NODES] = {0};
    if (projects) {
        project(&c->mesh->rule, &c->mesh->elements[o->source], &c->mesh->elements[o->target],
                c->delay, o->from, o->to, matrix);
    }
    for (size_t i = 0; i < n; i++) {
        for (size_t j = 0; j < n; j++) {
            block[i * row + j * column] = projects ? matrix[i * n + j] : i == j;
        }
    }
}

static void fill_states(carrier *c, bvp_transfer *transfer, int element)
{
    const size_t n = c->mesh->rule.count;
    for (; c->arriving < c->count && c->overlaps[c->arriving].target == element; c->arriving++) {
        const overlap *o = &c->overlaps[c->arriving];
        const bool gathers = is_gathered(c->mesh, o);
        const int place = (gathers ? c->gathered[element] : c->held[o->source]) - 1;
        set_block(c, o, !gathers, transfer->C + place * n, transfer->in, 1);
    }
    for (; c->leaving < c->count && c->overlaps[c->leaving].source == element; c->leaving++) {
        const overlap *o = &c->overlaps[c->leaving];
        const bool gathers = is_gathered(c->mesh, o);
        const int place = (gathers ? c->gathered[o->target] : c->held[element]) - 1;
        set_block(c, o, gathers, transfer->B + place * n, 1, transfer->out);
    }
    for (int k = 0; k < transfer->out; k++) {
        transfer->phi[k] = c->born[k / n] < element && c->dies[k / n] > element;
    }
}

bool shift_transfers(bvp_transfer *transfers, const bvp_filter *filter, const bvp_mesh *mesh,
                     arena *memory)
{
    const int n = mesh->rule.count;
    const size_t most = 2 * (size_t)mesh->count;
    arena scratch = {0};
    carrier c = {mesh, filter->delay, .overlaps = arena_alloc(&scratch, most, sizeof(overlap))};
    c.born = arena_ints(&scratch, most);
    c.dies = arena_ints(&scratch, most);
    c.held = arena_ints(&scratch, mesh->count);
    c.gathered = arena_ints(&scratch, mesh->count);
    memory->failed |= scratch.failed;
    for (overlap o = {0}; !memory->failed && next_overlap(mesh, filter->delay, &o);) {
        c.overlaps[c.count++] = o;
    }
    for (int e = 0; !memory->failed && e < mesh->count; e++) {
        const int in = n * c.places;
        place_blocks(&c, e);
        if (transfer_allocate(&transfers[e], filter, n, in, n * c.places, memory)) {
            transfer_lay_out(&transfers[e], filter, n, in, n * c.places);
            memset(transfers[e].C, 0, (size_t)n * in * sizeof(double));
            transfer_move(&transfers[e], filter, &mesh->rule, &mesh->elements[e]);
            fill_states(&c, &transfers[e], e);
        }
    }
    arena_free(&scratch);
    return !memory->failed;
}

/* ---- In a march ---- */

bool delay_line_append(delay_line *line, const bvp_element *place, const double *g, size_t stride,
                       int nodes, arena *memory)
{
    bvp_element *elements = arena_grow(memory, line->elements, line->count, sizeof *elements);
    double *values = arena_grow(memory, line->values, line->count, nodes * sizeof *values);
    if (memory->failed) {
        return false;
    }
    elements[line->count] = *place;
    for (size_t i = 0; i < (size_t)nodes; i++) {
        values[(size_t)line->count * nodes + i] = g[i * stride];
    }
    *line = (delay_line){line->count + 1, line->oldest, elements, values};
    return true;
}

void delay_line_read(delay_line *line, double delay, const radau_rule *rule,
                     const bvp_element *place, double *a)
{
    const int n = rule->count;
    memset(a, 0, n * sizeof *a);
    for (int e = line->oldest; e < line->count; e++) {
        const bvp_element *source = &line->elements[e];
        const double from = cut_of(source, place, delay);
        const double to = cut_of(e + 1 < line->count ? source + 1 : place, place, delay);
        if (from == 1) {
            return;
        }
        double matrix[RADAU_MAX_NODES * RADAU_MAX_NODES] = {0};
        project(rule, source, place, delay, from, to, matrix);
        dense_add_dots(a, matrix, n, n, line->values + (size_t)e * n);
        line->oldest += to == 0;
    }
}
