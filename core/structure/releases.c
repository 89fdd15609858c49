#include "structure/releases.h"

#include "sparse/qr.h"
#include "structure/curves.h"
#include "structure/groups.h"
#include "structure/members.h"

#include <string.h>

#define RELEASE_WORDS "x|y|z|rx|ry|rz|pinned"

/* The bits for the first end. Directions in which the frame does not move are passed over. */
static fg_status read_directions(const fg_structure *structure, const fg_clause *clause,
                                 unsigned *bits, fg_context *context) {
  if (structure->kind != FG_FRAME)
    return fg_refuse(clause, context, FG_BAD_INPUT,
                     "only the members of a frame can be released; leave the releases out");
  FG_EACH_TERM(term, clause) {
    if (term->has_value) return fg_refuse(clause, context, FG_BAD_OPTION, "they take no values");
    for (int d = 0; d < structure->freedoms; d++) {
      const int direction = (int)structure->direction[d];
      if (term->word == direction || (term->word == FG_PINNED && direction >= FG_RY))
        *bits |= fg_release_bit(0, direction);
    }
  }
  return *bits
             ? FG_OK
             : fg_refuse(clause, context, FG_BAD_INPUT,
                         "they free nothing, since a plane frame has x, y and rz; try \"pinned\"");
}

fg_status fg_read_releases(fg_structure *structure, const fg_texts *texts, fg_context *context) {
  fg_status status = FG_OK;
  const fg_mesh *mesh = structure->mesh;
  fg_clauses clauses = {0};
  FG_TRY(fg_read_section(mesh, texts, FG_RELEASES, RELEASE_WORDS, &clauses, context));
  if (clauses.count == 0) goto done;
  unsigned *at_node = fg_take_zeroed(&clauses.pool, mesh->node_count, sizeof *at_node);
  unsigned *released = fg_take_zeroed(&structure->pool, structure->element_count, sizeof *released);
  if (!at_node || !released) FG_TRY(fg_no_memory(context));
  FG_EACH_CLAUSE(clause, &clauses) {
    unsigned bits = 0;
    FG_TRY(read_directions(structure, clause, &bits, context));
    FG_TRY(fg_place_clause(structure, false, clause, context));
    for (fg_index k = 0; k < clause->element_count; k++) {
      const fg_index element = clause->elements[k], e = fg_structure_position(structure, element);
      if (e != FG_NONE) {
        released[structure->curves[e].first] |= bits;
        released[structure->curves[e].last] |= bits << FG_DIRECTIONS;
      } else if (fg_element_block(mesh, element)->dimension == 0) {
        at_node[fg_element_nodes(mesh, element)[0]] |= bits;
      } else {
        FG_TRY(fg_refuse(clause, context, FG_BAD_INPUT,
                         "element " FG_TAG " is no member; name points or members",
                         mesh->element_tag[element]));
      }
    }
  }
  for (fg_index e = 0; e < structure->element_count; e++) {
    const fg_index *ends = fg_structure_nodes(structure, e);
    released[e] |= at_node[ends[0]] | at_node[ends[1]] << FG_DIRECTIONS;
  }
  structure->released = released;
done:
  fg_pool_free(&clauses.pool);
  return status;
}

void fg_hinge_vector(const fg_structure *structure, const fg_release *hinge,
                     double along[FG_DIRECTIONS]) {
  double axes[3][3];
  fg_section_axes(structure, hinge->member, axes);
  for (int d = 0; d < structure->freedoms; d++) {
    const fg_direction global = structure->direction[d];
    along[d] = global / 3 == hinge->direction / 3 ? axes[hinge->direction % 3][global % 3] : 0;
  }
}

void fg_load_hinges(const fg_structure *structure, fg_index e, double *loads, int stride) {
  const int freedoms = structure->freedoms;
  for (int h = 0; h < fg_hinges_of(structure, e); h++) {
    const fg_release *hinge = &structure->hinges[structure->first_hinge[e] + h];
    double along[FG_DIRECTIONS] = {0}, sum = 0;
    fg_hinge_vector(structure, hinge, along);
    for (int d = 0; d < freedoms; d++)
      sum += along[d] * loads[(hinge->end * freedoms + d) * stride];
    loads[(2 * freedoms + h) * stride] = sum;
  }
}

void fg_move_ends(const fg_structure *structure, fg_index e, const double *moved, double *ends) {
  const int freedoms = structure->freedoms;
  memcpy(ends, moved, 2 * (size_t)freedoms * sizeof *ends);
  for (int h = 0; h < fg_hinges_of(structure, e); h++) {
    const fg_release *hinge = &structure->hinges[structure->first_hinge[e] + h];
    double along[FG_DIRECTIONS] = {0};
    fg_hinge_vector(structure, hinge, along);
    for (int d = 0; d < freedoms; d++)
      ends[hinge->end * freedoms + d] += along[d] * moved[2 * freedoms + h];
  }
}

/* With no node moving, a member can only spin. So a joint cannot turn about an axis in which a
 * member's end is not released, and both ends of a member spin alike unless one is. Appends those
 * conditions, on the places of nodes. */
static fg_status restrain_turns(const fg_structure *structure, fg_index e, fg_sparse *conditions,
                                fg_context *context) {
  fg_status status = FG_OK;
  const fg_index *nodes = fg_structure_nodes(structure, e);
  for (int k = structure->dimension; k < structure->freedoms; k++) {
    const fg_direction direction = structure->direction[k];
    fg_index rows[FG_DIRECTIONS], count = 0;
    double along[FG_DIRECTIONS] = {0}, values[FG_DIRECTIONS];
    fg_hinge_vector(structure, &(fg_release){e, 0, direction}, along);
    for (int end = 0; end < 2; end++) {
      if (structure->released[e] & fg_release_bit(end, (int)direction)) {
        if (direction == FG_RX) break;
        continue;
      }
      for (int d = structure->dimension; d < structure->freedoms; d++) {
        rows[count] = nodes[end] * structure->freedoms + d;
        values[count] = end ? along[d] : -along[d];
        count += along[d] != 0;
      }
      if (direction == FG_RX && end == 0) continue;
      FG_TRY(fg_sparse_append(conditions, count, rows, values, context));
      count = 0;
    }
  }
done:
  return status;
}

static fg_status find_idle_turns(fg_structure *structure, fg_context *context) {
  const double in_line = 1e-5; /* members that are kinked by less are taken as straight */
  fg_status status = FG_OK;
  fg_pool pool = {0};
  fg_sparse conditions = {0}, by_place = {0}, by_turn = {0};
  fg_echelon echelon = {0};
  const int freedoms = structure->freedoms;
  fg_index *turns = fg_take(&pool, structure->places, sizeof *turns), count = 0;
  FG_TRY(fg_pool_check(&pool, context));
  FG_TRY(fg_sparse_create(fg_node_places(structure), 0, 0, true, &conditions, context));
  for (fg_index e = 0; e < structure->element_count; e++)
    FG_TRY(restrain_turns(structure, e, &conditions, context));
  for (const fg_restraint *link = structure->links;
       link && link < structure->links + structure->link_count; link++)
    for (int d = structure->dimension; d < freedoms; d++)
      if (link->along[d] != 0)
        FG_TRY(fg_sparse_append(&conditions, 1, &(fg_index){link->node * freedoms + d},
                                &(double){1}, context));
  for (fg_index place = 0; place < conditions.rows; place++)
    if (place % freedoms >= structure->dimension && structure->has_node[place / freedoms] &&
        !structure->held[place])
      turns[count++] = place;
  FG_TRY(fg_sparse_transpose(&conditions, &by_place, context));
  by_place.rows++; /* a last column of unit length sets the scale, whatever is held */
  FG_TRY(fg_sparse_select(&by_place, by_place.rows, NULL, count, turns, &by_turn, context));
  FG_TRY(fg_sparse_append(&by_turn, 1, &conditions.columns, &(double){1}, context));
  FG_TRY(fg_qr_echelon(&by_turn, in_line, false, &echelon, context));
  for (fg_index k = echelon.rank; k <= count; k++)
    structure->held[turns[echelon.order[k]]] = structure->is_idle[turns[echelon.order[k]]] = true;
done:
  fg_echelon_free(&echelon);
  fg_sparse_free(&conditions);
  fg_sparse_free(&by_place);
  fg_sparse_free(&by_turn);
  fg_pool_free(&pool);
  return status;
}

fg_status fg_make_hinges(fg_structure *structure, fg_context *context) {
  fg_pool *pool = &structure->pool;
  const fg_index first = fg_node_places(structure);
  fg_offset count = 0;
  for (fg_index e = 0; e < structure->element_count; e++)
    count += __builtin_popcount(structure->released[e]);
  if (first + count >= INT32_MAX) return fg_fail(context, FG_BAD_INPUT, "too many releases");
  structure->places = first + (fg_index)count;
  structure->hinges = fg_take(pool, count, sizeof *structure->hinges);
  structure->first_hinge = fg_take_filled(pool, structure->element_count + 1, 0);
  structure->is_idle = fg_take_zeroed(pool, structure->places, sizeof(bool));
  fg_reserve(pool, &structure->held, structure->places, sizeof(bool));
  fg_reserve(pool, &structure->settlement, structure->places, sizeof(double));
  if (pool->failed) return fg_no_memory(context);
  for (fg_index e = 0; e < structure->element_count; e++) {
    const unsigned bits = structure->released[e];
    for (int bit = 0; bit < 2 * FG_DIRECTIONS; bit++) {
      if (!(bits >> bit & 1)) continue;
      const fg_index place = first + structure->hinge_count;
      structure->hinges[structure->hinge_count++] =
          (fg_release){e, bit / FG_DIRECTIONS, (fg_direction)(bit % FG_DIRECTIONS)};
      structure->settlement[place] = 0;
      structure->held[place] = structure->is_idle[place] =
          !fg_hinge_moves(structure, &structure->hinges[place - first]);
    }
    structure->first_hinge[e + 1] = structure->hinge_count;
  }
  for (fg_index e = 0; e < structure->element_count; e++) {
    const unsigned both = structure->released[e] & structure->released[e] >> FG_DIRECTIONS;
    const unsigned either = structure->released[e] | structure->released[e] >> FG_DIRECTIONS;
    const bool swings =
        (both >> FG_RZ & either >> FG_Y & 1) || (both >> FG_RY & either >> FG_Z & 1);
    if (swings || both % fg_release_bit(0, FG_RX))
      return fg_fail(context, FG_BAD_INPUT,
                     "releases: they let element " FG_TAG " slide or swing between its joints; "
                     "release x, y or z at one end only, and not across a member pinned at both",
                     structure->mesh->element_tag[structure->elements[e]]);
  }
  return find_idle_turns(structure, context);
}
