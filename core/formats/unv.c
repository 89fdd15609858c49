#include "formats/format.h"

const fg_file_format fg_unv_format = {.name = "unv", .extensions = "unv"};
