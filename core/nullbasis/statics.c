#include "nullbasis/statics.h"

#include "nullbasis/bars.h"
#include "nullbasis/stages.h"
#include "skeletal/members.h"
#include "skeletal/stresses.h"

#include <math.h>
#include <string.h>

static fg_status count_forces(fg_statics *statics, fg_context *context) {
  const fg_structure *structure = statics->structure;
  fg_offset count = 0;
  for (fg_index e = 0; e < structure->element_count; e++) {
    const int nodes = fg_element_size(structure->mesh, structure->elements[e]);
    count += fg_structure_is_skeletal(structure) ? fg_member_forces(structure)
                                                 : fg_bar_count(structure->dimension, nodes);
    if (count >= INT32_MAX)
      return fg_fail(context, FG_BAD_INPUT, "too many forces: the limit is %d", INT32_MAX - 1);
    statics->first_force[e + 1] = (fg_index)count;
  }
  statics->ends = fg_take(&statics->pool, count, sizeof *statics->ends);
  return fg_pool_check(&statics->pool, context);
}

fg_status fg_statics_choose_forces(const fg_structure *structure, fg_statics *statics,
                                   fg_context *context) {
  fg_status status = FG_OK;
  *statics = (fg_statics){.structure = structure};
  statics->first_force =
      fg_take_zeroed(&statics->pool, structure->element_count + 1, sizeof(fg_index));
  FG_TRY(fg_pool_check(&statics->pool, context));
  FG_TRY(count_forces(statics, context));
  if (!fg_structure_is_skeletal(structure)) return fg_choose_bars(statics, context);
  for (fg_index e = 0; e < structure->element_count; e++)
    for (fg_index force = statics->first_force[e]; force < statics->first_force[e + 1]; force++)
      memcpy(statics->ends[force], fg_element_nodes(structure->mesh, structure->elements[e]),
             sizeof *statics->ends);
  status = fg_check_members(structure, context);
done:
  return status;
}

fg_status fg_statics_form_equilibrium(fg_statics *statics, fg_context *context) {
  if (!fg_structure_is_skeletal(statics->structure)) return fg_bar_equilibrium(statics, context);
  fg_sparse given = {0};
  fg_status status = fg_skeletal_equilibrium(statics->structure, &given, context);
  if (status == FG_OK)
    status = fg_sparse_select(&given, given.rows, statics->equation_rank, given.columns,
                              statics->force_order, &statics->equilibrium, context);
  fg_sparse_free(&given);
  return status;
}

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

void fg_statics_free(fg_statics *statics) {
  fg_sparse_free(&statics->equilibrium);
  fg_sparse_free(&statics->basis);
  fg_pool_free(&statics->pool);
  *statics = (fg_statics){0};
}
