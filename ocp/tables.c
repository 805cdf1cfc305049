/* Gives each channel its filter: the V_p states of an expansion, or a plain integrator. */
#include "lib/moments.h"
#include "ocp/pontryagin.h"

/* The largest t/h: the moments must be fast enough for every element. */
static double finest_ratio(const bvp_mesh *mesh)
{
    double ratio = 1;
    for (const bvp_element *e = mesh->elements; e != mesh->elements + mesh->count; e++) {
        ratio = fmax(ratio, 1 + e->start / e->length);
    }
    return ratio;
}

static bool build_filter(bvp_filter *filter, const channel *c, const expansion *e, double ratio,
                         double accuracy, arena *memory)
{
    moment_table table = {0};
    double reach = INFINITY;
    bool built = true;
    if (c->order == 1) {
        *filter = (bvp_filter){.integrator = true};
        return true;
    }
    if (e->kind == EXPANSION_PAPER) {
        built = moments_paper(&table, memory, c->order, c->jets + 1, e->last - e->n + 1 + c->jets);
    } else if (e->kind == EXPANSION_TAYLOR) {
        built = moments_taylor(&table, memory, c->order, e->last);
    } else {
        reach = moments_reach(c->order, accuracy);
        built = moments_compressed(&table, memory, c->order,
                                   moments_needed(accuracy, reach * ratio), reach * ratio);
    }
    *filter = (bvp_filter){.count = table.count,
                           .rate = table.rate,
                           .weight = table.weight,
                           .power = c->order,
                           .direct = table.direct,
                           .reach = reach};
    return built;
}

bool pontryagin_set_tables(pontryagin *h, const bvp_mesh *mesh, double accuracy, arena *memory)
{
    const ocp_model *m = h->model;
    const double ratio = finest_ratio(mesh);
    bvp_filter *filters = arena_alloc(memory, m->channel_count, sizeof *filters);
    bool built = filters != NULL;
    h->system.filters = filters;
    h->system.filter_count = 0;
    for (int j = 0; built && j < m->channel_count; j++) {
        const channel *c = &m->channels[j];
        int twin = 0;
        while (m->channels[twin].order != c->order || m->channels[twin].jets != c->jets) {
            twin++;
        }
        h->filter_of[j] = twin < j ? h->filter_of[twin] : h->system.filter_count++;
        built = twin < j ||
                build_filter(&filters[h->filter_of[j]], c, &m->expanded, ratio, accuracy, memory);
    }
    return built;
}

int pontryagin_moments(const pontryagin *h)
{
    int most = 0;
    for (int f = 0; f < h->system.filter_count; f++) {
        most = h->system.filters[f].count > most ? h->system.filters[f].count : most;
    }
    return most;
}
