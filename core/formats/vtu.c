#include "formats/format.h"

const fg_file_format fg_vtu_format = {.name = "vtu", .extensions = "vtu"};
