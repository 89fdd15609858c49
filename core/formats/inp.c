#include "formats/format.h"

const fg_file_format fg_inp_format = {.name = "inp", .extensions = "inp"};
