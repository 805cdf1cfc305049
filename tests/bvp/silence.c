#include "tests/bvp/silence.h"

#include "tests/support/testing.h"

#include <stdio.h>
#include <unistd.h>

void assert_silent(void (*action)(void))
{
    FILE *capture = tmpfile();
    const int output = dup(STDOUT_FILENO);
    const int errors = dup(STDERR_FILENO);
    ck_assert(capture && fflush(NULL) == 0);
    dup2(fileno(capture), STDOUT_FILENO);
    dup2(fileno(capture), STDERR_FILENO);
    action();
    const int flushed = fflush(NULL);
    dup2(output, STDOUT_FILENO);
    dup2(errors, STDERR_FILENO);
    close(output);
    close(errors);
    ck_assert_int_eq(lseek(fileno(capture), 0, SEEK_END), 0);
    ck_assert(flushed == 0 && fclose(capture) == 0);
}
