#include "analysis/fit/walls.h"

#include <string.h>

/* Of a parameter's size: how closely a wall is found, and how far others move to test it. */
static const double wall_accuracy = 1e-9;
static const double other_move = 1e-3;

/* A wall is most likely a short decimal, with this many digits of the step that met it. */
static const double round_digits = 6;

static double size_at(const fitter *f, const double *values, int j)
{
    return fmax(fabs(values[j]), f->typical[j]);
}

static double last_accepted(fitter *f, double *values, int j, double outside)
{
    double inside = values[j];
    const double size = size_at(f, values, j);
    while (fabs(outside - inside) > wall_accuracy * size && !fitter_must_stop(f)) {
        values[j] = (inside + outside) / 2;
        *(model_accepts(f, values) ? &inside : &outside) = values[j];
    }
    const double scale = pow(10, round_digits - ceil(log10(size)));
    values[j] = round(inside * scale) / scale;
    return fabs(values[j] - inside) <= 2 * wall_accuracy * size && model_accepts(f, values)
               ? values[j]
               : inside;
}

bool find_walls(fitter *f, const trial *at, const double *refused)
{
    bool moved = false;
    for (int j = 0; j < f->k; j++) {
        double values[MOST_FITTED];
        memcpy(values, at->values, sizeof values);
        values[j] = refused[j];
        if (refused[j] == at->values[j] || model_accepts(f, values)) {
            continue;
        }
        values[j] = at->values[j];
        const double wall = last_accepted(f, values, j, refused[j]);
        if (refused[j] > at->values[j]) {
            f->walls[j].upper = fmax(wall, at->values[j]);
        } else {
            f->walls[j].lower = fmin(wall, at->values[j]);
        }
        moved = true;
    }
    return moved;
}

void drop_distant_walls(fitter *f, const trial *at)
{
    for (int j = 0; j < f->k; j++) {
        range *wall = &f->walls[j];
        wall->lower = at->values[j] == wall->lower ? wall->lower : f->fit->bounds[j].lower;
        wall->upper = at->values[j] == wall->upper ? wall->upper : f->fit->bounds[j].upper;
    }
}

static bool gives_way(fitter *f, const trial *at, int j, double outward)
{
    for (int i = 0; i < 2 * f->k; i++) {
        double values[MOST_FITTED];
        const int other = i / 2;
        memcpy(values, at->values, sizeof values);
        values[other] =
            range_clip(f->fit->bounds[other],
                       values[other] + (i % 2 ? 1 : -1) * other_move * size_at(f, values, other));
        values[j] = at->values[j] + outward * 4 * wall_accuracy * size_at(f, at->values, j);
        if (model_accepts(f, values)) {
            return true;
        }
    }
    return false;
}

int find_moving_wall(fitter *f, const trial *at)
{
    for (int j = 0; j < f->k; j++) {
        const double outward =
            (at->values[j] == f->walls[j].upper) - (at->values[j] == f->walls[j].lower);
        const bool is_given =
            at->values[j] == f->fit->bounds[j].lower || at->values[j] == f->fit->bounds[j].upper;
        if (outward != 0 && !is_given && gives_way(f, at, j, outward)) {
            return j;
        }
    }
    return -1;
}
