// The commands, one to a file.
#ifndef TAICO_CLI_COMMANDS_H
#define TAICO_CLI_COMMANDS_H

#include "cli/session.h"
#include "cli/table.h"

extern const CliCommand CHECK_COMMAND;
extern const CliCommand RUN_COMMAND;
extern const CliCommand SOLVE_COMMAND;
extern const CliCommand DRAW_COMMAND;
extern const CliCommand C_COMMAND;
extern const CliCommand VERILOG_COMMAND;
extern const CliCommand COSIM_COMMAND;
extern const CliCommand SYNTH_COMMAND;
extern const CliCommand BOARD_LIST_COMMAND;
extern const CliCommand BOARD_FLASH_COMMAND;
extern const CliCommand BOARD_RUN_COMMAND;
extern const CliCommand BOARD_SERVE_COMMAND;
extern const CliCommand COMPARE_COMMAND;
extern const CliCommand PDES_COMMAND;
extern const CliCommand EOS_COMMAND;
extern const CliCommand MICROCODE_COMMAND;
extern const CliCommand NET_COMMAND;
extern const CliCommand DOCTOR_COMMAND;

// All of them, up to a NULL.
extern const CliCommand *const COMMANDS[];

#endif
