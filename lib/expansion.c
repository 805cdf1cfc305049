/* Building expansions, and reading their coefficients. */
#include "lib/expansion.h"

#include "lib/error.h"

enum {
    MAX_LAST = 1000000
};

/* They do not depend on the tolerance, so a tighter one can only move on to a table that was
 * measured to be better. The largest serve oscillating functions. */
static const struct {
    int count;
    double max_rate;
} compressed_sizes[EXPANSION_MAX_TABLES] = {{12, 1e5},  {24, 1e8},   {40, 1e11},
                                            {64, 1e14}, {110, 1e17}, {200, 1e18}};

static fo_code check_paper(const fo_expansion *e, fo_error *error)
{
    if (e->n < 1 || e->last < e->n) {
        return error_set(error, FO_ERROR_ARGUMENT,
                         "the expansion (n, N) = (%d, %d) must have N >= n >= 1", e->n, e->last);
    }
    if (e->n > OPERATOR_MAX_ORDER || e->last > MAX_LAST) {
        return error_set(error, FO_ERROR_LIMIT,
                         "the expansion (n, N) = (%d, %d) is beyond the limits (%d, %d)", e->n,
                         e->last, OPERATOR_MAX_ORDER, MAX_LAST);
    }
    if (e->form.s < 0 && e->kind == EXPANSION_WITHOUT_A) {
        return error_set(error, FO_ERROR_UNSUPPORTED,
                         "without its A_i, the expansion of a derivative diverges");
    }
    if (e->n <= -e->form.s) {
        return error_set(error, FO_ERROR_UNSUPPORTED,
                         "a derivative of order %g needs n above that, not n = %d", -e->form.s,
                         e->n);
    }
    return FO_OK;
}

static fo_code check_expansion(const fo_expansion *e, fo_error *error)
{
    if (e->kind == EXPANSION_COMPRESSED) {
        return operator_check_tolerance(e->tolerance, error);
    }
    if (e->kind != EXPANSION_TAYLOR) {
        return check_paper(e, error);
    }
    if (e->last < 0 || e->last > OPERATOR_MAX_ORDER) {
        return error_set(error, e->last < 0 ? FO_ERROR_ARGUMENT : FO_ERROR_LIMIT,
                         "the last derivative is %d; it must be from 0 to %d", e->last,
                         OPERATOR_MAX_ORDER);
    }
    return FO_OK;
}

static bool build_tables(fo_expansion *e)
{
    const double s = e->form.s;
    if (e->kind != EXPANSION_COMPRESSED) {
        e->tables = 1;
        return e->kind == EXPANSION_TAYLOR ? moments_taylor(e->table, &e->memory, s, e->last)
                                           : moments_paper(e->table, &e->memory, s, e->n, e->last);
    }
    const double fraction = s - floor(s);
    e->tables = fraction > 0 && fraction < 1 ? EXPANSION_MAX_TABLES : 0;
    bool built = true;
    for (int i = 0; built && i < e->tables; i++) {
        built = moments_compressed(&e->table[i], &e->memory, fraction, compressed_sizes[i].count,
                                   compressed_sizes[i].max_rate);
    }
    return built;
}

static fo_expansion *expansion_create(fo_expansion model, fo_operator_kind kind, double order,
                                      fo_error *error)
{
    if (operator_form_of(kind, order, &model.form, error) != FO_OK ||
        check_expansion(&model, error) != FO_OK) {
        return NULL;
    }
    fo_expansion *e = build_tables(&model) ? arena_alloc(&model.memory, 1, sizeof *e) : NULL;
    if (e) {
        *e = model;
        return e;
    }
    if (model.memory.failed) {
        error_no_memory(error);
    } else {
        error_set(error, FO_ERROR_NUMERICAL, "no table could be built for the order %g", order);
    }
    arena_free(&model.memory);
    return NULL;
}

fo_expansion *fo_expansion_create(fo_operator_kind kind, double order, int n, int last,
                                  fo_error *error)
{
    const fo_expansion model = {.kind = EXPANSION_PAPER, .n = n, .last = last};
    return expansion_create(model, kind, order, error);
}

fo_expansion *fo_expansion_create_without_a(fo_operator_kind kind, double order, int n, int last,
                                            fo_error *error)
{
    const fo_expansion model = {.kind = EXPANSION_WITHOUT_A, .n = n, .last = last};
    return expansion_create(model, kind, order, error);
}

fo_expansion *fo_expansion_create_taylor(fo_operator_kind kind, double order, int last,
                                         fo_error *error)
{
    const fo_expansion model = {.kind = EXPANSION_TAYLOR, .last = last};
    return expansion_create(model, kind, order, error);
}

fo_expansion *fo_expansion_create_compressed(fo_operator_kind kind, double order, double tolerance,
                                             fo_error *error)
{
    const fo_expansion model = {.kind = EXPANSION_COMPRESSED, .tolerance = tolerance};
    return expansion_create(model, kind, order, error);
}

void fo_expansion_free(fo_expansion *e)
{
    if (e) {
        arena memory = e->memory;
        arena_free(&memory);
    }
}

static bool has_b(const fo_expansion *e)
{
    return e && (e->kind == EXPANSION_PAPER || e->kind == EXPANSION_WITHOUT_A);
}

double fo_expansion_a(const fo_expansion *e, int i)
{
    if (!e || e->kind == EXPANSION_COMPRESSED || i < 0 || i > e->table->jets) {
        return NAN;
    }
    if (e->kind == EXPANSION_WITHOUT_A) {
        return 0;
    }
    const double left = i == 0 ? e->table->direct : e->table->jet[i - 1];
    return e->form.right && i % 2 ? -left : left;
}

double fo_expansion_b(const fo_expansion *e, int p)
{
    return has_b(e) && p >= e->n && p <= e->last ? e->table->weight[p - e->n] : NAN;
}

/* The limit of every A_i is 0. */
double fo_expansion_a_error(const fo_expansion *e, int i)
{
    return has_b(e) && e->form.s > 0 ? 0 - fo_expansion_a(e, i) : NAN;
}

/* The expansion is exact for constants, so A_0 is the sum of the B that are left out. */
double fo_expansion_b_error(const fo_expansion *e)
{
    return has_b(e) && e->form.s > 0 ? e->table->direct : NAN;
}

double fo_expansion_bound(const fo_expansion *e, double distance, double largest_derivative)
{
    if (!e || e->kind != EXPANSION_PAPER || e->form.s < 0 || !(distance >= 0) ||
        !(largest_derivative >= 0)) {
        return NAN;
    }
    if (e->form.s == 0) {
        return 0;
    }
    const double power = e->form.s + (e->n - 1);
    const long double log_constant =
        power * (power + 1 - log(e->last)) - logl(power * tgammal(power + 1));
    return (double)expl(log(largest_derivative) + (power + 1) * log(distance) + log_constant);
}
