#include "formats/format.h"

const fg_file_format fg_msh_format = {.name = "msh", .extensions = "msh"};
