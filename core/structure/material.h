/* Isotropic materials and sections: "steel: E=210e3 nu=0.3; web: A=12". */
#ifndef FG_STRUCTURE_MATERIAL_H
#define FG_STRUCTURE_MATERIAL_H

#include "mesh/clauses.h"
#include "structure/structure.h"

typedef struct fg_material {
  double young, poisson, shear, density, expansion;
  double thickness;                           /* in the plane; 1 for a solid */
  double area, inertia_y, inertia_z, torsion; /* of a member */
  double roll;                       /* of the section about the member's axis, in degrees */
  double shear_area_y, shear_area_z; /* infinite if shear is not to deform the member */
  double reference[3];               /* towards which the section's z points, before any roll */
  bool is_bar; /* it carries no load across its length: in a truss, or pinned and with no I */
  bool lacks_torsion, is_removed; /* a bar of a space frame with no J; a member taken out */
} fg_material;

/* Fills one material for each element of the structure; a later clause overrides an earlier one,
 * and the changes, if they are asked for, come last. Fails if an element lacks what its stiffness
 * needs. Density and expansion are NaN if not given. */
fg_status fg_read_materials(const fg_structure *structure, const fg_texts *texts, bool with_changes,
                            fg_material *materials, fg_context *context);

/* Gives a structure that is not yet finished the rolls of its sections, and frees the torsion of
 * bars that have none. */
fg_status fg_fit_sections(fg_structure *structure, const fg_material *materials,
                          fg_context *context);

static inline double fg_density(const fg_material *material) {
  return material->density > 0 && !material->is_removed ? material->density : 0;
}

/* Fails if `value`, the property `word` of element `e`, is NaN. `purpose` needs it. */
fg_status fg_require_property(const fg_structure *structure, fg_index e, double value,
                              const char *word, const char *purpose, fg_context *context);

#endif
