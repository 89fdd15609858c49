#include "system.h"

#include <stdlib.h>
#include <string.h>

_Static_assert(sizeof(PetscInt) == sizeof(fg_index) && sizeof(PetscScalar) == sizeof(double),
               "PETSc must have real doubles and 32-bit indices");

/* A correction only has to show how large the error is; if it is too large, another follows. */
static const PetscReal correction_tolerance = 1e-2;

#define GRADIENTS "-ksp_type cg -ksp_rtol 1e-9 -ksp_atol 0 -ksp_max_it 2000 "
#define BY_MUMPS(prefix) " -" prefix "pc_type cholesky -" prefix "pc_factor_mat_solver_type mumps "

static const char *const defaults[] = {
    [FG_MULTIGRID] = GRADIENTS "-pc_type gamg -pc_gamg_threshold 0 -pc_gamg_coarse_eq_limit 500",
    [FG_MUMPS] = "-ksp_type preonly" BY_MUMPS(""),
    /* With a change of basis, the rigid motions of its faces hold a part that has no corners. */
    [FG_BDDC] = GRADIENTS
    "-pc_type bddc -pc_bddc_use_faces -pc_bddc_use_change_of_basis "
    "-pc_bddc_use_change_on_faces -pc_bddc_detect_disconnected" BY_MUMPS("pc_bddc_dirichlet_")
        BY_MUMPS("pc_bddc_neumann_")};

PetscErrorCode system_read_options(petsc_system *system, fg_petsc_solver solver, const char *text) {
  const char *texts[] = {defaults[solver], getenv("PETSC_OPTIONS"), text};
  for (size_t k = 0; k < FG_COUNT(texts); k++)
    if (texts[k]) PetscCall(PetscOptionsInsertString(system->options, texts[k]));
  return 0;
}

/* The matrix is symmetric, so its columns serve as rows. */
static PetscErrorCode assemble_share(petsc_system *system, fg_share *share, Mat *own) {
  fg_sparse sum;
  system->status = fg_share_assemble(share, &sum, system->context);
  fg_pool_absorb(&system->pool, &sum.pool);
  CALL_CORE(system, system->status);
  if (fg_sparse_count(&sum) > PETSC_MAX_INT)
    CALL_CORE(system, fg_fail(system->context, FG_NO_MEMORY,
                              "a rank has more entries than PETSc can count; use more ranks"));
  PetscInt *start = fg_take(&system->pool, sum.columns + 1, sizeof *start);
  CALL_CORE(system, fg_pool_check(&system->pool, system->context));
  for (fg_index j = 0; j <= sum.columns; j++) start[j] = (PetscInt)sum.start[j];
  PetscCall(MatCreateSeqAIJWithArrays(PETSC_COMM_SELF, sum.rows, sum.columns, start, sum.index,
                                      sum.value, own));
  PetscCall(MatSetBlockSize(*own, share->block));
  return 0;
}

/* BDDC keeps the sum of the ranks' matrices unassembled. */
static PetscErrorCode make_matrix(petsc_system *system, fg_share *share, bool is_unassembled,
                                  Mat *matrix) {
  Mat own, copy;
  ISLocalToGlobalMapping rows;
  const PetscInt block = share->block, blocks = share->model.places / block;
  PetscCall(assemble_share(system, share, &own));
  for (PetscInt k = 0; k < blocks; k++) share->row[k] = share->row[k * block] / block;
  PetscCall(ISLocalToGlobalMappingCreate(system->world, block, blocks, share->row,
                                         PETSC_COPY_VALUES, &rows));
  PetscCall(MatCreateIS(system->world, block, share->own_rows, share->own_rows, PETSC_DETERMINE,
                        PETSC_DETERMINE, rows, rows, matrix));
  PetscCall(ISLocalToGlobalMappingDestroy(&rows));
  if (is_unassembled) { /* it outlives the pool */
    PetscCall(MatDuplicate(own, MAT_COPY_VALUES, &copy));
    PetscCall(MatDestroy(&own));
    own = copy;
  }
  PetscCall(MatISSetLocalMat(*matrix, own));
  PetscCall(MatDestroy(&own));
  PetscCall(MatAssemblyBegin(*matrix, MAT_FINAL_ASSEMBLY));
  PetscCall(MatAssemblyEnd(*matrix, MAT_FINAL_ASSEMBLY));
  if (!is_unassembled) PetscCall(MatConvert(*matrix, MATAIJ, MAT_INPLACE_MATRIX, matrix));
  PetscCall(MatSetOption(*matrix, MAT_SPD, PETSC_TRUE));
  return 0;
}

static PetscErrorCode add_rigid_motions(petsc_system *system, const fg_share *share, Mat matrix) {
  Vec positions;
  MatNullSpace motions;
  PetscCall(VecCreateMPIWithArray(system->world, share->block, share->own_rows, PETSC_DETERMINE,
                                  share->position, &positions));
  PetscCall(MatNullSpaceCreateRigidBody(positions, &motions));
  PetscCall(MatSetNearNullSpace(matrix, motions));
  PetscCall(MatNullSpaceDestroy(&motions));
  return VecDestroy(&positions);
}

static PetscErrorCode show_progress(KSP solver, PetscInt iteration, PetscReal left, void *data) {
  (void)solver, (void)left;
  petsc_system *system = data;
  CALL_CORE(system, fg_progress(system->context, "iterating", 1 - 50.0 / (50 + iteration)));
  return 0;
}

PetscErrorCode system_create(petsc_system *system, fg_petsc_solver solver, fg_share *share) {
  Mat matrix;
  PC preconditioner;
  PetscBool is_bddc, is_cg, has_norm, is_factor;
  PetscCall(KSPCreate(system->world, &system->solver));
  PetscCall(KSPSetFromOptions(system->solver));
  PetscCall(KSPGetPC(system->solver, &preconditioner));
  PetscCall(PetscObjectTypeCompare((PetscObject)preconditioner, PCBDDC, &is_bddc));
  PetscCall(
      PetscObjectTypeCompareAny((PetscObject)preconditioner, &is_factor, PCCHOLESKY, PCLU, ""));
  PetscCall(PetscObjectTypeCompare((PetscObject)system->solver, KSPCG, &is_cg));
  PetscCall(PetscOptionsHasName(NULL, NULL, "-ksp_norm_type", &has_norm));
  if (is_cg && !has_norm) PetscCall(KSPSetNormType(system->solver, KSP_NORM_NATURAL));
  PetscCall(KSPGetTolerances(system->solver, &system->tolerance, NULL, NULL, NULL));
  PetscCall(KSPMonitorSet(system->solver, show_progress, system, NULL));
  system->iterates = !is_factor;

  PetscCall(make_matrix(system, share, is_bddc, &matrix));
  if (solver != FG_MUMPS) PetscCall(add_rigid_motions(system, share, matrix));
  PetscCall(MatCreateVecs(matrix, &system->moved, &system->loads));
  PetscCall(KSPSetOperators(system->solver, matrix, matrix));
  PetscCall(MatDestroy(&matrix));
  fg_pool_free(&system->pool);
  CALL_CORE(system, fg_progress(system->context, is_factor ? "factorising" : "preconditioning", 0));
  return KSPSetUp(system->solver);
}

PetscErrorCode system_solve(petsc_system *system, bool is_correction, int *iterations) {
  KSPConvergedReason reason;
  PCFailedReason fault;
  PC preconditioner;
  PetscInt count;
  PetscCall(KSPSetTolerances(system->solver,
                             is_correction ? correction_tolerance : system->tolerance,
                             PETSC_DEFAULT, PETSC_DEFAULT, PETSC_DEFAULT));
  PetscCall(KSPSolve(system->solver, system->loads, system->moved));
  PetscCall(KSPGetIterationNumber(system->solver, &count));
  PetscCall(KSPGetConvergedReason(system->solver, &reason));
  *iterations += count;
  if (reason > 0) return 0;
  PetscCall(KSPGetPC(system->solver, &preconditioner));
  PetscCall(PCGetFailedReason(preconditioner, &fault));
  if (fault == PC_FACTOR_OUTMEMORY)
    CALL_CORE(system, fg_fail(system->context, FG_NO_MEMORY,
                              "the factor does not fit in memory; use the solver multigrid, more "
                              "machines, or more room with -mat_mumps_icntl_14 100"));
  if (!system->iterates)
    CALL_CORE(system, fg_fail(system->context, FG_FAILED,
                              "the factorisation has failed (%s): the structure is nearly a "
                              "mechanism, or its stiffnesses are too far apart; try the force "
                              "method, with the engine cholmod",
                              PCFailedReasons[fault]));
  CALL_CORE(system, fg_fail(system->context, FG_FAILED,
                            "no convergence after %d iterations (%s); thin, nearly incompressible "
                            "or nearly free structures need the solver mumps",
                            count, KSPConvergedReasons[reason]));
  return 0;
}

PetscErrorCode system_list_unused(petsc_system *system, const char *text, char *list, size_t size) {
  PetscInt count;
  char **names, **values;
  PetscCall(PetscOptionsLeftGet(system->options, &count, &names, &values));
  *list = '\0';
  for (PetscInt k = 0; k < count; k++) {
    const size_t length = strlen(list);
    if (strstr(text, names[k])) snprintf(list + length, size - length, " -%s", names[k]);
  }
  return PetscOptionsLeftRestore(system->options, &count, &names, &values);
}

void system_free(petsc_system *system) {
  KSPDestroy(&system->solver);
  VecDestroy(&system->loads);
  VecDestroy(&system->moved);
  fg_pool_free(&system->pool);
}
