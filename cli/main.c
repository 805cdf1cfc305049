#include "cli/commands.h"
#include "cli/text.h"

#include <fracopt/fracopt.h>

#include <string.h>

typedef struct command {
    const char *name;
    int (*run)(int count, char **words);
    const char *arguments;
    const char *purpose;
} command;

static int command_version(int count, char **words)
{
    (void)count;
    (void)words;
    put(stdout, "fracopt %s\n", fo_version());
    return EXIT_SOLVED;
}

static const command commands[] = {
    {"--version", command_version, "", "print the version"},
};

int main(int argc, char **argv)
{
    for (int i = 0; argc > 1 && i < LENGTH_OF(commands); i++) {
        if (strcmp(argv[1], commands[i].name) == 0) {
            return commands[i].run(argc - 2, argv + 2);
        }
    }
    for (int i = 0; i < LENGTH_OF(commands); i++) {
        put(stderr, "fracopt %s %s: %s\n", commands[i].name, commands[i].arguments,
            commands[i].purpose);
    }
    return EXIT_WRONG_CALL;
}
