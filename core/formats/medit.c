#include "formats/format.h"

const fg_file_format fg_medit_format = {.name = "mesh", .extensions = "mesh"};
