// Plots and matrix patterns, which stand in a row along the top of the window.
#pragma once

#include "gmsh/model.hpp"

#include <memory>

class PViewData;

std::unique_ptr<PViewData> flatData(const fg_result *result, const fg_item &item);
std::vector<ViewOption> flatOptions(const fg_result *result, const fg_item &item);
// Gives a pattern the colours that it needs; and the same for the last view of a script.
void shadePattern(PView &view);
std::string patternShadesAsScript();
