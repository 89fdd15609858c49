/* Moved, turned, scaled and rounded structures keep their counts, by every method. */
#include "base/vectors.h"
#include "support/lattices.h"
#include "support/skeletons.h"

static sketch drawn;

static const char *kind_of_sketch(void) { return drawn.family ? "solid" : "truss"; }

static fg_result *rigidity(const fg_mesh *mesh, const char *supports, double tolerance) {
  const fg_rigidity_options options = {sizeof options, kind_of_sketch(), .supports = supports,
                                       .tolerance = tolerance};
  fg_result *result = NULL;
  assert_ok(fg_rigidity(mesh, &options, &result, &test_context));
  return result;
}

static fg_result *null_basis(const fg_mesh *mesh, const char *supports, const char *method) {
  const fg_null_basis_options options = {sizeof options, kind_of_sketch(), .supports = supports,
                                         .method = method};
  fg_result *result = NULL;
  if (fg_null_basis(mesh, &options, &result, &test_context) != FG_OK)
    fail_now("%s on %d nodes: %s", method ? method : "auto", drawn.nodes, test_context.message);
  return result;
}

static double figure_of_sketch(const char *supports, double tolerance, const char *key) {
  fg_mesh *mesh = mesh_of_sketch(&drawn);
  fg_result *result = rigidity(mesh, supports, tolerance);
  const double figure = result_number(result, key);
  fg_result_destroy(result);
  fg_mesh_destroy(mesh);
  return figure;
}

static double mean_bar(void) {
  double sum = 0;
  for (const fg_index *ends = drawn.corners; ends < drawn.corners + 2 * drawn.elements; ends += 2)
    sum += fg_distance(drawn.xyz[ends[0]], drawn.xyz[ends[1]]);
  return sum / drawn.elements;
}

static void assert_step(double step) {
  assert_near(figure_of_sketch("s: pinned", 0, "tolerance"),
              fmax(step * sqrt(3) / 2, 1e-5 * mean_bar()), 1e-15);
}

TEST(the_digits_show_the_rounding) {
  static const struct {
    const char *format;
    double step;
  } cases[] = {{"%.3f", 1e-3}, {"%.2f", 1e-2}, {"%.9f", 1e-9},
               {"%.6g", 1e-4}, {"%.17g", 0},   {"%.0f", 0}};
  for (size_t k = 0; k < FG_COUNT(cases); k++) {
    sketch_tower(&drawn, 10); /* 30 high, so its largest coordinates have two whole digits */
    turn_sketch(&drawn, 1, 1, 0);
    round_sketch(&drawn, cases[k].format);
    assert_step(cases[k].step);
    if (strchr(cases[k].format, 'g')) continue;
    turn_sketch(&drawn, 2, 1, 0);
    assert_step(cases[k].step);
  }
  sketch_tower(&drawn, 10);
  turn_sketch(&drawn, 1, 1, 0);
  round_sketch(&drawn, "%.3f");
  for (fg_index node = 0; node < drawn.nodes; node++) drawn.xyz[node][1] += 1e6 * M_PI;
  assert_step(1e-3);
  turn_sketch(&drawn, 2, 1, 0);
  assert_step(1e-3);
}

/* Their few lengths are now and then near whole multiples of some step. */
TEST(no_exact_grid_is_taken_for_rounded) {
  for (uint64_t seed = 0; seed < 1000; seed++) {
    uint64_t drawing = seed;
    sketch_grid(&drawn, 3);
    turn_sketch(&drawn, seed, 0.3 + fg_random_unit(&drawing), seed % 2 ? 5e6 : 0);
    assert_step(0);
  }
}

/* It is flat if the crown goes down and the feet go up, each by half the rise. */
TEST(a_shallow_arch_is_half_its_rise_from_a_mechanism) {
  drawn = (sketch){.held = 2, .supports = {0, 1}};
  sketch_node(&drawn, 0, 0, 0);
  sketch_node(&drawn, 4, 0, 0);
  sketch_node(&drawn, 2, 0.001, 0);
  sketch_bar(&drawn, 0, 2);
  sketch_bar(&drawn, 1, 2);
  assert_near(figure_of_sketch("s: pinned", 0, "nearest_mechanism"), 5e-4, 1e-7);
  assert_near(figure_of_sketch("s: pinned", 0, "mechanisms"), 0, 0); /* typed, and so exact */
  assert_near(figure_of_sketch("s: pinned", 4.9e-4, "mechanisms"), 0, 0);
  assert_near(figure_of_sketch("s: pinned", 5.1e-4, "near_mechanisms"), 1, 0);
}

/* Its least singular value is far below what rounding does to any bar. */
TEST(a_slender_truss_is_no_mechanism) {
  sketch_tower(&drawn, 200);
  turn_sketch(&drawn, 2, 1, 0);
  round_sketch(&drawn, "%.3f");
  assert_near(figure_of_sketch("s: pinned", 0, "mechanisms"), 0, 0);
  const fg_index bars = drawn.elements, splits = 60;
  for (fg_index k = 0; k < splits; k++) {
    fg_index *ends = drawn.corners + 2 * (k * (bars / splits));
    sketch_node(&drawn, 0, 0, 0);
    for (int end = 0; end < 2; end++)
      fg_add_scaled(drawn.xyz[drawn.nodes - 1], 0.5, drawn.xyz[ends[end]]);
    sketch_bar(&drawn, drawn.nodes - 1, ends[1]);
    ends[1] = drawn.nodes - 1;
  }
  round_sketch(&drawn, "%.3f");
  assert_near(figure_of_sketch("s: pinned", 1e-3, "mechanisms"), 2 * splits, 0);
}

/* Upright, with legs that lean by so little a storey that rounding leaves most panels flat. */
static void sketch_mast(int storeys, double lean, double ground) {
  sketch_tower(&drawn, storeys);
  for (fg_index node = 0; node < drawn.nodes; node++) {
    const int level = node / 4;
    const double radius = 3 - lean * level, angle = 0.2 + node * M_PI / 2;
    drawn.xyz[node][0] = radius * cos(angle);
    drawn.xyz[node][1] = radius * sin(angle);
    drawn.xyz[node][2] += ground;
  }
  round_sketch(&drawn, "%.3f");
}

/* Each joint stands on a tripod, so only the lowest ring can be loose: 12 - 4 - 6 mechanisms. The
 * coarse tolerance does to 200 storeys what millimetres do to 10,000. */
TEST(no_rounding_makes_a_tower_a_mechanism) {
  sketch_mast(200, 0.0071, 0);
  assert_near(figure_of_sketch("s: pinned", 0.05, "mechanisms"), 0, 0);
  assert_near(figure_of_sketch(NULL, 0.05, "mechanisms"), 2, 0);
  sketch_mast(20, 0.0071, 10000); /* whole heights of five digits are not rounded to five digits */
  assert_near(figure_of_sketch("s: pinned", 0, "tolerance"), 1e-3 * sqrt(3) / 2, 1e-15);
}

/* Three bars meet at each foot, so they carry nothing once it is let go. */
TEST(rounding_hides_no_critical_bar) {
  sketch_mast(40, 0.0371, 0);
  assert_near(figure_of_sketch(NULL, 0, "near_mechanisms"), 2, 0);
  assert_near(figure_of_sketch(NULL, 0, "critical_members"), 4 * 3, 0);
}

TEST(a_few_warped_panels_leave_the_basis_of_a_tower_sparse) {
  for (int braced = 0; braced < 2; braced++) {
    sketch_mast(200, 8e-5, 0);
    for (int level = 5; braced && level <= 200; level += 5)
      sketch_bar(&drawn, 4 * level, 4 * level + 2);
    fg_mesh *mesh = mesh_of_sketch(&drawn);
    fg_result *result = null_basis(mesh, "s: pinned", NULL);
    const int vectors = drawn.elements - 3 * (drawn.nodes - 4);
    assert_near(result_number(result, "vectors"), vectors, 0);
    assert_near(result_number(result, "nonzeros") / vectors, 0, 60);
    assert_near(result_number(result, "residual"), 0, 1e-11);
    fg_result_destroy(result);
    fg_mesh_destroy(mesh);
  }
}

/* Two pairs of tetrahedra that share three nodes: in a line they are a hinge. The first is held. */
static void sketch_jointed_solid(double kink) {
  static const fg_index corners[] = {0, 1, 4, 3, 1, 2, 4, 3, 0, 1, 6, 5, 1, 2, 6, 5};
  drawn = (sketch){FG_TETRAHEDRON, .elements = 4, .held = 3, .supports = {0, 3, 4}};
  const double xyz[][3] = {{0, 0, 0},  {kink, 0, 2}, {0, 0, 4}, {-2, -1, 2},
                           {-2, 1, 2}, {2, 1, 2},    {2, -1, 2}};
  for (int node = 0; node < 7; node++)
    sketch_node(&drawn, xyz[node][0], xyz[node][1], xyz[node][2]);
  memcpy(drawn.corners, corners, sizeof corners);
}

/* A twisted prism, which has a self-stress and a mechanism. */
static void sketch_tensegrity(void) {
  drawn = (sketch){0};
  for (int k = 0; k < 6; k++) {
    const double angle = 2 * M_PI * k / 3 + (k >= 3) * M_PI / 6;
    sketch_node(&drawn, 2 * cos(angle), 2 * sin(angle), 3 * (k >= 3));
    sketch_bar(&drawn, k, k - k % 3 + (k + 1) % 3);
    sketch_bar(&drawn, k % 3, 3 + (k + (k >= 3)) % 3);
  }
}

static void sketch_by_seed(uint64_t seed) {
  const int size = 2 + (int)(seed / 6 % 3);
  if (seed % 6 == 0) sketch_grid(&drawn, size);
  if (seed % 6 == 1) sketch_tower(&drawn, size);
  if (seed % 6 == 2) sketch_lattice(&drawn, 2, seed);
  if (seed % 6 == 3) sketch_tensegrity();
  if (seed % 6 >= 4) sketch_jointed_solid(seed % 6 == 4 ? 0 : 0.3);
}

/* The stiffness of a bar, or of a tetrahedron with no Poisson's ratio, for E = A = 1. */
static void add_stiffness(const fg_index *nodes, int size, long double *k) {
  double gradient[4][3] = {{0}}, edge[3][3] = {{0}}, measure;
  const int count = drawn.family ? 4 : 2;
  for (int j = 1; j < count; j++)
    fg_subtract(drawn.xyz[nodes[j]], drawn.xyz[nodes[0]], edge[j - 1]);
  for (int j = 1; j < count; j++) fg_cross(edge[j % 3], edge[(j + 1) % 3], gradient[j]);
  if (count == 2) memcpy(gradient[1], edge[0], sizeof *edge);
  measure = count == 2 ? pow(fg_norm(edge[0]), 3) : 6 * fabs(fg_dot(edge[0], gradient[1]));
  for (int j = 1; j < count; j++) fg_add_scaled(gradient[0], -1, gradient[j]);
  for (int p = 0; p < 3 * count; p++)
    for (int q = 0; q < 3 * count; q++) {
      const double *a = gradient[p / 3], *b = gradient[q / 3];
      long double entry = (long double)a[q % 3] * b[p % 3];
      if (count == 4) entry = (entry + (p % 3 == q % 3) * fg_dot(a, b)) / 2;
      k[(3 * nodes[p / 3] + p % 3) * size + 3 * nodes[q / 3] + q % 3] += entry / measure;
    }
}

/* Against Gaussian elimination in extended precision, for a unit load at the tip along z. */
static double true_error(const double *found) {
  enum { MOST = 130 };
  static long double k[MOST * MOST];
  const int size = 3 * drawn.nodes;
  long double moved[MOST] = {0}, error = 0, largest = 0;
  assert_true(size <= MOST);
  memset(k, 0, sizeof k);
  for (fg_index e = 0; e < drawn.elements; e++)
    add_stiffness(drawn.corners + e * (drawn.family ? 4 : 2), size, k);
  for (int j = 0; j < 3 * drawn.held; j++)
    k[(3 * drawn.supports[j / 3] + j % 3) * (size + 1)] = 1e60;
  moved[size - 1] = 1;
  for (int p = 0; p < size; p++)
    for (int row = 0; row < size; row++) {
      const long double multiple = row == p ? 0 : k[row * size + p] / k[p * size + p];
      for (int j = p; j < size && multiple != 0; j++)
        k[row * size + j] -= multiple * k[p * size + j];
      moved[row] -= multiple * moved[p];
    }
  for (int p = 0; p < size; p++) {
    error = fmaxl(error, fabsl(moved[p] / k[p * size + p] - found[p]));
    largest = fmaxl(largest, fabs(found[p]));
  }
  return (double)(error / largest);
}

static void check_solve(const fg_mesh *mesh, bool is_stable) {
  const fg_solve_options options = {sizeof options,
                                    kind_of_sketch(),
                                    .materials = drawn.family ? "*: E=1 nu=0" : "*: E=1 A=1",
                                    .supports = "s: pinned",
                                    .loads = "tip: fz=1",
                                    .method = "force",
                                    .views = 1};
  fg_result *result = NULL;
  if (!is_stable) {
    assert_fails(fg_solve(mesh, &options, &result, &test_context), FG_BAD_INPUT, "mechanism");
    return;
  }
  const double of_the_reference = 1e-13; /* whose gradients are rounded to double precision */
  assert_ok(fg_solve(mesh, &options, &result, &test_context));
  assert_near(true_error(result_item(result, "Displacement")->values), 0,
              10 * result_number(result, "error_estimate") + of_the_reference);
  fg_result_destroy(result);
}

/* From the singular values of A, whose gap is clear before anything is done to the sketch. */
static void count_densely(const char *supports, int *stresses, int *motions) {
  fg_mesh *mesh = mesh_of_sketch(&drawn);
  fg_result *result = null_basis(mesh, supports, NULL);
  const fg_item *a = result_item(result, "A");
  const fg_sparse matrix = {(fg_index)a->rows, (fg_index)a->columns, (fg_offset *)a->starts,
                            (fg_index *)a->indices, .value = (double *)a->values};
  const int rank = rank_by_svd(&matrix, 0, 0);
  *stresses = matrix.columns - rank;
  *motions = matrix.rows - rank;
  fg_result_destroy(result);
  fg_mesh_destroy(mesh);
}

/* By every method. */
static void assert_counts(const char *supports, int stresses, int motions, double scale,
                          uint64_t seed) {
  static const char *const methods[] = {"auto",     "lu",          "qr",         "turnback",
                                        "matching", "fundamental", "generalised"};
  fg_mesh *mesh = mesh_of_sketch(&drawn);
  fg_result *result = rigidity(mesh, supports, 0);
  if (result_number(result, "mechanisms") + result_number(result, "rigid_body_motions") != motions)
    fail_now("seed %d: %g mechanisms, for %d free motions", (int)seed,
             result_number(result, "mechanisms"), motions);
  for (size_t k = 0; k < (drawn.family ? 5 : FG_COUNT(methods)); k++) {
    fg_result_destroy(result);
    result = null_basis(mesh, supports, methods[k]);
    assert_near(result_number(result, "vectors"), stresses, 0);
    const bool is_near = result_number(result, "near_mechanisms") > 0;
    assert_near(result_number(result, "residual"), 0,
                1e-8 + (is_near ? 30 * result_number(result, "tolerance") / scale : 0));
  }
  if (supports) check_solve(mesh, motions == 0);
  fg_result_destroy(result);
  fg_mesh_destroy(mesh);
}

/* What has been rounded is turned once more, unless that loses too coarse a step for good. */
TEST(no_count_depends_on_place_or_digits) {
  static const struct {
    double scale, shift;
    const char *format;
    bool turns_again;
  } changes[] = {{1e-3, 0, "%.17g", true}, {1, 5e6, "%.17g", true}, {1, 0, "%.3f", true},
                 {1e3, 1e8, "%.0f", true}, {1, 10, "%.6g", false},  {30, 0, "%.9g", true},
                 {1, 5e6, "%.4f", false}};
  for (uint64_t seed = 0; seed < 6 * 2 * FG_COUNT(changes); seed++) {
    int stresses, motions;
    const size_t change = seed % FG_COUNT(changes);
    sketch_by_seed(seed);
    const char *supports = drawn.held > 0 && seed / 42 % 2 ? "s: pinned" : NULL;
    count_densely(supports, &stresses, &motions);
    turn_sketch(&drawn, seed, changes[change].scale, changes[change].shift);
    round_sketch(&drawn, changes[change].format);
    assert_counts(supports, stresses, motions, changes[change].scale, seed);
    if (!changes[change].turns_again) continue;
    turn_sketch(&drawn, seed + 1, 1, 100 * changes[change].scale);
    assert_counts(supports, stresses, motions, changes[change].scale, seed);
  }
}

static fg_status attempt(void *mesh) {
  const fg_null_basis_options options = {sizeof options, .structure = "truss"};
  fg_result *result = NULL;
  const fg_status status = fg_null_basis(mesh, &options, &result, &test_context);
  fg_result_destroy(result);
  return status;
}

TEST(any_allocation_may_fail_near_a_mechanism) {
  sketch_tensegrity();
  turn_sketch(&drawn, 3, 1, 0);
  round_sketch(&drawn, "%.3f");
  fg_mesh *mesh = mesh_of_sketch(&drawn);
  fail_each_allocation(attempt, mesh);
  fg_mesh_destroy(mesh);
}

int main(void) {
  const struct CMUnitTest tests[] = {
      cmocka_unit_test(the_digits_show_the_rounding),
      cmocka_unit_test(no_exact_grid_is_taken_for_rounded),
      cmocka_unit_test(a_shallow_arch_is_half_its_rise_from_a_mechanism),
      cmocka_unit_test(a_slender_truss_is_no_mechanism),
      cmocka_unit_test(no_rounding_makes_a_tower_a_mechanism),
      cmocka_unit_test(rounding_hides_no_critical_bar),
      cmocka_unit_test(a_few_warped_panels_leave_the_basis_of_a_tower_sparse),
      cmocka_unit_test(no_count_depends_on_place_or_digits),
      cmocka_unit_test(any_allocation_may_fail_near_a_mechanism),
  };
  return cmocka_run_group_tests(tests, NULL, NULL);
}
