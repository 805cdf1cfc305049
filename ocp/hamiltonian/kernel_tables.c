#include "ocp/hamiltonian/kernel_tables.h"

bool pontryagin_set_tables(pontryagin *h, table_needs needs, arena *memory)
{
    const ocp_model *m = h->model;
    /* An end term makes the costates, and maybe the controls, unbounded. */
    needs.cost_in_layers |= m->optimised && pontryagin_has_end_terms(h);
    needs.model = m;
    needs.span = model_data_span(m);
    bvp_filter *filters = arena_alloc(memory, m->channel_count, sizeof *filters);
    bool built = filters != NULL;
    h->system.filters = filters;
    h->system.filter_count = 0;
    for (int j = 0; built && j < m->channel_count; j++) {
        const kernel *own = &m->channels[j].kernel;
        int twin = 0;
        while (!kernel_equals(&m->channels[twin].kernel, own)) {
            twin++;
        }
        h->filter_of[j] = twin < j ? h->filter_of[twin] : h->system.filter_count++;
        built = twin < j || kernel_build_filter(own, &needs, &filters[h->filter_of[j]], memory);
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
