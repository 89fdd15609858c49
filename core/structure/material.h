/* Isotropic materials and sections: "steel: E=210e3 nu=0.3; web: A=12". */
#ifndef FG_STRUCTURE_MATERIAL_H
#define FG_STRUCTURE_MATERIAL_H

#include "mesh/clauses.h"
#include "structure/structure.h"

typedef struct fg_material {
  double young, poisson, shear, density, expansion;
  double thickness;                           /* in the plane; 1 for a solid */
  double area, inertia_y, inertia_z, torsion; /* of a member */
  double roll; /* of the section about the member's axis, in degrees */
} fg_material;

/* Fills one material for each element of the structure; a later clause overrides an earlier one.
 * Fails if an element lacks what its stiffness needs. Density and expansion are NaN if not given.
 */
fg_status fg_read_materials(const fg_structure *structure, const char *text, fg_material *materials,
                            fg_context *context);

/* Fails if `value`, the property `word` of element `e`, is NaN. `purpose` needs it. */
fg_status fg_require_property(const fg_structure *structure, fg_index e, double value,
                              const char *word, const char *purpose, fg_context *context);

/* Fails unless each of the clause's terms has a value. */
fg_status fg_require_values(const fg_clause *clause, const char *words, const char *what,
                            fg_context *context);

#endif
