#include "ocp/estimate/echoes.h"

/* Later ones are smooth enough to be found by halving. With many delays, only the first are marked.
 */
enum {
    MOST_PASSES = 3,
    MOST_ECHOES_OF_A_SWITCH = 1000
};

/* One that comes back this near to its switch is that switch. */
static const double same_time = 1e-12;

/* NOLINTNEXTLINE(misc-no-recursion): to MOST_PASSES */
static void mark_after(assessment *a, const ocp_model *m, const bvp_mesh *mesh, double first,
                       double t, int passes)
{
    if (passes == 0) {
        double fraction = 0;
        element_report *report =
            &a->elements[mesh_locate(mesh, &(bvp_time){t, 1 - t, 0}, &fraction)];
        report->junction = isnan(report->junction) ? fraction : report->junction;
    }
    for (const channel *c = m->channels; passes > 0 && c != m->channels + m->channel_count; c++) {
        for (int sign = -1; kernel_is_delay(&c->kernel) && sign <= 1; sign += 2) {
            const double echo = t + sign * c->kernel.delay / model_data_span(m);
            if (echo > 0 && echo < 1 && fabs(echo - first) > same_time) {
                mark_after(a, m, mesh, first, echo, passes - 1);
            }
        }
    }
}

void mark_echoes(assessment *a, const ocp_model *m, const bvp_mesh *mesh)
{
    int ways = 0;
    for (const channel *c = m->channels; c != m->channels + m->channel_count; c++) {
        ways += 2 * kernel_is_delay(&c->kernel);
    }
    for (int passes = 1;
         ways > 0 && passes <= MOST_PASSES && pow(ways, passes) <= MOST_ECHOES_OF_A_SWITCH;
         passes++) {
        for (int i = 0; i < a->switch_count; i++) {
            mark_after(a, m, mesh, a->switches[i].t, a->switches[i].t, passes);
        }
    }
}
