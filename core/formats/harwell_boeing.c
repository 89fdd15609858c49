#include "formats/format.h"

const fg_file_format fg_harwell_boeing_format = {.name = "hb", .extensions = "hb|rb"};
