/* Quadrangles and hexahedra of order 1 with an assumed field of stress: Pian and Sumihara (1984),
 * and Pian and Tong (1986). On a rectangle it is the linear stress of Kaveh's equation 3-85.
 *
 * The field is a sum of *modes*, as many as the element has forces. Take the reference axes as they
 * lie at the element's centre. The stress on each pair of them varies with the other axes alone,
 * linearly in each, which is all that pure bending needs. With the modes' flexibility H, and the
 * nodal loads G that they balance, their amounts are H⁻¹ Gᵀ u, and the stiffness is G H⁻¹ Gᵀ. */
#ifndef FG_STRUCTURE_ASSUMED_STRESS_H
#define FG_STRUCTURE_ASSUMED_STRESS_H

#include "structure/model.h"

enum { FG_MOST_MODES = 18 };

typedef struct fg_assumed_stress {
  const fg_topology *topology;
  const fg_rule *rule;
  const fg_material *material;
  bool is_plane_strain;
  int count;
  struct fg_stress_mode {
    double tensor[3][3];
    unsigned axes;                     /* it is the tensor times these reference coordinates */
    double weight[FG_MOST_CORNERS];    /* their product times the volume, at each Gauss point */
    double loads[3 * FG_MOST_CORNERS]; /* its column of G */
    double factor[FG_MOST_MODES];      /* its row of H's Cholesky factor */
  } mode[FG_MOST_MODES];
} fg_assumed_stress;

/* Whether such a field suits element `e`. */
static inline bool fg_can_assume_stress(const fg_structure *structure, fg_index e) {
  const fg_mesh_block *block = fg_element_block(structure->mesh, structure->elements[e]);
  return block->order == 1 && (block->family == FG_QUADRANGLE || block->family == FG_HEXAHEDRON);
}

/* Takes one of FG_FORMULATIONS, or NULL. `left` receives how many elements stay isoparametric
 * though a stress was to be assumed; it is a failure if all do. */
fg_status fg_choose_formulation(fg_model *model, const char *name, fg_index *left,
                                fg_context *context);

/* The field of element `e`, given its gradients at each point of its rule for stiffness. */
void fg_assume_stress(const fg_model *model, fg_index e, const fg_gradients *at_points,
                      fg_assumed_stress *field);

/* These do what their namesakes in continuum.h do. `heat` is given at each node, or is NULL. */
void fg_assumed_stiffness(const fg_assumed_stress *field, double *matrix);
void fg_assumed_stress_at(const fg_assumed_stress *field, const fg_sample *sample,
                          const double *moved, const double *heat, double stress[3][3]);
void fg_assumed_resist(const fg_assumed_stress *field, const double *moved, const double *heat,
                       double *loads);

#endif
