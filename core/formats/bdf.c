#include "formats/format.h"

const fg_file_format fg_bdf_format = {.name = "bdf", .extensions = "bdf|nas"};
