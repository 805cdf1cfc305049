#include "analysis/fit/statistics.h"

/* The chance that |t| < sqrt(degrees) tan(angle), as a finite series in the cosine. */
static double chance_within(double angle, int degrees)
{
    const bool is_odd = degrees % 2;
    double term = is_odd ? cos(angle) : 1;
    double sum = 0;
    for (int power = is_odd; power <= degrees - 2; power += 2) {
        sum += term;
        term *= cos(angle) * cos(angle) * (power + 1) / (power + 2);
    }
    return is_odd ? (angle + sin(angle) * sum) / asin(1) : sin(angle) * sum;
}

double student_95(int degrees)
{
    enum {
        HALVINGS = 50
    };
    double low = 0;
    double high = asin(1);
    for (int i = 0; i < HALVINGS; i++) {
        *(chance_within((low + high) / 2, degrees) < 0.95 ? &low : &high) = (low + high) / 2;
    }
    return degrees > 0 ? sqrt(degrees) * tan(low) : NAN;
}

/* A parameter with a larger share in a direction without slope is not determined. */
static const double unseen_share = 1e-2;

static bool has_own_effect(const slopes *s, int j)
{
    double share = 0;
    for (int m = 0; m < s->unseen; m++) {
        share = hypot(share, s->eigenvectors[m * s->k + j]);
    }
    return s->is_free[j] && share <= unseen_share;
}

/* An entry of inv(J'J). */
static double inverse_entry(const slopes *s, int i, int j)
{
    double sum = 0;
    for (int m = s->unseen; m < s->k; m++) {
        sum += s->eigenvectors[m * s->k + i] * s->eigenvectors[m * s->k + j] / s->eigenvalues[m];
    }
    return has_own_effect(s, i) && has_own_effect(s, j) ? sum / s->norm[i] / s->norm[j] : NAN;
}

static void set_errors(const fitter *f, const trial *at, const slopes *s)
{
    fo_fit *fit = f->fit;
    const int degrees = fit->summary.degrees_of_freedom = f->n - (s->k - s->unseen);
    const double variance = degrees > 0 ? at->sum / degrees : NAN;
    const double width = student_95(degrees);
    for (int j = 0; j < f->k; j++) {
        fo_fit_estimate *e = &fit->estimates[j];
        e->standard_error = sqrt(variance * inverse_entry(s, j, j));
        e->interval_low = e->value - width * e->standard_error;
        e->interval_high = e->value + width * e->standard_error;
        const bool is_vague = e->standard_error >
                              fmin(fmax(fabs(e->value), f->typical[j]), (e->upper - e->lower) / 2);
        e->is_determined = s->norm[j] > 0 && (e->on_bound || (has_own_effect(s, j) && !is_vague));
        for (int i = 0; i < f->k; i++) {
            fit->correlation[i][j] =
                range_clip((range){-1, 1}, inverse_entry(s, i, j) / sqrt(inverse_entry(s, i, i)) /
                                               sqrt(inverse_entry(s, j, j)));
        }
    }
}

void set_statistics(fitter *f, const trial *at, slopes *s)
{
    fo_fit *fit = f->fit;
    const double sum = isfinite(at->sum) ? at->sum : NAN;
    fit->summary.samples = f->n;
    fit->summary.degrees_of_freedom = f->n - f->k;
    fit->summary.sum_of_squares = sum;
    fit->summary.rmse = sqrt(sum / f->n);
    fit->summary.aic = f->n * log(sum / f->n) + 2 * f->k;
    fit->summary.bic = f->n * log(sum / f->n) + log(f->n) * f->k;
    for (int j = 0; j < f->k; j++) {
        fo_fit_estimate *e = &fit->estimates[j];
        e->value = isnan(sum) ? NAN : at->values[j];
        e->lower = f->walls[j].lower;
        e->upper = f->walls[j].upper;
        e->on_bound = (e->value == e->upper) - (e->value == e->lower);
        for (int i = 0; i < f->k; i++) {
            fit->correlation[i][j] = NAN;
        }
    }
    if (s) {
        slopes_analyse(s, f, at, false);
        set_errors(f, at, s);
    }
}
