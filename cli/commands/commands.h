/* The commands. Each takes the words after its name, and returns an exit_code. */
#ifndef CLI_COMMANDS_COMMANDS_H
#define CLI_COMMANDS_COMMANDS_H

int command_list(int count, char **words);
int command_show(int count, char **words);
int command_new(int count, char **words);
int command_solve(int count, char **words);
int command_check(int count, char **words);
int command_sweep(int count, char **words);
int command_fit(int count, char **words);
int command_compare(int count, char **words);
int command_paper(int count, char **words);

#endif
