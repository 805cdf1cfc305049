#include "tests/support/fuzz.h"

#include "formula/loaded/formula_evaluator.h"
#include "ocp/model/reduce.h"

#include <fracopt/model.h>

#include <stdlib.h>
#include <string.h>

/* At one point, with all derivatives. */
static void evaluate_once(const evaluator *e, const ocp_model *m, arena *memory)
{
    double *inputs = arena_doubles(memory, input_count(m));
    double *weights = arena_doubles(memory, output_count(m));
    const node_batch node = {1,
                             inputs,
                             arena_doubles(memory, output_count(m)),
                             arena_doubles(memory, e->jacobian.count),
                             weights,
                             .hessian = arena_doubles(memory, e->hessian.count)};
    for (int o = 0; o < output_count(m); o++) {
        weights[o] = 1;
    }
    inputs[input_time(m)] = m->start;
    (void)e->evaluate(e->self, &node);
}

/* What is read has a summary and an evaluator, and what is not has a message with its name. */
int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    fo_problem *p = fo_problem_create();
    fo_error error = {0};
    arena memory = {0};
    ocp_model model;
    const fo_code code = fo_read_model(p, "input", size > 0 ? (const char *)data : "", size);
    const bool is_whole_problem = reduce(&model, &memory, p, &(reduction){0}, &error) == FO_OK;
    require(code == FO_OK ? *fo_problem_statement(p) && *fo_model_latex(p)
                          : error.code == code && strncmp(error.message, "input:", 6) == 0);
    require(!strchr(error.message, '\033') && !strchr(fo_problem_statement(p), '\033'));
    if (is_whole_problem) {
        const evaluator *e = formula_evaluator(p, &model, &memory);
        require(e != NULL);
        evaluate_once(e, &model, &memory);
        (void)fo_problem_exact(p, 0, model.start);
    }
    arena_free(&memory);
    fo_problem_free(p);
    return 0;
}
