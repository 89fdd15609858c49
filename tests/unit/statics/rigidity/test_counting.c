#include "graph/planarity.h"
#include "statics/rigidity/connectivity.h"
#include "statics/rigidity/counting.h"
#include "structure/members.h"
#include "support/lattices.h"
#include "support/skeletons.h"

static sketch drawn;

/* Destroys the mesh. */
static fg_result *examine(fg_mesh *mesh, fg_rigidity_options options) {
  fg_result *result = NULL;
  options.size = sizeof options;
  assert_ok(fg_rigidity(mesh, &options, &result, &test_context));
  fg_mesh_destroy(mesh);
  return result;
}

#define assert_key(result, key, number) assert_near(result_number(result, key), number, 0)

/* The edges of a complete graph for which `chosen` has a bit. Returns their number. */
static int list_edges(int vertices, uint64_t chosen, fg_index *from, fg_index *to) {
  int count = 0;
  for (int a = 0; a < vertices; a++)
    for (int b = 0; b < a; b++, chosen >>= 1)
      if (chosen & 1) from[count] = a, to[count++] = b;
  return count;
}

/* Sequence A066537 of the OEIS. */
TEST(the_planar_graphs_on_six_vertices_are_32071) {
  int planar = 0;
  for (uint64_t chosen = 0; chosen < 1 << 15; chosen++) {
    fg_index from[15], to[15];
    fg_graph graph;
    bool is_planar;
    assert_ok(
        fg_graph_from_edges(6, list_edges(6, chosen, from, to), from, to, &graph, &test_context));
    assert_ok(fg_graph_is_planar(&graph, &is_planar, &test_context));
    planar += is_planar;
    fg_sparse_free(&graph);
  }
  assert_int_equal(planar, 32071);
}

/* Over every set of vertices on one side: the edges out of it, and the vertices next to it. */
static void cut_by_brute_force(const fg_network *network, int least[2]) {
  const unsigned all = (1U << network->vertices) - 1;
  least[0] = network->edges, least[1] = network->vertices - 1;
  for (unsigned side = 1; side < all; side++) {
    unsigned next_to = 0;
    int edges = 0;
    for (fg_index edge = 0; edge < network->edges; edge++) {
      const unsigned ends = 1U << network->ends[edge][0] | 1U << network->ends[edge][1];
      if ((ends & side) && (ends & ~side)) edges++, next_to |= ends & ~side;
    }
    least[0] = FG_MIN(least[0], edges);
    if ((side | next_to) != all) least[1] = FG_MIN(least[1], __builtin_popcount(next_to));
  }
}

TEST(connectivity_agrees_with_every_cut) {
  uint64_t seed = 0;
  for (int trial = 0; trial < 400; trial++) {
    fg_index from[45], to[45], found;
    fg_network network;
    const int vertices = 2 + trial % 9, split = trial % 5;
    const uint64_t chosen = fg_random(&seed), more = trial % 2 ? fg_random(&seed) : 0;
    const int count = list_edges(vertices, chosen | more, from, to);
    int least[2];
    assert_ok(fg_network_create(vertices, count + vertices, &network, &test_context));
    for (int k = 0; k < count; k++)
      if (to[k] >= split || from[k] < split + 2) fg_network_add(&network, from[k], to[k], 1);
    for (int k = 1; k < vertices; k++) fg_network_add(&network, k - 1, k, 1);
    assert_ok(fg_network_finish(&network, &test_context));
    cut_by_brute_force(&network, least);
    for (int of_vertices = 0; of_vertices < 2; of_vertices++) {
      assert_ok(fg_network_connectivity(&network, of_vertices, &found, &test_context));
      assert_int_equal(found, least[of_vertices]);
    }
    fg_network_free(&network);
  }
}

TEST(matching_and_forests_agree_with_a_dense_rank) {
  for (uint64_t seed = 0; seed < 600; seed += 2) {
    fg_structure truss, unheld;
    fg_sparse a;
    fg_index by_matching, by_forests;
    const char *supports;
    random_skeleton(seed, "truss", 2, 24, 1, &truss, &supports);
    assert_ok(
        fg_structure_part(&truss, truss.element_count, truss.elements, &unheld, &test_context));
    assert_ok(fg_skeletal_equilibrium(&unheld, &a, &test_context));
    assert_ok(fg_rank_by_matching(&truss, &by_matching, &test_context));
    assert_ok(fg_rank_by_forests(&truss, &by_forests, &test_context));
    assert_int_equal(by_matching, rank_by_svd(&a, 0, 0));
    assert_int_equal(by_forests, by_matching);
    fg_sparse_free(&a);
    fg_structure_free(&unheld);
    free_skeleton(&truss);
  }
}

/* Figure 2.7: three bars through the centre of a hexagon give three crossings, and no redundancy.
 */
TEST(a_drawing_parts_bars_that_meet_in_a_point) {
  drawn = (sketch){0};
  for (int k = 0; k < 6; k++) {
    sketch_node(&drawn, cos(k * M_PI / 3), sin(k * M_PI / 3), 0);
    sketch_bar(&drawn, k, (k + 1) % 6);
    if (k < 3) sketch_bar(&drawn, k, k + 3);
  }
  fg_result *result =
      examine(mesh_of_sketch(&drawn), (fg_rigidity_options){.structure = "truss", .drawing = 1});
  assert_key(result, "planar", 0);
  assert_key(result, "drawing.inner_nodes", 3);
  assert_key(result, "drawing.completion", 3);
  assert_key(result, "drawing.indeterminacy", 0);
  fg_result_destroy(result);
}

TEST(drawings_of_space_structures_give_the_formulas) {
  fg_result *result =
      examine(finished(open_lattice(3, 3, 3, false)), (fg_rigidity_options){.drawing = 1});
  assert_key(result, "drawing.indeterminacy", 486); /* 2.3.5 */
  fg_result_destroy(result);
  sketch_grid(&drawn, 4);
  result =
      examine(mesh_of_sketch(&drawn),
              (fg_rigidity_options){.structure = "truss", .supports = "s: pinned", .drawing = 1});
  assert_key(result, "drawing.indeterminacy", 128 - 3 * 41 + 12);
  fg_result_destroy(result);
}

/* Three rows of four panels, turned a little, with a diagonal in each that has a bit in `braced`.
 */
static void sketch_panels(unsigned braced) {
  drawn = (sketch){0};
  for (int node = 0; node < 20; node++) {
    const int i = node % 5, j = node / 5;
    const double x = i + 0.1 * i * i;
    sketch_node(&drawn, 0.96 * x - 0.28 * j, 0.28 * x + 0.96 * j, 0);
    if (i > 0) sketch_bar(&drawn, node - 1, node);
    if (j > 0) sketch_bar(&drawn, node - 5, node);
    if (i > 0 && j > 0 && braced >> (4 * j + i - 5) & 1) sketch_bar(&drawn, node - 5, node - 1);
  }
}

TEST(the_panels_that_are_listed_make_a_grid_rigid) {
  const fg_rigidity_options options = {.structure = "truss", .bracing = 1};
  for (unsigned braced = 0; braced < 4096; braced += 65) {
    sketch_panels(braced);
    fg_result *result = examine(mesh_of_sketch(&drawn), options);
    const double redundant = result_number(result, "static_indeterminacy");
    assert_key(result, "grid.rows", 3);
    assert_key(result, "grid.needed", result_number(result, "mechanisms"));
    assert_key(result, "grid.redundant", redundant);
    const fg_item *table = fg_result_find(result, "bracing");
    for (char *at = table ? strchr(table->text, '\n') : ""; *at && at[1];) {
      long cell[4];
      for (int k = 0; k < 4; k++) cell[k] = strtol(at, &at, 10);
      sketch_bar(&drawn, (fg_index)cell[2] - 1, (fg_index)cell[3] - 1);
    }
    fg_result_destroy(result);
    result = examine(mesh_of_sketch(&drawn), options);
    assert_key(result, "mechanisms", 0);
    assert_key(result, "static_indeterminacy", redundant);
    fg_result_destroy(result);
  }
}

/* The paper's Figure 3: the right edge is a copy of the left, and for a torus the top of the foot.
 */
static fg_mesh *developed_panels(bool torus) {
  sketch_panels(0);
  fg_mesh *mesh = open_mesh(drawn.nodes, *drawn.xyz, FG_LINE, drawn.elements, drawn.corners);
  assert_ok(fg_mesh_add_periodic(mesh, torus ? 9 : 4, (fg_tag[]){5, 10, 15, 20, 16, 17, 18, 19, 20},
                                 (fg_tag[]){1, 6, 11, 16, 1, 2, 3, 4, 5}, &test_context));
  return finished(mesh);
}

TEST(identification_closes_a_cylinder_and_a_torus) {
  for (int torus = 0; torus < 2; torus++) {
    fg_result *result = examine(developed_panels(torus), (fg_rigidity_options){.identify = 1});
    assert_key(result, "identified.nodes", torus ? 12 : 16);
    assert_key(result, "identified.elements", torus ? 24 : 28);
    assert_key(result, "identified.counted_indeterminacy", 3 * 13); /* M - N + 1 cycles */
    fg_result_destroy(result);
  }
}

static fg_status attempt(void *mesh) {
  const fg_rigidity_options options = {sizeof options, "truss",           .drawing = 1, .checks = 1,
                                       .bracing = 1,   .connectivity = 1, .identify = 1};
  fg_result *result = NULL;
  const fg_status status = fg_rigidity(mesh, &options, &result, &test_context);
  fg_result_destroy(result);
  return status;
}

TEST(any_allocation_may_fail_and_other_structures_are_refused) {
  fg_mesh *mesh = developed_panels(false);
  fail_each_allocation(attempt, mesh);
  fg_mesh_destroy(mesh);
  sketch_panels(0);
  assert_fails(attempt(mesh = mesh_of_sketch(&drawn)), FG_BAD_INPUT, "Periodic Curve");
  fg_mesh_destroy(mesh);
  sketch_bar(&drawn, 0, 7);
  assert_fails(attempt(mesh = mesh_of_sketch(&drawn)), FG_BAD_INPUT, "no full grid");
  fg_mesh_destroy(mesh);
  sketch_tower(&drawn, 1);
  assert_fails(attempt(mesh = mesh_of_sketch(&drawn)), FG_BAD_INPUT, "checks needs a plane truss");
  fg_mesh_destroy(mesh);
}

int main(void) {
  const struct CMUnitTest tests[] = {
      cmocka_unit_test(the_planar_graphs_on_six_vertices_are_32071),
      cmocka_unit_test(connectivity_agrees_with_every_cut),
      cmocka_unit_test(matching_and_forests_agree_with_a_dense_rank),
      cmocka_unit_test(a_drawing_parts_bars_that_meet_in_a_point),
      cmocka_unit_test(drawings_of_space_structures_give_the_formulas),
      cmocka_unit_test(the_panels_that_are_listed_make_a_grid_rigid),
      cmocka_unit_test(identification_closes_a_cylinder_and_a_torus),
      cmocka_unit_test(any_allocation_may_fail_and_other_structures_are_refused),
  };
  return cmocka_run_group_tests(tests, NULL, NULL);
}
