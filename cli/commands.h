/* The commands. Each takes the words after its name, and returns an exit_code. */
#ifndef CLI_COMMANDS_H
#define CLI_COMMANDS_H

#endif
