#pragma once

#include "window/layout.h"

#include <string>
#include <vector>

// Adds a folder for each command, with a field for each option and a button that runs it.
void addMenu();

// The value of each option of a command, as the tree has it. To save, it names a file if none is.
std::vector<std::string> menuValues(const command &declared, bool saves);

// For the rest of the button's script, which shows it.
void keepAnswer(const answer &lines);

// Puts the figures in "femgraph/PLUGIN/Report", where scripts read them, and the report's lines in
// the command's folder. With no result, empties both.
void showReport(const command &declared, const fg_result *result, const std::string &text);
