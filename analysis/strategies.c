/* Cost-effectiveness: which strategies are worth their price, and what each step up costs. */
#include "ocp/problem/problem.h"

#include <fracopt/analysis.h>

#include <float.h>

int fo_problem_is_free_control(const fo_problem *p, fo_var var)
{
    return fo_problem_var_name(p, var) && p->variables[var].kind == FO_VAR_CONTROL &&
           !time_function_given(&p->variables[var].fixed);
}

/* -1, 1, or 0 if their errors hide the difference. */
static int sign_of_difference(double first, double second, double errors)
{
    const double doubt = fmax(errors, 4 * DBL_EPSILON * fabs(first));
    return (first - second > doubt) - (second - first > doubt);
}

static int compare_effects(const fo_strategy *a, const fo_strategy *b)
{
    return sign_of_difference(a->effect, b->effect, a->effect_error + b->effect_error);
}

static double ratio_between(const fo_strategy *from, const fo_strategy *to)
{
    return compare_effects(to, from) < 0 ? (to->spend - from->spend) / (from->effect - to->effect)
                                         : NAN;
}

static bool is_ranked(const fo_strategy *s)
{
    return isfinite(s->effect + s->spend);
}

/* A strategy that nothing dominates is at first taken for extendedly dominated. */
static void find_rival(fo_strategy *all, int count, int i)
{
    fo_strategy *own = &all[i];
    own->dominance = FO_EXTENDEDLY_DOMINATED;
    for (int j = 0; j < count && own->dominance != FO_TIED; j++) {
        const int harm = compare_effects(&all[j], own);
        const int price =
            sign_of_difference(all[j].spend, own->spend, all[j].spend_error + own->spend_error);
        const bool ties = harm == 0 && price == 0;
        if (is_ranked(&all[j]) && harm <= 0 && price <= 0 && (ties ? j < i : own->rival < 0)) {
            own->dominance = ties ? FO_TIED : FO_DOMINATED;
            own->rival = j;
        }
    }
}

/* The cheapest of all, and then the cheapest step from the last; or -1. */
static int next_efficient(const fo_strategy *all, int count, int last)
{
    int next = -1;
    double least = INFINITY;
    for (int j = 0; j < count; j++) {
        const double price = last < 0 ? all[j].spend : ratio_between(&all[last], &all[j]);
        if (all[j].dominance == FO_EXTENDEDLY_DOMINATED &&
            (price < least || (next >= 0 && price == least && all[j].spend < all[next].spend))) {
            least = price;
            next = j;
        }
    }
    return next;
}

void fo_rank_strategies(fo_strategy *strategies, int count)
{
    for (int i = 0; strategies && i < count; i++) {
        fo_strategy *own = &strategies[i];
        own->averted = strategies[0].effect - own->effect;
        own->average_ratio = ratio_between(&strategies[0], own);
        own->incremental_ratio = NAN;
        own->rival = -1;
        own->dominance = FO_UNRANKED;
        if (is_ranked(own)) {
            find_rival(strategies, count, i);
        }
    }
    int last = -1;
    for (int next = strategies ? next_efficient(strategies, count, last) : -1; next >= 0;
         next = next_efficient(strategies, count, last)) {
        strategies[next].dominance = FO_EFFICIENT;
        strategies[next].rival = last;
        strategies[next].incremental_ratio =
            last < 0 ? NAN : ratio_between(&strategies[last], &strategies[next]);
        last = next;
    }
}
