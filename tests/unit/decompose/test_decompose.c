#include "decompose/partition.h"
#include "graph/spectral/spectral.h"
#include "support/testing.h"

static const char *const methods[] = {
    "auto",     "metis",      "growth", "genre", "levels", "spectral", "sequential",
    "weighted", "trisection", "mixed",  "ritz",  "greedy", "nodes",    "nodes-simplified",
    "cover"};

/* The unit squares marked in a picture whose rows end in '|', each magnified to `scale` by `scale`
 * quadrangles. With `wrap`, the right edge is joined to the left. */
static fg_mesh *drawn_mesh(const char *picture, int scale, bool wrap) {
  fg_pool pool = {0};
  const int columns = (int)strcspn(picture, "|"), rows = (int)strlen(picture) / (columns + 1);
  const int width = scale * columns + !wrap, node_count = width * (scale * rows + 1);
  const double *xyz = fg_take_zeroed(&pool, node_count, 3 * sizeof *xyz);
  fg_index(*cells)[4] = fg_take(&pool, node_count, sizeof *cells), count = 0;
  assert_ok(fg_pool_check(&pool, &test_context));
  for (int j = 0; j < scale * rows; j++)
    for (int i = 0; i < scale * columns; i++) {
      const int left = j * width + i, right = j * width + (i + 1) % width;
      if (picture[j / scale * (columns + 1) + i / scale] == '#')
        memcpy(cells[count++], (fg_index[]){left, right, right + width, left + width},
               sizeof *cells);
    }
  fg_mesh *mesh = finished(open_mesh(node_count, xyz, FG_QUADRANGLE, count, cells[0]));
  fg_pool_free(&pool);
  return mesh;
}

/* A quadrangle mesh whose skeleton is a cycle times a path. */
static fg_mesh *tube(int cycle, int path) {
  char picture[8192] = "";
  for (int k = 0; k < (cycle + 1) * (path - 1); k++)
    picture[k] = k % (cycle + 1) < cycle ? '#' : '|';
  return drawn_mesh(picture, 1, true);
}

static int shared_corners(const fg_mesh *mesh, fg_index a, fg_index b) {
  int count = 0;
  for (int i = 0; i < fg_element_size(mesh, a); i++)
    for (int j = 0; j < fg_element_size(mesh, b); j++)
      count += fg_element_nodes(mesh, a)[i] == fg_element_nodes(mesh, b)[j];
  return count;
}

typedef struct figures {
  int interface_nodes, most_elements, pieces;
} figures;

/* Counts by brute force, and checks the report against that. No part may be empty. */
static figures check(const fg_mesh *mesh, const fg_result *result) {
  fg_pool pool = {0};
  const int parts = (int)result_number(result, "parts"), count = mesh->top_count;
  const fg_index *part = result_item(result, "element_part")->indices;
  fg_index *size = fg_take_filled(&pool, parts, 0), *set = fg_take_identity(&pool, count);
  fg_index *holder = fg_take_filled(&pool, mesh->node_count, FG_NONE);
  assert_ok(fg_pool_check(&pool, &test_context));
  figures found = {.pieces = count};
  for (fg_index a = 0; a < count; a++) {
    assert_in_range(part[a], 0, parts - 1);
    found.most_elements = FG_MAX(found.most_elements, size[part[a]] + 1);
    size[part[a]]++;
    for (int k = 0; k < fg_element_size(mesh, a); k++) {
      fg_index *held = &holder[fg_element_nodes(mesh, a)[k]];
      found.interface_nodes += *held != FG_NONE && *held != part[a] && *held != parts;
      *held = *held == FG_NONE || *held == part[a] ? part[a] : parts;
    }
    for (fg_index b = 0; b < a; b++)
      if (part[a] == part[b] && shared_corners(mesh, a, b) >= mesh->dimension)
        found.pieces -= fg_set_join(set, a, b);
  }
  for (int k = 0; k < parts; k++) assert_true(size[k] > 0);
  assert_int_equal(result_number(result, "interface_nodes"), found.interface_nodes);
  assert_int_equal(result_number(result, "disconnected_parts") > 0, found.pieces > parts);
  if (strcmp(result_item(result, "balance")->text, "elements") == 0)
    assert_near(result_number(result, "imbalance"), (double)found.most_elements * parts / count - 1,
                1e-12);
  fg_pool_free(&pool);
  return found;
}

static fg_result *decomposed(const fg_mesh *mesh, fg_decompose_options options) {
  fg_result *result = NULL;
  options.size = sizeof options;
  assert_ok(fg_decompose(mesh, &options, &result, &test_context));
  return result;
}

/* Splits the mesh, checks that it is balanced, and returns the figures. */
static figures split(const fg_mesh *mesh, const char *method, int parts) {
  fg_result *result = decomposed(mesh, (fg_decompose_options){.parts = parts, .method = method});
  const figures found = check(mesh, result);
  const double mean = (double)mesh->top_count / parts;
  if (found.most_elements > fmax(1.03 * mean, ceil(mean)))
    fail_now("%s: one of %d parts has %d elements", method, parts, found.most_elements);
  fg_result_destroy(result);
  return found;
}

TEST(every_number_of_parts_works_up_to_one_for_each_element) {
  for (int count = 1; count <= 7; count++) {
    fg_mesh *mesh = finished(open_grid(FG_QUADRANGLE, count, 1, 0));
    for (size_t m = 0; m < FG_COUNT(methods); m++)
      for (int parts = 1; parts <= count; parts++)
        assert_int_equal(split(mesh, methods[m], parts).interface_nodes, 2 * (parts - 1));
    fg_mesh_destroy(mesh);
  }
}

TEST(faults_are_named) {
  fg_mesh *mesh = finished(open_grid(FG_TRIANGLE, 2, 2, 0)), *matrix = NULL;
  fg_result *result = NULL;
  fg_decompose_options options = {sizeof options, .parts = 9};
  assert_fails(fg_decompose(mesh, &options, &result, &test_context), FG_BAD_INPUT, "at most 8");
  options.parts = -1;
  assert_fails(fg_decompose(mesh, &options, &result, &test_context), FG_BAD_OPTION, "at least one");
  options = (fg_decompose_options){sizeof options, .method = "genre", .graph = "associate"};
  assert_fails(fg_decompose(mesh, &options, &result, &test_context), FG_BAD_OPTION, "incidence");
  assert_ok(fg_mesh_create_from_pattern(3, 0, NULL, NULL, &matrix, &test_context));
  assert_fails(fg_decompose(matrix, NULL, &result, &test_context), FG_BAD_INPUT, "needs a mesh");
  fg_mesh_destroy(matrix);
  fg_mesh_destroy(mesh);
}

TEST(a_part_spans_bodies_only_if_the_balance_demands_it) {
  fg_mesh *mesh = drawn_mesh("##.#.#|", 8, false);
  for (size_t m = 0; m < FG_COUNT(methods); m++) {
    assert_int_equal(split(mesh, methods[m], 1).pieces, 3);
    assert_int_equal(split(mesh, methods[m], 2).interface_nodes, 0);
    assert_int_equal(split(mesh, methods[m], 4).pieces, 4);
    assert_int_equal(split(mesh, methods[m], 8).pieces, 8);
    assert_in_range(split(mesh, methods[m], 3).pieces, 4, 5);
  }
  fg_mesh_destroy(mesh);
}

TEST(a_loose_line_gets_no_part_of_its_own) {
  enum { NODES = 13 * 13 + 2 };
  static const double origin[3 * NODES];
  const fg_tag line = 1000, ends[] = {NODES - 1, NODES};
  fg_mesh *grid = open_grid(FG_QUADRANGLE, 12, 12, 0);
  fg_mesh *mesh = open_mesh(NODES, origin, FG_QUADRANGLE, 12 * 12, grid->element_nodes.index);
  fg_mesh_destroy(grid);
  assert_ok(fg_mesh_add_elements(mesh, 1, FG_LINE, 1, 2, 1, &line, ends, &test_context));
  fg_result *result = decomposed(finished(mesh), (fg_decompose_options){.parts = 25});
  const fg_index part = result_item(result, "element_part")->indices[12 * 12];
  assert_true(result_item(result, "loads")->values[part] > 1);
  fg_result_destroy(result);
  fg_mesh_destroy(mesh);
}

TEST(every_method_gives_connected_balanced_parts) {
  fg_mesh *meshes[] = {
      finished(open_grid(FG_TRIANGLE, 17, 12, 0)), finished(open_grid(FG_TETRAHEDRON, 5, 4, 3)),
      finished(open_grid(FG_HEXAHEDRON, 9, 6, 5)), finished(open_grid(FG_LINE, 200, 0, 0)),
      drawn_mesh("###|#.#|###|", 6, false)};
  for (size_t k = 0; k < sizeof meshes / sizeof(void *); k++) {
    for (size_t m = 0; m < FG_COUNT(methods); m++)
      for (int parts = 2; parts <= 8; parts += 3)
        assert_int_equal(split(meshes[k], methods[m], parts).pieces, parts);
    fg_mesh_destroy(meshes[k]);
  }
}

TEST(small_parts_are_connected_and_none_is_empty) {
  fg_mesh *mesh = finished(open_grid(FG_QUADRANGLE, 27, 11, 0)); /* 297 elements */
  for (size_t m = 0; m < FG_COUNT(methods); m++)
    assert_int_equal(split(mesh, methods[m], 64).pieces, 64);
  fg_mesh_destroy(mesh);
}

TEST(parts_stay_connected_in_a_mesh_with_limbs) {
  fg_mesh *mesh = drawn_mesh("#.#.#.#.#|#.#.#.#.#|#########|..#...#..|.##...###|", 5, false);
  for (int parts = 2; parts <= 7; parts++)
    assert_int_equal(split(mesh, "auto", parts).pieces, parts);
  fg_mesh_destroy(mesh);
}

TEST(balance_wins_where_connected_parts_cannot_have_it) {
  fg_mesh *mesh = drawn_mesh("#####|..#..|..#..|", 1, false); /* three arms: no halves */
  fg_mesh *large = drawn_mesh("#########################################|"
                              "....................#....................|"
                              "....................####################.|",
                              1, false);
  assert_int_equal(split(large, "auto", 2).pieces, 3);
  fg_result *result = decomposed(mesh, (fg_decompose_options){0});
  assert_int_equal(check(mesh, result).pieces, 2); /* but one element is not worth it */
  assert_non_null(strstr(result_item(result, "warning")->text, "over the mean"));
  fg_result_destroy(result);
  fg_mesh_destroy(large);
  fg_mesh_destroy(mesh);
}

/* A cut across a box of m by n cells has at least (m + 1)(n + 1) nodes. */
TEST(auto_finds_the_least_interface_of_a_bar) {
  fg_mesh *tetrahedra = finished(open_grid(FG_TETRAHEDRON, 15, 3, 4));
  fg_mesh *triangles = finished(open_grid(FG_TRIANGLE, 60, 9, 0));
  assert_int_equal(split(tetrahedra, "auto", 3).interface_nodes, 2 * 4 * 5);
  assert_int_equal(split(triangles, "auto", 5).interface_nodes, 4 * 10);
  fg_mesh_destroy(tetrahedra);
  fg_mesh_destroy(triangles);
}

static void assert_closed_form(int cycle, int path, const char *name, double book, int halved) {
  fg_mesh *mesh = tube(cycle, path);
  fg_result *result = decomposed(mesh, (fg_decompose_options){.method = "spectral"});
  assert_string_equal(result_item(result, "product")->text, name);
  assert_near(result_number(result, "second_eigenvalue"), book, 5e-7);
  assert_int_equal(result_number(result, "interface_nodes"), halved);
  fg_mesh_graph skeleton;
  double value = 0;
  assert_ok(fg_mesh_graph_build(mesh, FG_GRAPH_SKELETON, &skeleton, &test_context));
  double *vector = fg_take(&skeleton.pool, mesh->node_count, sizeof *vector);
  assert_ok(fg_laplacian_vectors(&skeleton.graph, NULL, 1, 1e-10, &value, vector, &test_context));
  assert_near(result_number(result, "second_eigenvalue"), value, 1e-8 * value);
  fg_mesh_graph_free(&skeleton);
  fg_result_destroy(result);
  fg_mesh_destroy(mesh);
}

TEST(closed_forms_agree_with_the_book_and_the_eigensolver) {
  assert_closed_form(72, 26, "C72 x P26", 0.007611, 2 * 26);
  assert_closed_form(40, 100, "P100 x C40", 0.000987, 40 + 2); /* 99 rings: the cut has a step */
}

TEST(a_structured_block_is_cut_along_planes) {
  fg_mesh *mesh = finished(open_grid(FG_HEXAHEDRON, 8, 8, 8));
  assert_int_equal(split(mesh, "spectral", 8).interface_nodes, 9 * 9 * 9 - 8 * 8 * 8);
  assert_in_range(split(mesh, "auto", 8).interface_nodes, 1, 9 * 9 * 9 - 8 * 8 * 8);
  fg_mesh_destroy(mesh);
}

TEST(unknowns_can_be_balanced_in_place_of_elements) {
  fg_mesh *mesh = drawn_mesh("####........|############|####........|####........|", 4, false);
  for (size_t m = 0; m < FG_COUNT(methods); m++) {
    fg_result *result = decomposed(
        mesh, (fg_decompose_options){.parts = 3, .method = methods[m], .balance = "unknowns"});
    const fg_index *part = result_item(result, "element_part")->indices;
    double held[3] = {0};
    char seen[3][49 * 17] = {{0}};
    for (fg_index element = 0; element < mesh->element_count; element++)
      for (int k = 0; k < 4; k++)
        held[part[element]] += !seen[part[element]][fg_element_nodes(mesh, element)[k]]++;
    assert_memory_equal(result_item(result, "loads")->values, held, sizeof held);
    assert_true(fmax(fmax(held[0], held[1]), held[2]) <= 1.03 * (held[0] + held[1] + held[2]) / 3);
    assert_int_equal(check(mesh, result).pieces, 3);
    fg_result_destroy(result);
  }
  fg_mesh_destroy(mesh);
}

static int note_progress(__attribute__((unused)) const char *stage, double done, void *data) {
  double *reached = data;
  assert_true(done >= *reached - 1e-12 && done <= 1);
  *reached = done;
  return 0;
}

TEST(progress_never_runs_backwards) {
  fg_mesh *mesh = drawn_mesh("###.#.#|#.#.###|", 4, false);
  for (size_t m = 0; m < FG_COUNT(methods); m++) {
    double reached = 0;
    fg_result *result = NULL;
    const fg_decompose_options options = {sizeof options, 6, methods[m], .objective = "profile"};
    assert_ok(fg_decompose(mesh, &options, &result, &(fg_context){2, note_progress, &reached, ""}));
    assert_true(reached > 0.8);
    fg_result_destroy(result);
  }
  fg_mesh_destroy(mesh);
}

/* Large enough to be split in clusters. Cuts across the bar have 81 nodes each. */
TEST(a_large_mesh_is_split_as_well_on_any_number_of_threads) {
  enum { COUNT = 2 * 330 * 80, PARTS = 3 };
  fg_mesh *mesh = finished(open_grid(FG_TRIANGLE, 330, 80, 0));
  fg_result *results[2];
  for (int k = 0; k < 2; k++) {
    const fg_decompose_options options = {sizeof options, .parts = PARTS};
    assert_ok(fg_decompose(mesh, &options, &results[k], &(fg_context){.threads = 1 + 2 * k}));
    assert_in_range(result_number(results[k], "interface_nodes"), 2 * 81, 2 * 85);
    assert_int_equal(result_number(results[k], "disconnected_parts"), 0);
    assert_true(result_number(results[k], "imbalance") <= 0.03);
  }
  assert_memory_equal(result_item(results[0], "element_part")->indices,
                      result_item(results[1], "element_part")->indices, COUNT * sizeof(fg_index));
  for (int k = 0; k < 2; k++) fg_result_destroy(results[k]);
  fg_mesh_destroy(mesh);
}

TEST(the_bordered_numbering_uncouples_the_interiors) {
  enum { PARTS = 4, NODES = 53 * 5 };
  fg_mesh *mesh = open_grid(FG_TRIANGLE, 52, 4, 0);
  add_point_group(mesh, "corner", 1, (fg_index[]){NODES - 1});
  fg_result *result =
      decomposed(finished(mesh), (fg_decompose_options){.parts = PARTS, .objective = "bandwidth"});
  const fg_index *part = result_item(result, "element_part")->indices;
  const fg_index *elements = result_item(result, "element_order")->indices;
  fg_index rank[NODES], first[PARTS + 1] = {0};
  fg_invert(result_item(result, "node_order")->indices, NODES, rank);
  for (int k = 0; k < PARTS; k++)
    first[k + 1] = first[k] + (fg_index)result_item(result, "interior_nodes")->values[k];
  assert_int_equal(NODES - first[PARTS], check(mesh, result).interface_nodes);
  for (fg_index k = 0; k < mesh->element_count; k++) {
    const fg_index element = elements[k], *nodes = fg_element_nodes(mesh, element);
    assert_true(k == mesh->top_count ? element == k
                                     : k == 0 || part[elements[k - 1]] <= part[element]);
    for (int j = 0; j < fg_element_size(mesh, element); j++) {
      if (rank[nodes[j]] >= first[PARTS]) continue;
      assert_in_range(rank[nodes[j]], first[part[element]], first[part[element] + 1] - 1);
      if (rank[nodes[0]] < first[PARTS])
        assert_in_range(abs(rank[nodes[j]] - rank[nodes[0]]), 0, 2 * 5); /* across, not along */
    }
  }
  fg_result_destroy(result);
  fg_mesh_destroy(mesh);
}

TEST(the_thread_count_changes_nothing) {
  enum { COUNT = 6 * 6 * 5 * 4 };
  fg_mesh *mesh = finished(open_grid(FG_TETRAHEDRON, 6, 5, 4));
  fg_index part[2][COUNT];
  for (int k = 0; k < 2; k++) {
    fg_context context = {.threads = 1 + 3 * k};
    fg_domain domain;
    assert_ok(fg_domain_build(mesh, COUNT, mesh->top, &(fg_domain_plan){.local = true}, &domain,
                              &context));
    assert_ok(fg_partition_domain(&domain, &(fg_partition_plan){.parts = 7}, part[k], &context));
    fg_domain_free(&domain);
  }
  assert_memory_equal(part[0], part[1], sizeof part[0]);
  fg_mesh_destroy(mesh);
}

static int cancel(__attribute__((unused)) const char *stage, __attribute__((unused)) double done,
                  __attribute__((unused)) void *data) {
  return 1;
}

TEST(the_caller_can_cancel) {
  fg_mesh *mesh = finished(open_grid(FG_TRIANGLE, 8, 8, 0));
  fg_result *result = NULL;
  assert_int_equal(fg_decompose(mesh, NULL, &result, &(fg_context){.progress = cancel}),
                   FG_CANCELLED);
  fg_mesh_destroy(mesh);
}

typedef struct call {
  const fg_mesh *mesh;
  fg_decompose_options options;
} call;

static fg_status make_call(void *data) {
  const call *made = data;
  fg_result *result = NULL;
  const fg_status status = fg_decompose(made->mesh, &made->options, &result, &test_context);
  fg_result_destroy(result);
  return status;
}

TEST(any_allocation_may_fail) {
  fg_mesh *meshes[] = {drawn_mesh("#########|....#....|....####.|", 1, false),
                       drawn_mesh("#####.#|", 1, false), tube(3, 2)};
  for (size_t k = 0; k < sizeof meshes / sizeof(void *); k++) {
    for (size_t m = 0; m < (k == 0 ? FG_COUNT(methods) : 1); m++)
      fail_each_allocation(make_call, &(call){meshes[k],
                                              {sizeof(fg_decompose_options), 3, methods[m],
                                               .assignment = 1, .views = k == 2}});
    fg_mesh_destroy(meshes[k]);
  }
}

int main(void) {
  const struct CMUnitTest tests[] = {
      cmocka_unit_test(every_number_of_parts_works_up_to_one_for_each_element),
      cmocka_unit_test(faults_are_named),
      cmocka_unit_test(a_part_spans_bodies_only_if_the_balance_demands_it),
      cmocka_unit_test(a_loose_line_gets_no_part_of_its_own),
      cmocka_unit_test(every_method_gives_connected_balanced_parts),
      cmocka_unit_test(small_parts_are_connected_and_none_is_empty),
      cmocka_unit_test(parts_stay_connected_in_a_mesh_with_limbs),
      cmocka_unit_test(balance_wins_where_connected_parts_cannot_have_it),
      cmocka_unit_test(auto_finds_the_least_interface_of_a_bar),
      cmocka_unit_test(closed_forms_agree_with_the_book_and_the_eigensolver),
      cmocka_unit_test(a_structured_block_is_cut_along_planes),
      cmocka_unit_test(unknowns_can_be_balanced_in_place_of_elements),
      cmocka_unit_test(progress_never_runs_backwards),
      cmocka_unit_test(a_large_mesh_is_split_as_well_on_any_number_of_threads),
      cmocka_unit_test(the_bordered_numbering_uncouples_the_interiors),
      cmocka_unit_test(the_thread_count_changes_nothing),
      cmocka_unit_test(the_caller_can_cancel),
      cmocka_unit_test(any_allocation_may_fail),
  };
  return cmocka_run_group_tests(tests, NULL, NULL);
}
