#include "formats/format.h"

const fg_file_format fg_key_format = {.name = "key", .extensions = "key|k"};
