/* Meshes of lines, and a rank that owes nothing to the core. */
#ifndef TESTS_SUPPORT_SKELETONS_H
#define TESTS_SUPPORT_SKELETONS_H

#include "structure/structure.h"
#include "support/testing.h"

/* The edges of unit cells, numbered as by open_grid. A centred cell has a node joined to its eight
 * corners. It is not finished. */
fg_mesh *open_lattice(int nx, int ny, int nz, bool centred);

/* A truss or frame of up to `most_nodes` nodes with random members and supports, in a box as large
 * as `scale`. Odd seeds put the nodes on a coarse grid, where many are in line or in plane. The
 * caller destroys `structure->mesh` and frees the structure. */
void random_skeleton(uint64_t seed, const char *kind, int dimension, int most_nodes, double scale,
                     fg_structure *structure, const char **supports);
void free_skeleton(fg_structure *structure);

/* From LAPACK's singular values, leaving out the columns from `first` up to `end`. */
int rank_by_svd(const fg_sparse *matrix, fg_index first, fg_index end);

#endif
