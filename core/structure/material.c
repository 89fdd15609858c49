#include "structure/material.h"

#include "base/vectors.h"
#include "structure/curves.h"
#include "structure/members.h"
#include "structure/releases.h"
#include "structure/supports.h"

#define SECTION_WORDS "E|nu|G|rho|alpha|thickness|A|I|Iy|Iz|J|As|Ay|Az"
#define MATERIAL_WORDS SECTION_WORDS "|roll|refx|refy|refz"
#define CHANGE_WORDS SECTION_WORDS "|remove"
enum { REMOVE = 14, REFERENCE = 15 };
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
                  {FIELD(shear_area_y), FIELD(shear_area_z), 0, INFINITY},
                  {FIELD(shear_area_y), FIELD(shear_area_y), 0, INFINITY},
                  {FIELD(shear_area_z), FIELD(shear_area_z), 0, INFINITY},
                  {FIELD(roll), FIELD(roll), -INFINITY, INFINITY},
                  {FIELD(reference[0]), FIELD(reference[0]), -INFINITY, INFINITY},
                  {FIELD(reference[1]), FIELD(reference[1]), -INFINITY, INFINITY},
                  {FIELD(reference[2]), FIELD(reference[2]), -INFINITY, INFINITY}};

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
  FG_EACH_TERM(term, clause) {
    const struct property *property = &properties[term->word];
    const fg_span word = fg_term_word(clause, term);
    if (term->value <= property->above || term->value >= property->below ||
        (property->field == FIELD(density) && term->value < 0))
      return fg_refuse(clause, context, FG_BAD_OPTION, "%.*s=%g must be %s", word.length,
                       word.first, term->value,
                       property->field == FIELD(poisson) ? "above -1 and below 0.5" : "positive");
  }
  return FG_OK;
}

/* A reference direction replaces an earlier one whole. */
static void set_properties(const fg_clause *clause, fg_material *material) {
  FG_EACH_TERM(term, clause) {
    for (int axis = 0; axis < 3 && term->word >= REFERENCE; axis++) material->reference[axis] = 0;
  }
  FG_EACH_TERM(term, clause) {
    *(double *)((char *)material + properties[term->word].field) =
        *(double *)((char *)material + properties[term->word].also) = term->value;
  }
}

static fg_status apply_clause(const fg_structure *structure, const fg_clause *clause,
                              bool is_change, fg_material *materials, fg_context *context) {
  fg_status status = FG_OK;
  bool used = false, removes = false;
  FG_EACH_TERM(term, clause) removes |= is_change && term->word == REMOVE;
  if (removes && (clause->term_count > 1 || clause->terms->has_value))
    return fg_refuse(clause, context, FG_BAD_OPTION, "write \"remove\" alone");
  if (!removes) FG_TRY(fg_require_values(clause, context));
  FG_TRY(check_ranges(clause, context));
  for (fg_index k = 0; k < clause->element_count; k++) {
    const fg_index e = fg_structure_position(structure, clause->elements[k]);
    if (e == FG_NONE) continue;
    used = true;
    materials[e].is_removed |= removes;
    if (!removes) set_properties(clause, &materials[e]);
  }
  if (!used)
    FG_TRY(fg_refuse(clause, context, FG_BAD_INPUT, "the group holds no element of the structure"));
done:
  return status;
}

static bool is_pinned_and_straight(const fg_structure *structure, fg_index e) {
  const fg_on_curve *on = &structure->curves[e];
  bool is_pinned = structure->released && on->is_straight;
  for (int direction = structure->dimension == 2 ? FG_RZ : FG_RY; direction <= FG_RZ; direction++)
    is_pinned = is_pinned && structure->released[on->first] & fg_release_bit(0, direction) &&
                structure->released[on->last] & fg_release_bit(1, direction);
  if (!is_pinned || on->last == e) return is_pinned;
  const fg_index inner = fg_structure_nodes(structure, e)[1], freedoms = structure->freedoms;
  for (int end = 0; end < 2; end++) /* a prop between the ends makes it a beam */
    for (int d = 0; d < structure->dimension; d++)
      is_pinned &= structure->held[inner * freedoms + d] <=
                   structure->held[fg_curve_end(structure, on, end) * freedoms + d];
  FG_EACH_LINK(link, structure, inner) is_pinned = false;
  return is_pinned;
}

/* No moment reaches a bar, so its I only keeps its inner nodes in line. This one puts its first
 * mode of bending above its first of stretching. */
static void complete_bar(const fg_structure *frame, fg_index e, fg_material *material) {
  const double length = frame->curves[e].length;
  material->is_bar = true;
  material->inertia_y = material->inertia_z = material->area * length * length;
  material->shear_area_y = material->shear_area_z = INFINITY;
  material->lacks_torsion = frame->dimension == 3 && isnan(material->torsion);
  if (material->lacks_torsion)
    material->torsion = material->inertia_y, material->shear = material->young;
}

/* Takes the reference direction into the roll. A plane frame is braced in its plane, and
 * bends about the normal of that whichever way the section faces. */
static fg_status turn_section(const fg_structure *frame, fg_index e, fg_material *material,
                              fg_context *context) {
  const double least_sine = 1e-3; /* from the member's axis */
  const fg_tag tag = frame->mesh->element_tag[frame->elements[e]];
  double axes[3][3];
  if (!isnan(material->reference[0])) {
    fg_member_axes(frame, e, axes);
    const double y = fg_dot(material->reference, axes[1]), z = fg_dot(material->reference, axes[2]);
    if (!(hypot(y, z) > least_sine * fg_norm(material->reference)))
      return fg_fail(context, FG_BAD_INPUT,
                     "materials: the reference direction of element " FG_TAG
                     " is zero or runs along it; give one across it",
                     tag);
    material->roll += atan2(-y, z) * 180 / M_PI;
  }
  if (frame->dimension == 3 || material->roll == 0) return FG_OK;
  const double turned = pow(sin(material->roll * M_PI / 180), 2);
  if (!isnan(material->inertia_y))
    material->inertia_z += turned * (material->inertia_y - material->inertia_z);
  if (turned > 0.5) material->shear_area_y = material->shear_area_z;
  material->roll = 0;
  return FG_OK;
}

/* Derives what follows from the rest, and checks that nothing is missing. */
static fg_status complete(const fg_structure *structure, fg_index e, fg_material *material,
                          fg_context *context) {
  const bool skeletal = fg_structure_is_skeletal(structure), frame = structure->kind == FG_FRAME;
  const bool space_frame = frame && structure->dimension == 3;
  fg_status status = frame ? turn_section(structure, e, material, context) : FG_OK;
  if (structure->kind == FG_SOLID) material->thickness = 1;
  if (!skeletal || isnan(material->shear))
    material->shear = material->young / (2 + 2 * material->poisson);
  material->is_bar = structure->kind == FG_TRUSS;
  if (frame && isnan(material->inertia_y) && isnan(material->inertia_z) &&
      is_pinned_and_straight(structure, e))
    complete_bar(structure, e, material);
  const struct {
    bool needed;
    double value;
    const char *word, *purpose;
  } needs[] = {
      {true, material->young, "E", "every element"},
      {!skeletal, material->poisson, "nu", "a continuum"},
      {skeletal, material->area, "A", "a member"},
      {frame, material->inertia_z, isnan(material->inertia_y) ? "I" : "Iz", "a frame"},
      {space_frame, material->inertia_y, "Iy", "a space frame"},
      {space_frame, material->torsion, "J", "a space frame"},
      {space_frame, material->shear, "nu", "a space frame without G"},
      {frame && isfinite(material->shear_area_y), material->shear, "nu", "a shear area without G"}};
  for (size_t k = 0; status == FG_OK && k < FG_COUNT(needs); k++)
    if (needs[k].needed)
      status = fg_require_property(structure, e, needs[k].value, needs[k].word, needs[k].purpose,
                                   context);
  return status;
}

fg_status fg_read_materials(const fg_structure *structure, const fg_texts *texts, bool with_changes,
                            fg_material *materials, fg_context *context) {
  fg_status status = FG_OK;
  fg_clauses clauses = {0};
  for (fg_index e = 0; e < structure->element_count; e++)
    materials[e] = (fg_material){NAN, NAN, NAN, NAN, NAN,      1,        NAN,
                                 NAN, NAN, NAN, 0,   INFINITY, INFINITY, .reference = {NAN}};
  for (int changes = 0; changes <= with_changes; changes++) {
    fg_pool_free(&clauses.pool);
    FG_TRY(fg_read_section(structure->mesh, texts, changes ? FG_CHANGES : FG_MATERIALS,
                           changes ? CHANGE_WORDS : MATERIAL_WORDS, &clauses, context));
    FG_EACH_CLAUSE(clause, &clauses) {
      FG_TRY(apply_clause(structure, clause, changes, materials, context));
    }
  }
  for (fg_index e = 0; e < structure->element_count; e++)
    FG_TRY(complete(structure, e, &materials[e], context));
done:
  fg_pool_free(&clauses.pool);
  return status;
}

fg_status fg_fit_sections(fg_structure *structure, const fg_material *materials,
                          fg_context *context) {
  if (structure->kind != FG_FRAME) return FG_OK;
  structure->roll = fg_take(&structure->pool, structure->element_count, sizeof *structure->roll);
  if (!structure->roll) return fg_no_memory(context);
  for (fg_index e = 0; e < structure->element_count; e++) {
    structure->roll[e] = materials[e].roll * M_PI / 180;
    if (materials[e].lacks_torsion && structure->curves[e].last == e)
      structure->released[e] |= fg_release_bit(1, FG_RX);
  }
  return FG_OK;
}
