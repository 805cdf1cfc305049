#include "tests/study/answer.h"

#include <stdio.h>
#include <stdlib.h>

enum {
    EVEN_CUTS = 64, /* so that a coarse mesh cannot hide what CVODES sees */
    PARTS = 4,      /* of each cell, with two Gauss points each */
    SPREAD_SAMPLES = 40,
    EARLY_SAMPLES = 4 /* at 1, 0.1, 0.01 ... of the horizon */
};

/* In a cell narrower than this share of t, the rounding of t would pass for a distance, above all
 * where a control is singular at the end. Such cells are left out. */
static const double narrowest = 1e-10;

void *allocate(size_t count, size_t size)
{
    void *memory = calloc(count, size);
    if (!memory) {
        perror("hunt");
        abort();
    }
    return memory;
}

static int by_time(const void *a, const void *b)
{
    const double first = ((const grid_point *)a)->t;
    const double second = ((const grid_point *)b)->t;
    return (first > second) - (first < second);
}

static int mesh_times(const fo_solution *solution)
{
    return solution ? fo_solution_count(solution, FO_COUNT_ELEMENTS) : 0;
}

/* The union of the meshes. */
static grid cuts_of(const specimen *s, fo_solution *const *solutions, int count)
{
    int room = EVEN_CUTS + 1;
    for (int i = 0; i < count; i++) {
        room += mesh_times(solutions[i]);
    }
    grid cuts = {0, allocate(room, sizeof(grid_point))};
    for (int j = 0; j <= EVEN_CUTS; j++) {
        cuts.points[cuts.count++].t = s->horizon * j / EVEN_CUTS;
    }
    for (int i = 0; i < count; i++) {
        for (int j = 0; j < mesh_times(solutions[i]); j++) {
            cuts.points[cuts.count++].t = fo_solution_mesh_time(solutions[i], j);
        }
    }
    qsort(cuts.points, cuts.count, sizeof(grid_point), by_time);
    return cuts;
}

grid grid_over(const specimen *s, fo_solution *const *solutions, int count)
{
    const grid cuts = cuts_of(s, solutions, count);
    const int room = 2 * PARTS * cuts.count + SPREAD_SAMPLES + EARLY_SAMPLES;
    grid g = {0, allocate(room, sizeof(grid_point))};
    for (int j = 1; j < cuts.count; j++) {
        const double width = (cuts.points[j].t - cuts.points[j - 1].t) / PARTS;
        const double weight = width / 2 / s->horizon;
        for (int part = 0; part < PARTS && width > narrowest * cuts.points[j].t; part++) {
            const double middle = cuts.points[j - 1].t + (part + 0.5) * width;
            g.points[g.count++] = (grid_point){middle - width / sqrt(12), weight};
            g.points[g.count++] = (grid_point){middle + width / sqrt(12), weight};
        }
    }
    free(cuts.points);
    const double golden = (sqrt(5) - 1) / 2; /* its multiples keep clear of breaks and periods */
    for (int j = 1; j <= SPREAD_SAMPLES; j++) {
        g.points[g.count++].t = s->horizon * fmod(j * golden, 1);
    }
    for (int j = 0; j < EARLY_SAMPLES; j++) {
        g.points[g.count++].t = s->horizon * pow(0.1, j);
    }
    qsort(g.points, g.count, sizeof(grid_point), by_time);
    return g;
}

answer answer_read(const variant *v, const fo_solution *solution, const grid *g)
{
    const bool unresolved = fo_solution_status(solution) == FO_CONTROL_UNRESOLVED;
    answer a = {.solved = fo_solution_status(solution) == FO_SOLVED || unresolved,
                .unresolved = unresolved,
                .cost = fo_solution_cost(solution) / v->cost_scale,
                .cost_error = fo_solution_cost_error(solution) / v->cost_scale,
                .readings = allocate(g->count, sizeof(reading))};
    for (int i = 0; i < specimen_vars(v->specimen); i++) {
        a.size[i] = fo_solution_size(solution, v->var[i]) / v->scale[i];
        a.mean_error[i] = fo_solution_mean_error(solution, v->var[i]) / v->scale[i];
        for (int j = 0; j < g->count; j++) {
            const double t = g->points[j].t;
            a.readings[j].value[i] = fo_solution_value(solution, v->var[i], t) / v->scale[i];
            if (g->points[j].weight == 0) {
                a.readings[j].error[i] =
                    fo_solution_value_error(solution, v->var[i], t) / v->scale[i];
            }
        }
    }
    return a;
}

double mean_distance(const grid *g, const answer *a, const answer *b, int var)
{
    double sum = 0;
    for (int j = 0; j < g->count; j++) {
        const double other = b ? b->readings[j].value[var] : 0;
        sum += g->points[j].weight * fabs(a->readings[j].value[var] - other);
    }
    return sum;
}
