#include "command.h"

extern const command stats_command, graph_command, renumber_command, nullbasis_command,
    rigidity_command, cycles_command, solve_command, decompose_command;

const command *const all_commands[] = {&stats_command,     &graph_command,     &renumber_command,
                                       &nullbasis_command, &rigidity_command,  &cycles_command,
                                       &solve_command,     &decompose_command, NULL};
