#include "formats/format.h"

const fg_file_format fg_vtk_format = {.name = "vtk", .extensions = "vtk"};
