#include "formats/format.h"

const fg_file_format fg_matrix_market_format = {.name = "mtx", .extensions = "mtx"};
