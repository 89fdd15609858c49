#include "statics/bodies.h"

#include "base/arrays.h"
#include "base/vectors.h"
#include "mesh/sides.h"
#include "structure/member_network.h"
#include "structure/members.h"
#include "structure/releases.h"

/* Makes a body of each set of elements. */
static void number_sets(fg_bodies *bodies, fg_index *parent) {
  const fg_structure *structure = bodies->structure;
  for (fg_index e = 0; e < structure->element_count; e++) {
    const fg_index root = fg_set_find(parent, e), *nodes = fg_structure_nodes(structure, e);
    bodies->of_element[e] = root == e ? bodies->count++ : bodies->of_element[root];
    for (int k = 0; k < fg_element_size(structure->mesh, structure->elements[e]); k++)
      if (bodies->of_node[nodes[k]] == FG_NONE) bodies->of_node[nodes[k]] = bodies->of_element[e];
  }
}

/* The facets of a frame's members are their nodes. */
static fg_status join_by_facets(fg_bodies *bodies, fg_context *context) {
  fg_status status = FG_OK;
  const fg_structure *structure = bodies->structure;
  const int dimension = structure->kind == FG_FRAME ? 0 : structure->dimension - 1;
  fg_sides facets = {0};
  FG_TRY(fg_match_sides(structure->mesh, structure->element_count, structure->elements, dimension,
                        &facets, context));
  fg_index *parent = fg_take_identity(&facets.pool, structure->element_count);
  FG_TRY(fg_pool_check(&facets.pool, context));
  for (fg_index facet = 0; facet < facets.elements.columns; facet++)
    for (fg_offset k = facets.elements.start[facet] + 1; k < facets.elements.start[facet + 1]; k++)
      fg_set_join(parent, facets.elements.index[k - 1], facets.elements.index[k]);
  number_sets(bodies, parent);
done:
  fg_sides_free(&facets);
  return status;
}

/* A body is members and joints that no release parts. A joint at which every member is released is
 * a body by itself. */
static fg_status join_unreleased(fg_bodies *bodies, fg_context *context) {
  const fg_structure *structure = bodies->structure;
  const fg_index members = structure->element_count, all = members + structure->mesh->node_count;
  fg_index *parent = fg_take_identity(&bodies->pool, all); /* the members, and then the nodes */
  if (!parent) return fg_no_memory(context);
  for (fg_index e = 0; e < members; e++)
    for (int end = 0; end < 2; end++)
      if (!fg_is_released(structure, e, end))
        fg_set_join(parent, e, members + fg_structure_nodes(structure, e)[end]);
  for (fg_index k = 0; k < all; k++) {
    if (k >= members && !structure->has_node[k - members]) continue;
    const fg_index root = fg_set_find(parent, k);
    *(k < members ? &bodies->of_element[k] : &bodies->of_node[k - members]) =
        root == k ? bodies->count++ : bodies->of_element[root];
  }
  fg_give_back(&bodies->pool, parent);
  return FG_OK;
}

/* The directions in which bars tie a joint to one body. */
typedef struct ties {
  fg_index body;
  fg_spread spread;
} ties;

typedef struct growth {
  fg_bodies *bodies;
  fg_network network; /* node i is the vertex i + 1 */
  ties *ties;
  fg_index *queue, *next_to;
} growth;

static const double well_spread = 0.05; /* the sine of an angle */

int fg_spread_add(fg_spread *so_far, const fg_structure *structure, fg_index from, fg_index to) {
  double direction[3];
  fg_subtract(structure->mesh->xyz[to], structure->mesh->xyz[from], direction);
  const double in_doubt = 8 * structure->rounding / fg_normalise(direction);
  for (int k = 0; k < so_far->count; k++)
    fg_add_scaled(direction, -fg_dot(direction, so_far->direction[k]), so_far->direction[k]);
  if (fg_normalise(direction) < fmax(well_spread, in_doubt)) return so_far->count;
  for (int axis = 0; axis < 3; axis++) so_far->direction[so_far->count][axis] = direction[axis];
  return ++so_far->count;
}

/* Queues a triangle of free joints in which `node` has the most bars. False if there is none. */
static bool find_triangle(growth *work, fg_index node) {
  const fg_network *network = &work->network;
  const fg_index *body = work->bodies->of_node;
  FG_EACH_ROW(bar, &network->incident, node + 1) {
    work->next_to[fg_other_node(network, *bar, node)] = node;
  }
  FG_EACH_ROW(bar, &network->incident, node + 1) {
    const fg_index second = fg_other_node(network, *bar, node);
    if (body[second] != FG_NONE ||
        fg_network_degree(network, second + 1) > fg_network_degree(network, node + 1))
      continue;
    FG_EACH_ROW(far_bar, &network->incident, second + 1) {
      const fg_index third = fg_other_node(network, *far_bar, second);
      if (work->next_to[third] != node || body[third] != FG_NONE) continue;
      fg_spread corner = {0};
      fg_spread_add(&corner, work->bodies->structure, node, second);
      if (fg_spread_add(&corner, work->bodies->structure, node, third) < 2) continue;
      work->queue[0] = node;
      work->queue[1] = second;
      work->queue[2] = third;
      return true;
    }
  }
  return false;
}

static void grow_from_triangle(growth *work) {
  fg_bodies *bodies = work->bodies;
  const fg_index body = bodies->count++;
  for (int k = 0; k < 3; k++) bodies->of_node[work->queue[k]] = body;
  for (fg_index head = 0, length = 3; head < length; head++) {
    const fg_index node = work->queue[head];
    FG_EACH_ROW(bar, &work->network.incident, node + 1) {
      const fg_index other = fg_other_node(&work->network, *bar, node);
      if (bodies->of_node[other] != FG_NONE) continue;
      if (work->ties[other].body != body) work->ties[other] = (ties){.body = body};
      if (fg_spread_add(&work->ties[other].spread, bodies->structure, node, other) <
          bodies->structure->dimension)
        continue;
      bodies->of_node[other] = body;
      work->queue[length++] = other;
    }
  }
}

static fg_status grow_in_truss(fg_bodies *bodies, bool lone_joints, fg_context *context) {
  fg_status status = FG_OK;
  const fg_structure *structure = bodies->structure;
  const fg_index nodes = structure->mesh->node_count;
  fg_pool pool = {0};
  growth work = {.bodies = bodies,
                 .ties = fg_take_zeroed(&pool, nodes, sizeof(ties)),
                 .queue = fg_take(&pool, nodes, sizeof(fg_index)),
                 .next_to = fg_take_filled(&pool, nodes, FG_NONE)};
  FG_TRY(fg_pool_check(&pool, context));
  FG_TRY(fg_network_of_members(structure, FG_NEVER_GROUNDED, &work.network, context));
  for (fg_index node = 0; node < nodes && !lone_joints; node++)
    if (bodies->of_node[node] == FG_NONE && find_triangle(&work, node)) grow_from_triangle(&work);
  for (fg_index node = 0; node < nodes; node++)
    if (structure->has_node[node] && bodies->of_node[node] == FG_NONE)
      bodies->of_node[node] = bodies->count++;
  for (fg_index bar = 0; bar < structure->element_count; bar++) {
    const fg_index *ends = fg_structure_nodes(structure, bar), body = bodies->of_node[ends[0]];
    bodies->of_element[bar] = body == bodies->of_node[ends[1]] ? body : FG_NONE;
  }
done:
  fg_network_free(&work.network);
  fg_pool_free(&pool);
  return status;
}

/* Goes by the elements' nodes, since a body of a solid may be the first at none of its own. */
static void measure_bodies(fg_bodies *bodies) {
  const fg_structure *structure = bodies->structure;
  const fg_mesh *mesh = structure->mesh;
  for (fg_index e = 0; e < structure->element_count; e++) {
    if (bodies->of_element[e] == FG_NONE) continue;
    fg_body *body = &bodies->body[bodies->of_element[e]];
    if (body->radius == 0) fg_element_centre(mesh, structure->elements[e], body->centre);
    for (int k = 0; k < fg_element_topology(mesh, structure->elements[e])->corners; k++) {
      const double *corner = mesh->xyz[fg_structure_nodes(structure, e)[k]];
      body->radius = FG_MAX(body->radius, fg_distance(corner, body->centre));
    }
  }
  for (fg_index node = 0; node < mesh->node_count; node++) {
    if (!structure->has_node[node]) continue;
    fg_body *body = &bodies->body[bodies->of_node[node]];
    body->node_count++;
    if (structure->kind != FG_FRAME || body->radius > 0) continue;
    body->radius = structure->lever; /* a joint of a frame turns, even alone */
    for (int axis = 0; axis < 3; axis++) body->centre[axis] = mesh->xyz[node][axis];
  }
  for (fg_body *body = bodies->body; body < bodies->body + bodies->count; body++) {
    body->first_unknown = bodies->unknowns;
    body->unknowns = body->radius > 0 ? fg_body_freedoms(structure) : structure->dimension;
    bodies->unknowns += body->unknowns;
  }
}

fg_status fg_find_bodies(const fg_structure *structure, bool lone_joints, fg_bodies *bodies,
                         fg_context *context) {
  fg_status status = FG_OK;
  *bodies = (fg_bodies){.structure = structure};
  bodies->of_node = fg_take_filled(&bodies->pool, structure->mesh->node_count, FG_NONE);
  bodies->of_element = fg_take(&bodies->pool, structure->element_count, sizeof(fg_index));
  FG_TRY(fg_pool_check(&bodies->pool, context));
  if (fg_structure_is_skeletal(structure)) FG_TRY(fg_check_members(structure, context));
  FG_TRY(structure->hinge_count > 0    ? join_unreleased(bodies, context)
         : structure->kind == FG_TRUSS ? grow_in_truss(bodies, lone_joints, context)
                                       : join_by_facets(bodies, context));
  bodies->body = fg_take_zeroed(&bodies->pool, bodies->count, sizeof *bodies->body);
  FG_TRY(fg_pool_check(&bodies->pool, context));
  measure_bodies(bodies);
done:
  return status;
}

void fg_body_motion(const fg_structure *structure, const fg_body *body, const double point[3],
                    fg_direction direction, double row[FG_DIRECTIONS]) {
  double arm[3];
  for (int k = 0; k < FG_DIRECTIONS; k++) row[k] = k == (int)direction;
  if (direction < FG_RX && body->radius > 0) {
    for (int axis = 0; axis < 3; axis++)
      arm[axis] = (point[axis] - body->centre[axis]) / body->radius;
    fg_cross(arm, row, row + FG_RX);
  }
  if (structure->dimension == 2) row[FG_Z] = row[FG_RZ];
}
