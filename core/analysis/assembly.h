/* A model's global matrices, and the order in which to eliminate their unknowns. */
#ifndef FG_ANALYSIS_ASSEMBLY_H
#define FG_ANALYSIS_ASSEMBLY_H

#include "statics/statics.h"
#include "structure/model.h"

/* Sums fg_model_stiffness or fg_model_mass over the elements: a row and a column for each equation,
 * with both triangles stored. */
fg_status fg_assemble(const fg_model *model,
                      void (*element_matrix)(const fg_model *, fg_index, double *),
                      fg_sparse *matrix, fg_context *context);

/* The block diagonal F that takes the forces of `statics`, whose A has a row for each place, to
 * their deformations. Each block reproduces its element's stiffness exactly. */
fg_status fg_assemble_flexibility(const fg_model *model, const fg_statics *statics,
                                  fg_sparse *flexibility, fg_context *context);

/* Writes the dense columns of that A for element `e`, `stride` apart, with a row for each freedom
 * of the element. */
void fg_element_balance(const fg_model *model, const fg_statics *statics, fg_index e, int stride,
                        double *columns);

/* Bᵀ M B, or only its `lower` triangle, a column at a time: M B is never stored. */
fg_status fg_project(const fg_sparse *matrix, const fg_sparse *basis, bool lower,
                     fg_sparse *projected, fg_context *context);

/* A low-fill order of the mesh's nodes, with its tree as in fg_cholesky_order. */
fg_status fg_order_for_elimination(const fg_structure *structure, fg_index *order, fg_index *parent,
                                   fg_context *context);

#endif
