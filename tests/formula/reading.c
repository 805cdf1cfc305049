#include "tests/formula/reading.h"

#include <stdio.h>

fo_problem *model_of_bytes(const char *bytes, size_t size)
{
    fo_problem *p = fo_problem_create();
    (void)fo_read_model(p, "m.focp", bytes, size);
    return p;
}

fo_problem *model_with(const char *text, const char *key, double value)
{
    fo_error error = {0};
    fo_problem *p = fo_problem_create();
    if (key) {
        fo_set_parameter(p, key, value);
    }
    (void)fo_read_model(p, "m.focp", text, strlen(text));
    ck_assert_msg(fo_problem_check(p, &error) == FO_OK, "%s", error.message);
    return p;
}

fo_error mistake_in(const char *text)
{
    fo_error error = {0};
    fo_problem *p = model_of_bytes(text, strlen(text));
    ck_assert_msg(fo_problem_check(p, &error) != FO_OK, "this is accepted: %.400s", text);
    fo_problem_free(p);
    return error;
}

const char *outbreak_with(const char *old, const char *replacement)
{
    static const char outbreak[] = "# Outbreak\n"
                                   "alpha = 0.9\n"
                                   "beta = 0.4\n"
                                   "gamma = 1/7\n"
                                   "N = 1e6\n"
                                   "\n"
                                   "time 0 to 120\n"
                                   "control u\n"
                                   "0 <= u <= 0.03\n"
                                   "\n"
                                   "infections = beta*S*I/N\n"
                                   "D^alpha S = -infections - u*S\n"
                                   "D^alpha I = infections - gamma*I\n"
                                   "S(0) = N - 1000\n"
                                   "I(0) = 1000\n"
                                   "\n"
                                   "minimize integral(I + 5e7*u^2)\n";
    static char text[2 * sizeof outbreak];
    const char *found = strstr(outbreak, old);
    ck_assert_ptr_nonnull(found);
    (void)snprintf(text, sizeof text, "%.*s%s%s", (int)(found - outbreak), outbreak, replacement,
                   found + strlen(old));
    return text;
}

static void read_text(fo_problem *p, void *text)
{
    (void)fo_read_model(p, "m.focp", text, strlen(text));
}

fo_family *family_of(const char *text)
{
    return fo_family_create(read_text, (void *)text);
}
