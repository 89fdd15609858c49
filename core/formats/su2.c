#include "formats/format.h"

const fg_file_format fg_su2_format = {.name = "su2", .extensions = "su2"};
