#include "cli/process/program.h"

#include "cli/process/interrupt.h"

#include <errno.h>
#include <fcntl.h>
#include <spawn.h>
#include <stdlib.h>
#include <sys/wait.h>
#include <unistd.h>

static void drain(int file, FILE *into)
{
    char block[16384];
    ssize_t count = 0;
    while ((count = read(file, block, sizeof block)) > 0 || (count < 0 && errno == EINTR)) {
        (void)fwrite(block, 1, count > 0 ? (size_t)count : 0, into);
    }
}

/* Returns 0 or an errno, like the next. The group holds all that the program starts in turn. */
static int spawn_in_own_group(const char *const *arguments,
                              const posix_spawn_file_actions_t *actions, pid_t *child)
{
    posix_spawnattr_t attributes;
    int failure = posix_spawnattr_init(&attributes);
    if (failure) {
        return failure;
    }
    failure = posix_spawnattr_setflags(&attributes, POSIX_SPAWN_SETPGROUP);
    if (!failure) {
        failure = posix_spawnp(child, arguments[0], actions, &attributes, (char *const *)arguments,
                               environ);
    }
    posix_spawnattr_destroy(&attributes);
    return failure;
}

static int spawn(const char *const *arguments, const int streams[3], pid_t *child)
{
    posix_spawn_file_actions_t actions;
    int failure = posix_spawn_file_actions_init(&actions);
    if (failure) {
        return failure;
    }
    for (int i = 0; i < 3 && !failure; i++) {
        failure = posix_spawn_file_actions_adddup2(&actions, streams[i], i);
    }
    if (!failure) {
        failure = spawn_in_own_group(arguments, &actions, child);
    }
    posix_spawn_file_actions_destroy(&actions);
    return failure;
}

/* Only the output is a pipe, so neither side can block the other, and a full disk cannot cut
 * the output short. */
static void run_on_files(const char *const *arguments, FILE *input, FILE *output, FILE *errors,
                         program_run *run)
{
    int ends[2];
    if (pipe2(ends, O_CLOEXEC) != 0) { /* a server that the compiler starts must not hold it */
        run->failure = errno;
        return;
    }
    pid_t child = 0;
    run->failure = spawn(arguments, (int[]){fileno(input), ends[1], fileno(errors)}, &child);
    interrupt_set_helper(run->failure ? 0 : child);
    close(ends[1]);
    drain(ends[0], output);
    close(ends[0]);
    int status = 0;
    if (!run->failure && waitpid(child, &status, 0) == child) {
        run->exit_code = WIFEXITED(status) ? WEXITSTATUS(status) : -1;
        run->killed_by = WIFSIGNALED(status) ? WTERMSIG(status) : 0;
    }
    interrupt_set_helper(0);
}

program_run program_execute(const char *const *arguments, const char *input)
{
    program_run run = {.exit_code = -1};
    draft output;
    draft errors;
    draft_open(&output);
    draft_open(&errors);
    FILE *input_file = tmpfile();
    FILE *error_file = input_file ? tmpfile() : NULL;
    if (error_file && fputs(input, input_file) >= 0 && fflush(input_file) == 0) {
        rewind(input_file);
        run_on_files(arguments, input_file, output.stream, error_file, &run);
        (void)lseek(fileno(error_file), 0, SEEK_SET);
        drain(fileno(error_file), errors.stream);
    } else {
        run.failure = errno;
    }
    if (input_file) {
        (void)fclose(input_file);
    }
    if (error_file) {
        (void)fclose(error_file);
    }
    run.output = draft_close(&output);
    run.output_size = output.size;
    run.errors = draft_close(&errors);
    return run;
}

void program_free(program_run *run)
{
    free(run->output);
    free(run->errors);
}
