#include "structure/material.h"

#include <math.h>

#define MATERIAL_WORDS "E|nu|G|rho|alpha|thickness|A|I|Iy|Iz|J|roll"
#define FIELD(name) offsetof(fg_material, name)

/* For each word: the fields that it sets, and the open range of its values. */
static const struct property {
  size_t field, also;
  double above, below;
} properties[] = {{FIELD(young), FIELD(young), 0, INFINITY},
                  {FIELD(poisson), FIELD(poisson), -1, 0.5},
                  {FIELD(shear), FIELD(shear), 0, INFINITY},
                  {FIELD(density), FIELD(density), -INFINITY, INFINITY},
                  {FIELD(expansion), FIELD(expansion), -INFINITY, INFINITY},
                  {FIELD(thickness), FIELD(thickness), 0, INFINITY},
                  {FIELD(area), FIELD(area), 0, INFINITY},
                  {FIELD(inertia_y), FIELD(inertia_z), 0, INFINITY},
                  {FIELD(inertia_y), FIELD(inertia_y), 0, INFINITY},
                  {FIELD(inertia_z), FIELD(inertia_z), 0, INFINITY},
                  {FIELD(torsion), FIELD(torsion), 0, INFINITY},
                  {FIELD(roll), FIELD(roll), -INFINITY, INFINITY}};

fg_status fg_require_values(const fg_clause *clause, const char *words, const char *what,
                            fg_context *context) {
  for (fg_index t = 0; t < clause->term_count; t++) {
    const fg_span word = fg_choice_name(words, clause->terms[t].word);
    if (!clause->terms[t].has_value)
      return fg_fail(context, FG_BAD_OPTION, "%s of \"%.*s\": write %.*s=NUMBER", what,
                     clause->group.length, clause->group.first, word.length, word.first);
  }
  return FG_OK;
}

fg_status fg_require_property(const fg_structure *structure, fg_index e, double value,
                              const char *word, const char *purpose, fg_context *context) {
  if (!isnan(value)) return FG_OK;
  fg_pool pool = {0};
  fg_text groups = {.pool = &pool};
  const fg_mesh *mesh = structure->mesh;
  const fg_mesh_block *block = fg_element_block(mesh, structure->elements[e]);
  fg_list_groups(mesh, &groups);
  fg_status status = fg_pool_check(&pool, context);
  if (status == FG_OK)
    status = fg_fail(context, FG_BAD_INPUT,
                     "materials: element " FG_TAG " (%s %d) has no %s, which %s needs; write "
                     "\"GROUP: %s=NUMBER\", with * for every element; this mesh has: %s",
                     mesh->element_tag[structure->elements[e]], fg_entity_name(block->dimension),
                     block->entity, word, purpose, word, groups.letters);
  fg_pool_free(&pool);
  return status;
}

static fg_status check_ranges(const fg_clause *clause, fg_context *context) {
  for (const fg_term *term = clause->terms; term < clause->terms + clause->term_count; term++) {
    const struct property *property = &properties[term->word];
    const fg_span word = fg_choice_name(MATERIAL_WORDS, term->word);
    if (term->value <= property->above || term->value >= property->below ||
        (property->field == FIELD(density) && term->value < 0))
      return fg_fail(context, FG_BAD_OPTION, "materials of \"%.*s\": %.*s=%g must be %s",
                     clause->group.length, clause->group.first, word.length, word.first,
                     term->value,
                     property->field == FIELD(poisson) ? "above -1 and below 0.5" : "positive");
  }
  return FG_OK;
}

static fg_status apply_clause(const fg_structure *structure, const fg_clause *clause,
                              fg_material *materials, fg_context *context) {
  bool used = false;
  for (fg_index k = 0; k < clause->element_count; k++) {
    const fg_index e = fg_structure_position(structure, clause->elements[k]);
    if (e == FG_NONE) continue;
    used = true;
    char *material = (char *)&materials[e];
    for (const fg_term *term = clause->terms; term < clause->terms + clause->term_count; term++)
      *(double *)(material + properties[term->word].field) =
          *(double *)(material + properties[term->word].also) = term->value;
  }
  if (used) return FG_OK;
  return fg_fail(context, FG_BAD_INPUT,
                 "materials: the group \"%.*s\" holds no element of the structure",
                 clause->group.length, clause->group.first);
}

/* Derives what follows from the rest, and checks that nothing is missing. */
static fg_status complete(const fg_structure *structure, fg_index e, fg_material *material,
                          fg_context *context) {
  const bool skeletal = fg_structure_is_skeletal(structure), frame = structure->kind == FG_FRAME;
  const bool space_frame = frame && structure->dimension == 3;
  if (structure->kind == FG_SOLID) material->thickness = 1;
  if (!space_frame) material->roll = 0;
  if (!skeletal || isnan(material->shear))
    material->shear = material->young / (2 + 2 * material->poisson);
  const struct {
    bool needed;
    double value;
    const char *word, *purpose;
  } needs[] = {{true, material->young, "E", "every element"},
               {!skeletal, material->poisson, "nu", "a continuum"},
               {skeletal, material->area, "A", "a member"},
               {frame, material->inertia_z, isnan(material->inertia_y) ? "I" : "Iz", "a frame"},
               {space_frame, material->inertia_y, "Iy", "a space frame"},
               {space_frame, material->torsion, "J", "a space frame"},
               {space_frame, material->shear, "nu", "a space frame without G"}};
  fg_status status = FG_OK;
  for (size_t k = 0; status == FG_OK && k < FG_COUNT(needs); k++)
    if (needs[k].needed)
      status = fg_require_property(structure, e, needs[k].value, needs[k].word, needs[k].purpose,
                                   context);
  return status;
}

fg_status fg_read_materials(const fg_structure *structure, const char *text, fg_material *materials,
                            fg_context *context) {
  fg_status status = FG_OK;
  fg_clauses clauses = {0};
  for (fg_index e = 0; e < structure->element_count; e++)
    materials[e] = (fg_material){NAN, NAN, NAN, NAN, NAN, 1, NAN, NAN, NAN, NAN, 0};
  FG_TRY(fg_parse_clauses(structure->mesh, text, MATERIAL_WORDS, "materials", &clauses, context));
  for (fg_index c = 0; c < clauses.count; c++) {
    FG_TRY(fg_require_values(&clauses.clause[c], MATERIAL_WORDS, "materials", context));
    FG_TRY(check_ranges(&clauses.clause[c], context));
    FG_TRY(apply_clause(structure, &clauses.clause[c], materials, context));
  }
  for (fg_index e = 0; e < structure->element_count; e++)
    FG_TRY(complete(structure, e, &materials[e], context));
done:
  fg_pool_free(&clauses.pool);
  return status;
}
