#include "statics/continuum/needless_loops.h"
#include "support/blocks.h"

typedef struct trial {
  fg_cells cells;
  fg_expansion expansion;
  bool needless;
} trial;

static fg_status check(void *data) {
  trial *made = data;
  return fg_check_loops(&made->cells, &made->expansion, &made->needless, &test_context);
}

/* Cavities leave every cycle of facets a sum of rings. A handle, a second clamp and a pinch each
 * need their loops. */
TEST(only_a_body_without_handles_or_pinches_can_spare_its_loops) {
  const struct {
    const char *cells, *supports;
    bool needless;
  } cases[] = {{"H", NULL, true},
               {"TTT/TTT/TTT|TTT/T.T/TTT|TTT/TTT/TTT", "left: fixed", true},
               {"HHHHH/HHHHH/HHHHH|HHHHH/H.H.H/HHHHH|HHHHH/HHHHH/HHHHH", NULL, true},
               {"TTT/T.T/TTT", NULL, false},
               {"WWW", "left: fixed; right: fixed", false},
               {"HH./H.H/HHH", NULL, false}};
  for (size_t k = 0; k < FG_COUNT(cases); k++) {
    fg_mesh *mesh = block_mesh((block_plan){.cells = cases[k].cells});
    fg_structure structure;
    fg_statics statics;
    trial made;
    assert_ok(fg_structure_create(mesh, NULL, NULL, cases[k].supports, &structure, &test_context));
    assert_ok(fg_statics_choose_forces(&structure, &statics, &test_context));
    assert_ok(fg_cells_create(&statics, &made.cells, &test_context));
    assert_ok(fg_expand(&made.cells, &made.expansion, &test_context));
    fail_each_allocation(check, &made);
    assert_int_equal(made.needless, cases[k].needless);
    fg_pool_free(&made.expansion.pool);
    fg_pool_free(&made.cells.pool);
    fg_statics_free(&statics);
    fg_structure_free(&structure);
    fg_mesh_destroy(mesh);
  }
}

int main(void) {
  const struct CMUnitTest tests[] = {
      cmocka_unit_test(only_a_body_without_handles_or_pinches_can_spare_its_loops)};
  return cmocka_run_group_tests(tests, NULL, NULL);
}
