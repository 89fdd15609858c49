#include "nullbasis/statics.h"

void fg_statics_free(fg_statics *statics) {
  fg_sparse_free(&statics->equilibrium);
  fg_sparse_free(&statics->basis);
  fg_pool_free(&statics->pool);
  *statics = (fg_statics){0};
}
