#include "statics/basis/basis.h"

#include "statics/continuum/local_basis.h"
#include "statics/skeletal/stresses.h"

#include <math.h>

fg_status fg_statics_adopt_basis(fg_statics *statics, fg_context *context) {
  fg_sparse *basis = &statics->basis;
  statics->type = fg_take(&statics->pool, basis->columns, sizeof *statics->type);
  if (!statics->type) return fg_no_memory(context);
  for (fg_index j = 0; j < basis->columns; j++) {
    double sum = 0;
    for (fg_offset k = basis->start[j]; k < basis->start[j + 1]; k++)
      sum += basis->value[k] * basis->value[k];
    for (fg_offset k = basis->start[j]; k < basis->start[j + 1]; k++) basis->value[k] /= sqrt(sum);
    statics->type[j] = FG_TYPE_OTHER;
  }
  return FG_OK;
}

fg_status fg_statics_find_basis(fg_statics *statics, const fg_index *element_rank,
                                fg_context *context) {
  const fg_structure *structure = statics->structure;
  if (!fg_structure_is_skeletal(structure)) return fg_local_basis(statics, element_rank, context);
  const fg_status status = fg_skeletal_null_basis(structure, &statics->basis, context);
  return status == FG_OK ? fg_statics_adopt_basis(statics, context) : status;
}
