/* Gives each channel its filter: the V_p states of an expansion, or a plain integrator. */
#include "bvp/step_ladder.h"
#include "lib/moments.h"
#include "ocp/hamiltonian/pontryagin.h"

/* What a mesh asks of the compressed table. */
typedef struct table_needs {
    double accuracy;
    double finest;     /* the largest t/h; infinite when the mesh is not known */
    double bandwidth;  /* about how many elements share the interval */
    bool singular_end; /* an end term makes the costates, and maybe the controls, unbounded */
} table_needs;

static table_needs needs_of(const pontryagin *h, const bvp_mesh *mesh, double accuracy)
{
    table_needs needs = {accuracy, 1, 0, h->model->optimised && pontryagin_has_end_terms(h)};
    if (!mesh) {
        needs.finest = INFINITY;
        return needs;
    }
    double squares = 0;
    for (const bvp_element *e = mesh->elements; e != mesh->elements + mesh->count; e++) {
        needs.finest = fmax(needs.finest, 1 + e->start / e->length);
        squares += e->length * e->length;
    }
    needs.bandwidth = 1 / squares;
    return needs;
}

/* Cutting the sum at p_max costs p_max^(-1 - order) of the input's total variation, whatever the
 * mesh. Short elements need faster moments only to stay fractional, unless much of the cost lies
 * on them. The count is fitted to inputs that jump or oscillate, which are the hardest. */
static bool build_compressed(moment_table *table, bvp_filter *filter, double order,
                             const table_needs *needs, arena *memory)
{
    const double margin = pow(needs->accuracy, -1 / (1 + order));
    filter->reach = 10 * margin;
    if (isinf(needs->finest)) {
        return moments_panelled(table, memory, order, needs->accuracy,
                                filter->reach / least_step_ratio);
    }
    const double max_rate = fmax(fmax(100, 0.5 * needs->bandwidth * margin),
                                 needs->finest * (needs->singular_end ? margin : 10));
    const double digits = -log10(needs->accuracy) + 1.5 * log10(fmax(1, needs->bandwidth / 10));
    const double count =
        fmax(sqrt(log(max_rate)) * (1.1 * digits - 0.5),
             log(max_rate) * (needs->singular_end ? 0.1 + 0.2 * digits : 0.46 + 0.02 * digits));
    return moments_compressed(table, memory, order, (int)ceil(fmax(count, 4)), max_rate);
}

static bool build_filter(bvp_filter *filter, const channel *c, const expansion *e,
                         const table_needs *needs, arena *memory)
{
    moment_table table = {0};
    bool built = true;
    *filter = (bvp_filter){.integrator = c->order == 1, .reach = INFINITY};
    if (filter->integrator) {
        return true;
    }
    if (e->kind == EXPANSION_PAPER) {
        built = moments_paper(&table, memory, c->order, c->jets + 1, e->last - e->n + 1 + c->jets);
    } else if (e->kind == EXPANSION_TAYLOR) {
        built = moments_taylor(&table, memory, c->order, e->last);
    } else {
        built = build_compressed(&table, filter, c->order, needs, memory);
    }
    filter->count = table.count;
    filter->rate = table.rate;
    filter->weight = table.weight;
    filter->power = c->order;
    filter->direct = table.direct;
    return built;
}

bool pontryagin_set_tables(pontryagin *h, const bvp_mesh *mesh, double accuracy, arena *memory)
{
    const ocp_model *m = h->model;
    const table_needs needs = needs_of(h, mesh, accuracy);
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
        built =
            twin < j || build_filter(&filters[h->filter_of[j]], c, &m->expanded, &needs, memory);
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
