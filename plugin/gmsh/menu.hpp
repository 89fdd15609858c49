#pragma once

#include "command.h"

// Adds a folder for each command, with a field for each option and a button that runs it.
void addMenu();

// Puts the figures in the command's folder "Report", where scripts read them too. With no result,
// empties it.
void showReport(const command &declared, const fg_result *result);
