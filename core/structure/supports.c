#include "structure/supports.h"

#include "base/vectors.h"
#include "structure/groups.h"

#include <string.h>

static bool is_in_plane(int direction) { return direction < FG_Z || direction == FG_RZ; }

fg_status fg_acts_out_of_plane(const fg_texts *texts, bool *acts, fg_context *context) {
  fg_status status = FG_OK;
  fg_clauses supports = {0}, springs = {0}, loads = {0};
  FG_TRY(fg_read_section(NULL, texts, FG_SUPPORTS, FG_SUPPORT_WORDS, &supports, context));
  FG_TRY(fg_read_section(NULL, texts, FG_SPRINGS, FG_SPRING_WORDS, &springs, context));
  FG_TRY(fg_read_section(NULL, texts, FG_LOADS, FG_LOAD_WORDS, &loads, context));
  bool holds_in_plane = supports.count == 0;
  *acts = false;
  FG_EACH_CLAUSE(clause, &supports) FG_EACH_TERM(term, clause) {
    const bool across = term->word < FG_DIRECTIONS && !is_in_plane(term->word);
    holds_in_plane |= !across;
    *acts |= (across || term->word == FG_NORMAL + FG_Z) && term->value != 0;
  }
  *acts |= !holds_in_plane;
  FG_EACH_CLAUSE(clause, &springs) FG_EACH_TERM(term, clause) {
    *acts |= !is_in_plane(term->word) && term->value != 0;
  }
  FG_EACH_CLAUSE(clause, &loads) FG_EACH_TERM(term, clause) {
    *acts |= fg_load_leaves_plane(term->word) && term->value != 0;
  }
done:
  fg_pool_free(&supports.pool);
  fg_pool_free(&springs.pool);
  fg_pool_free(&loads.pool);
  return status;
}

fg_status fg_add_link(fg_structure *structure, fg_restraint link, fg_context *context) {
  if (!structure->first_link)
    structure->first_link = fg_take_filled(&structure->pool, structure->mesh->node_count, FG_NONE);
  fg_reserve(&structure->pool, &structure->links, structure->link_count + 1, sizeof link);
  if (structure->pool.failed) return fg_no_memory(context);
  link.next = structure->first_link[link.node];
  structure->first_link[link.node] = structure->link_count;
  structure->links[structure->link_count++] = link;
  structure->held_count++;
  return FG_OK;
}

static bool term_holds(const fg_term *term, fg_direction direction) {
  if (term->word < FG_PINNED) return term->word == (int)direction;
  return term->word > FG_PINNED || direction < FG_RX;
}

static void hold_place(fg_structure *structure, fg_index place) {
  structure->held_count += !structure->held[place];
  structure->held[place] = true;
}

/* Holding a direction in which the structure cannot move is harmless, and passed over. */
static fg_status hold_node(fg_structure *structure, fg_index node, const fg_clause *clause,
                           fg_context *context) {
  FG_EACH_TERM(term, clause) {
    const fg_span word = fg_term_word(clause, term);
    const bool is_normal = term->word >= FG_NORMAL && term->word < FG_SLIDING;
    if (is_normal && !term->has_value)
      return fg_refuse(clause, context, FG_BAD_OPTION, "write %.*s=NUMBER", word.length,
                       word.first);
    bool used = false;
    for (int d = 0; d < structure->freedoms && term->word < FG_NORMAL; d++) {
      if (!term_holds(term, structure->direction[d])) continue;
      if (term->has_value) structure->settlement[node * structure->freedoms + d] = term->value;
      hold_place(structure, node * structure->freedoms + d);
      used = true;
    }
    if (term->value != 0 && !is_normal && (!used || term->word >= FG_PINNED))
      return fg_refuse(clause, context, FG_BAD_INPUT,
                       "%.*s cannot settle; name a direction in which this structure moves",
                       word.length, word.first);
  }
  return FG_OK;
}

/* Holds what is not yet held of a direction. If that lies along an axis, no link is needed. */
static fg_status guide_node(fg_structure *structure, fg_index node, const double direction[3],
                            fg_context *context) {
  const double least_new = 1e-6, off_axis = 1e-12;
  const fg_index first = node * structure->freedoms;
  fg_restraint guide = {.node = node};
  memcpy(guide.along, direction, (size_t)structure->dimension * sizeof *direction);
  fg_normalise(guide.along);
  for (int d = 0; d < structure->dimension; d++) {
    if (structure->settlement[first + d] != 0 && fabs(guide.along[d]) > off_axis)
      return fg_fail(context, FG_BAD_INPUT,
                     "supports: node " FG_TAG " both settles and has an inclined support; give "
                     "its displacement along the axes alone",
                     structure->mesh->node_tag[node]);
    if (structure->held[first + d]) guide.along[d] = 0;
  }
  FG_EACH_LINK(other, structure, node) {
    fg_add_scaled(guide.along, -fg_dot(guide.along, other->along), other->along);
  }
  if (fg_normalise(guide.along) < least_new) return FG_OK;
  for (int d = 0; d < structure->dimension; d++)
    if (hypot(guide.along[(d + 1) % 3], guide.along[(d + 2) % 3]) < off_axis) {
      hold_place(structure, first + d);
      return FG_OK;
    }
  return fg_add_link(structure, guide, context);
}

static fg_status guide_group(fg_structure *structure, const fg_clause *clause,
                             fg_context *context) {
  fg_status status = FG_OK;
  double normal[3] = {0};
  bool is_inclined = false;
  FG_EACH_TERM(term, clause) {
    if (term->word < FG_NORMAL || term->word == FG_SLIDING) continue;
    normal[term->word - FG_NORMAL] = term->value;
    is_inclined = true;
  }
  if (!is_inclined) return FG_OK;
  if (!(fg_norm(normal) > 0) || isinf(fg_norm(normal)) ||
      (structure->dimension == 2 && normal[FG_Z] != 0))
    return fg_refuse(clause, context, FG_BAD_INPUT,
                     "nx, ny and nz must give a direction in which this structure moves");
  for (fg_index k = 0; k < clause->element_count; k++)
    FG_EACH_ROW(node, &structure->mesh->element_nodes, clause->elements[k]) {
      FG_TRY(guide_node(structure, *node, normal, context));
    }
done:
  return status;
}

/* The sliding faces that meet at a node, each with the sum of its facets' normals there. */
typedef struct faces {
  int count, entity[3];
  double normal[3][3];
} faces;

/* Facets are of one face unless they meet at over 30 degrees, or at over 60 on one entity, which is
 * smooth however coarse its mesh is. */
static void add_normal(faces *at, int entity, const double normal[3], double weight) {
  const double across_entities = 0.866, within_entity = 0.49;
  int face = 0;
  for (; face < at->count; face++) {
    const double cosine = fg_dot(at->normal[face], normal) / fg_norm(at->normal[face]);
    if (fabs(cosine) < (at->entity[face] == entity ? within_entity : across_entities)) continue;
    weight = copysign(weight, cosine);
    break;
  }
  if (face == 3 || weight == 0) return;
  if (face == at->count) at->entity[at->count++] = entity;
  fg_add_scaled(at->normal[face], weight, normal);
}

static fg_status gather_faces(const fg_structure *structure, const fg_clause *clause, fg_pool *pool,
                              faces **at_nodes, fg_context *context) {
  fg_status status = FG_OK;
  const fg_mesh *mesh = structure->mesh;
  fg_shape shape = {0};
  fg_index shaped = 0;
  if (!*at_nodes) *at_nodes = fg_take_zeroed(pool, mesh->node_count, sizeof **at_nodes);
  if (!*at_nodes) return fg_no_memory(context);
  for (fg_index k = 0; k < clause->element_count; k++) {
    const fg_index facet = clause->elements[k];
    const fg_mesh_block *block = fg_element_block(mesh, facet);
    if (block->dimension != structure->dimension - 1)
      return fg_refuse(clause, context, FG_BAD_INPUT,
                       "sliding needs a group of %s; or give the direction, as in nx=1 ny=1",
                       structure->dimension == 3 ? "surfaces" : "curves");
    FG_TRY(fg_update_shape(mesh, facet, pool, &shape, &shaped, context));
    for (int n = 0; n < shape.nodes; n++) {
      fg_sample sample = shape.at_nodes.sample[n];
      double normal[3];
      sample.weight = 1;
      const double weight = fg_sample_measure(&shape, &sample, mesh, facet, normal);
      add_normal(&(*at_nodes)[fg_element_nodes(mesh, facet)[n]], block->entity, normal, weight);
    }
  }
done:
  return status;
}

fg_status fg_read_supports(fg_structure *structure, const fg_texts *texts, fg_context *context) {
  fg_status status = FG_OK;
  const fg_mesh *mesh = structure->mesh;
  fg_clauses clauses = {0};
  faces *sliding = NULL;
  FG_TRY(fg_read_section(mesh, texts, FG_SUPPORTS, FG_SUPPORT_WORDS, &clauses, context));
  FG_EACH_CLAUSE(clause, &clauses) {
    FG_TRY(fg_place_clause(structure, false, clause, context));
    for (fg_index k = 0; k < clause->element_count; k++)
      FG_EACH_ROW(node, &mesh->element_nodes, clause->elements[k]) {
        FG_TRY(hold_node(structure, *node, clause, context));
      }
    FG_EACH_TERM(term, clause) {
      if (term->word == FG_SLIDING)
        FG_TRY(gather_faces(structure, clause, &clauses.pool, &sliding, context));
    }
  }
  FG_EACH_CLAUSE(clause, &clauses) FG_TRY(guide_group(structure, clause, context));
  for (fg_index node = 0; sliding && node < mesh->node_count; node++)
    for (int face = 0; face < sliding[node].count; face++)
      FG_TRY(guide_node(structure, node, sliding[node].normal[face], context));
  if (clauses.count > 0 && structure->held_count == 0)
    FG_TRY(fg_fail(context, FG_BAD_INPUT,
                   "supports: they hold nothing, since this structure moves in none of those "
                   "directions; try \"pinned\" or \"fixed\""));
done:
  fg_pool_free(&clauses.pool);
  return status;
}

/* A spring on a held freedom is passed over: the support takes its place. */
fg_status fg_read_springs(fg_structure *structure, const fg_texts *texts, fg_context *context) {
  fg_status status = FG_OK;
  fg_pool pool = {0};
  double *stiffness;
  FG_TRY(fg_read_lumped(structure, texts, FG_SPRINGS, FG_SPRING_WORDS, FG_DIRECTIONS, &pool,
                        &stiffness, context));
  for (fg_index k = 0; stiffness && k < structure->mesh->node_count * FG_DIRECTIONS; k++) {
    if (stiffness[k] == 0) continue;
    const fg_direction direction = (fg_direction)(k % FG_DIRECTIONS);
    const int d = fg_freedom_of(structure, (int)direction);
    const double scale = direction < FG_RX ? 1 : structure->lever;
    fg_restraint spring = {.node = k / FG_DIRECTIONS, .flexibility = scale * scale / stiffness[k]};
    if (d == FG_NONE || !isnormal(spring.flexibility))
      FG_TRY(fg_fail(context, FG_BAD_INPUT, "springs: k%s at node " FG_TAG " %s",
                     fg_direction_name(direction), structure->mesh->node_tag[spring.node],
                     d == FG_NONE ? "acts in no direction in which it moves; leave it out"
                                  : "is out of range; choose other units"));
    spring.along[d] = 1;
    if (!structure->held[spring.node * structure->freedoms + d])
      FG_TRY(fg_add_link(structure, spring, context));
  }
done:
  fg_pool_free(&pool);
  return status;
}

void fg_number_equations(fg_structure *structure) {
  structure->equation_count = 0;
  for (fg_index place = 0; place < structure->places; place++) {
    const bool exists =
        place >= fg_node_places(structure) || structure->has_node[place / structure->freedoms];
    structure->equation[place] =
        exists && !structure->held[place] ? structure->equation_count++ : FG_NONE;
  }
}

fg_status fg_lock_structure(const fg_structure *structure, fg_pool *pool, fg_structure *locked,
                            fg_context *context) {
  *locked = *structure;
  locked->places = fg_node_places(structure);
  locked->hinge_count = locked->link_count = locked->held_count = 0;
  locked->released = NULL, locked->is_idle = NULL;
  locked->first_hinge = locked->first_link = NULL;
  locked->pool = (fg_pool){0};
  locked->held = fg_take_copy(pool, structure->held, locked->places, sizeof *locked->held);
  locked->equation = fg_take(pool, locked->places, sizeof *locked->equation);
  if (pool->failed) return fg_no_memory(context);
  for (fg_index k = 0; k < structure->link_count; k++)
    for (int d = 0; d < structure->freedoms; d++)
      locked->held[structure->links[k].node * structure->freedoms + d] |=
          structure->links[k].along[d] != 0;
  for (fg_index place = 0; place < locked->places; place++)
    locked->held_count += locked->held[place];
  fg_number_equations(locked);
  return FG_OK;
}
