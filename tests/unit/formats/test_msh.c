/* MSH and Matrix Market through the public functions on files. */
#include "formats/document.h"
#include "formats/groups.h"
#include "support/testing.h"

#include <unistd.h>

static char folder[] = "/tmp/femgraph-test-XXXXXX", path[64];

/* Two squares. The first is in two groups, which share its entity with the second's. */
static const char squares[] =
    "$MeshFormat\n2.2 0 8\n$EndMeshFormat\n$PhysicalNames\n2\n2 1 \"steel\"\n2 3 \"all\"\n"
    "$EndPhysicalNames\n$Nodes\n7\n1 0 0 0\n9 1 0 0\n3 2 0 0\n4 0 1 0\n5 1 1 0\n6 2 1 0\n"
    "8 0.1 7 0\n$EndNodes\n$Elements\n5\n1 3 2 1 1 1 9 5 4\n2 3 2 3 1 1 9 5 4\n"
    "3 3 2 2 1 9 3 6 5\n4 3 2 3 1 9 3 6 5\n5 1 2 1 1 1 4\n$EndElements\n"
    "$Periodic\n1\n1 2 1\n2\n3 1\n6 4\n$EndPeriodic\n"
    "$NodeData\n1\n\"heat\"\n1\n0\n3\n0\n1\n1\n6 2.5\n$EndNodeData\n";

static void save(const char *text) {
  FILE *out = fopen(path, "w");
  assert_true(out && fputs(text, out) >= 0 && fclose(out) == 0);
}

static fg_status read_file(fg_file **file) {
  fg_result *said = NULL;
  const fg_status status = fg_file_read(path, file, &said, &test_context);
  fg_result_destroy(said);
  return status;
}

static fg_status write_file(const fg_mesh *mesh, const fg_result *changes,
                            fg_write_options options) {
  fg_result *said = NULL;
  options.size = sizeof options;
  const fg_status status = fg_mesh_write(mesh, changes, path, &options, &said, &test_context);
  fg_result_destroy(said);
  return status;
}

static fg_index group_size(const fg_mesh *mesh, int dimension, int number) {
  fg_sparse members = {0};
  fg_index size = 0;
  assert_ok(fg_group_members(mesh, FG_ELEMENTS, &members, &test_context));
  for (fg_index k = 0; k < mesh->group_count; k++)
    if (mesh->groups[k].dimension == dimension && mesh->groups[k].number == number)
      size = fg_sparse_length(&members, k);
  fg_sparse_free(&members);
  return size;
}

static void assert_squares(const fg_mesh *mesh, bool is_whole) {
  assert_true(mesh->node_count == 7 && mesh->top_count == 2);
  assert_true(group_size(mesh, 2, 1) == 1 && group_size(mesh, 2, 2) == 1);
  assert_true(group_size(mesh, 2, 3) == 2 && group_size(mesh, 1, 1) == 1);
  if (!is_whole) return;
  assert_true(mesh->periodic_count == 2 && mesh->field_count == 1);
  for (int k = 0; k < 2; k++)
    assert_near(mesh->xyz[mesh->periodic[k][0]][0] - mesh->xyz[mesh->periodic[k][1]][0], 2, 0);
  const double *hot = mesh->xyz[*mesh->fields->index];
  assert_true(hot[0] == 2 && hot[1] == 1 && *mesh->fields->values == 2.5);
}

TEST(every_version_holds_the_same_mesh_and_its_copy_too) {
  static const char *const formats[] = {"msh1", "msh22", "msh40", "msh41"};
  for (size_t k = 0; k < 2 * FG_COUNT(formats); k++) {
    save(squares);
    for (int round = 0; round < 3; round++) {
      fg_file *file = NULL;
      fg_result *order = NULL;
      assert_ok(read_file(&file));
      assert_squares(file->mesh, round == 0 || k >= 2);
      assert_ok(fg_renumber(file->mesh, NULL, &order, &test_context));
      assert_ok(write_file(file->mesh, order,
                           round == 0
                               ? (fg_write_options){.format = formats[k / 2], .binary = (int)k % 2}
                               : (fg_write_options){.source = file}));
      fg_result_destroy(order);
      fg_file_destroy(file);
    }
  }
}

/* Halves of a grid of 4 by 2 by 2 bricks meet in 4 faces, and each has 4 ghosts. */
TEST(parts_meet_in_interfaces_that_go_when_the_parts_do) {
  fg_mesh *mesh = finished(open_grid(FG_HEXAHEDRON, 4, 2, 2));
  fg_file *file = NULL, *again = NULL;
  fg_result halves = {0};
  fg_index part[16];
  for (fg_index k = 0; k < 16; k++) part[k] = mesh->xyz[*fg_element_nodes(mesh, k)][0] >= 2;
  fg_result_indices(&halves, "element_part", part, 16);
  assert_ok(write_file(mesh, &halves, (fg_write_options){.ghosts = 1}));
  assert_ok(read_file(&file));
  assert_int_equal(file->mesh->element_count, 16 + 4);
  assert_non_null(strstr(file->bytes.first, "$GhostElements\n8\n"));
  assert_ok(write_file(file->mesh, NULL, (fg_write_options){.format = "msh22"}));
  assert_ok(read_file(&again));
  assert_int_equal(again->mesh->element_count, 16);
  assert_memory_equal(again->mesh->part, part, sizeof part);
  assert_fails(write_file(file->mesh, &halves, (fg_write_options){0}), FG_BAD_INPUT,
               "not of this mesh");
  fg_pool_free(&halves.pool);
  fg_file_destroy(file);
  fg_file_destroy(again);
  fg_mesh_destroy(mesh);
}

TEST(a_matrix_may_have_fortrans_exponents) {
  fg_file *file = NULL;
  fg_result reverse = {0};
  save("%%MatrixMarket matrix coordinate real skew-symmetric\n3 3 2\n2 1 1.0D+00\n% kept\n3 1 "
       "-2.5d-1");
  assert_ok(read_file(&file));
  fg_result_indices(&reverse, "node_order", (fg_index[]){2, 1, 0}, 3);
  assert_ok(write_file(file->mesh, &reverse, (fg_write_options){.format = "mtx", .source = file}));
  fg_file_destroy(file);
  assert_ok(read_file(&file));
  assert_non_null(strstr(file->bytes.first, "3 3 2\n% kept\n3 1 2.5d-1\n3 2 -1.0D+00\n"));
  fg_file_destroy(file);
  fg_pool_free(&reverse.pool);
}

static fg_status read_part_and_copy(void *unused) {
  fg_status status = FG_OK;
  fg_file *file = NULL, *parted = NULL;
  (void)unused;
  fg_item item = {
      .key = "element_part", .kind = FG_INDICES, .rows = 3, .indices = (fg_index[]){0, 1, 0}};
  save(squares);
  FG_TRY(read_file(&file));
  FG_TRY(write_file(file->mesh, &(fg_result){.items = &item, .count = 1},
                    (fg_write_options){.ghosts = 1}));
  FG_TRY(read_file(&parted));
  FG_TRY(write_file(parted->mesh, NULL, (fg_write_options){.source = parted}));
  status = write_file(parted->mesh, NULL, (fg_write_options){.format = "msh22"});
done:
  fg_file_destroy(file);
  fg_file_destroy(parted);
  return status;
}

TEST(each_allocation_may_fail) { fail_each_allocation(read_part_and_copy, NULL); }

int main(void) {
  const struct CMUnitTest tests[] = {
      cmocka_unit_test(every_version_holds_the_same_mesh_and_its_copy_too),
      cmocka_unit_test(parts_meet_in_interfaces_that_go_when_the_parts_do),
      cmocka_unit_test(a_matrix_may_have_fortrans_exponents),
      cmocka_unit_test(each_allocation_may_fail)};
  if (!mkdtemp(folder)) return 1;
  fg_format(path, sizeof path, "%s/a.msh", folder);
  const int failed = cmocka_run_group_tests(tests, NULL, NULL);
  unlink(path);
  return failed + (rmdir(folder) != 0);
}
