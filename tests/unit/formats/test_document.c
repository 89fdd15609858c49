/* The scanner, the builder and the copier, on a toy format with a line for each thing:
 * "n TAG X Y", "t TAG A B C", "spring TAG A B", "nodes NAME TAG", "elements NAME TAG" and
 * "side NAME ELEMENT". */
#include "formats/builder.h"
#include "formats/copier.h"
#include "formats/groups.h"
#include "support/testing.h"

static const fg_element_type triangle = {"t", 0, FG_TRIANGLE, 1, 3, NULL};

static void scan_definition(fg_scanner *in, fg_span word) {
  const fg_space space = fg_span_is(word, "n") ? FG_NODES : FG_ELEMENTS;
  const int count = fg_span_is(word, "t") ? 3 : 2;
  fg_tag nodes[3] = {0};
  double xyz[3] = {0};
  fg_record_begin(in, fg_scan_offset(in, word.first));
  const fg_tag tag = fg_scan_tag(in, 0, space);
  for (int k = 0; k < count; k++)
    if (space == FG_NODES)
      xyz[k] = fg_scan_real(in, 0);
    else
      nodes[k] = fg_scan_tag(in, 0, FG_NODES);
  fg_record_end(in, in->at, space, tag, (int)space);
  if (space == FG_NODES) {
    fg_build_node(in, tag, xyz);
  } else if (count == 3) {
    fg_build_element(in, &triangle, tag, nodes, 1, 0);
  } else {
    fg_build_other(in, FG_ELEMENTS, tag);
    fg_build_coupling(in, 2, nodes);
  }
}

static void scan_toy(fg_scanner *in) {
  static const signed char first_edge[FG_HEXAHEDRON + 1] = {0};
  for (fg_span word; fg_scan_ok(in) && (word = fg_scan_word(in)).length > 0; fg_scan_line(in)) {
    if (*word.first == '#') continue;
    if (word.length == 1 || fg_span_is(word, "spring")) {
      scan_definition(in, word);
      continue;
    }
    const fg_space space = fg_span_is(word, "nodes") ? FG_NODES : FG_ELEMENTS;
    const fg_index group = fg_build_group(in, FG_NONE, 0, fg_scan_word(in));
    const fg_tag tag = fg_scan_tag(in, 0, space);
    if (fg_span_is(word, "side"))
      fg_build_facet_member(in, group, tag, first_edge);
    else
      fg_build_member(in, group, space, tag);
  }
}

static const fg_file_format toy = {.name = "toy", .scan = scan_toy};

static const char square[] =
    "spring 1 10 40\r\nn 10 0 0\r\n# stays 10\r\nn 20 1.0 0\r\nn 30 0 1\r\nn 40 1 1\r\n"
    "t 7 10 20 30\r\nt 9 20 40 30\r\nelements all 7\r\nelements ALL 9\r\nelements one 9\r\n"
    "nodes tip 40\r\nnodes tip 2\r\nside base 7";

static fg_status read_toy(const char *text, fg_document *document) {
  *document = (fg_document){.format = &toy};
  const fg_status status =
      fg_bytes_take(text, strlen(text), &document->pool, &document->bytes, &test_context);
  return status == FG_OK ? fg_document_read(document, &test_context) : status;
}

static void check_column(const fg_sparse *members, fg_index column, fg_index count,
                         const fg_index *expected) {
  assert_int_equal(fg_sparse_length(members, column), count);
  assert_memory_equal(members->index + members->start[column], expected,
                      (size_t)count * sizeof *expected);
}

TEST(sets_become_groups_and_springs_couplings) {
  fg_document document;
  fg_sparse nodes, elements, graph;
  assert_ok(read_toy(square, &document));
  const fg_mesh *mesh = document.mesh;
  assert_int_equal(mesh->element_count, 4);
  assert_int_equal(mesh->implied_count, 2);
  assert_int_equal(mesh->group_count, 4);
  assert_ok(fg_group_members(mesh, FG_ELEMENTS, &elements, &test_context));
  assert_ok(fg_group_members(mesh, FG_NODES, &nodes, &test_context));
  check_column(&elements, 0, 2, (fg_index[]){0, 1});
  check_column(&elements, 1, 1, (fg_index[]){1});
  check_column(&nodes, 2, 1, (fg_index[]){3});
  check_column(&nodes, 3, 2, (fg_index[]){0, 1});
  assert_ok(fg_mesh_clique_graph(mesh, &graph, &test_context));
  assert_int_equal(fg_sparse_count(&graph), 12);
  fg_sparse_free(&graph);
  fg_sparse_free(&nodes);
  fg_sparse_free(&elements);
  fg_document_free(&document);
}

static fg_status copy_square(void *expected) {
  fg_status status = FG_OK;
  fg_document document;
  fg_sink out = {0};
  FG_TRY(read_toy(square, &document));
  FG_TRY(fg_document_copy(&document, (fg_index[]){3, 2, 1, 0}, (fg_index[]){1, 0, 2, 3}, NULL, &out,
                          &test_context));
  fg_put_letter(&out, '\0');
  FG_TRY(fg_sink_finish(&out, &test_context));
  assert_string_equal(out.bytes, expected);
done:
  fg_sink_free(&out);
  fg_document_free(&document);
  return status;
}

TEST(a_copy_changes_only_tags_and_places) {
  char expected[] =
      "t 1 3 1 2\r\nn 1 1 1\r\n# stays 10\r\nn 2 0 1\r\nn 3 1.0 0\r\nn 4 0 0\r\n"
      "t 2 4 3 2\r\nspring 3 4 1\r\nelements all 2\r\nelements ALL 1\r\nelements one 1\r\n"
      "nodes tip 1\r\nnodes tip 20\r\nside base 2";
  assert_ok(copy_square(expected));
  fail_each_allocation(copy_square, expected);
}

TEST(a_fault_is_named_with_its_line) {
  static const char *const cases[][2] = {
      {"n 1 0 0\nt 1 1 1 5\nn 2 0 0", "line 2: element 1 uses node 5"},
      {"n 1 0 0\nt 1 1 1 1\nn 1 0 0\n", "line 3: two nodes have the tag 1"},
      {"n 1 0,5 0", "line 1: \"0,5\" has a comma"},
      {"n 1 0 0\nt 1 1", "truncated"}};
  for (size_t k = 0; k < FG_COUNT(cases); k++) {
    fg_document document;
    assert_fails(read_toy(cases[k][0], &document), FG_BAD_INPUT, cases[k][1]);
    fg_document_free(&document);
  }
}

TEST(names_are_legal_and_distinct) {
  fg_namer namer = {.longest = 16, .starts_with_letter = true};
  assert_string_equal(fg_legal_name(&namer, "left, top"), "left__top");
  assert_string_equal(fg_legal_name(&namer, "Left  top"), "Left__top_2");
  assert_string_equal(fg_legal_name(&namer, "007"), "G007");
  assert_string_equal(fg_legal_name(&namer, "a_very_long_name_indeed"), "a_very_long_name");
  assert_string_equal(fg_legal_name(&namer, "a_very_long_name_too"), "a_very_long_na_2");
  fg_pool_free(&namer.pool);
}

int main(void) {
  const struct CMUnitTest tests[] = {cmocka_unit_test(sets_become_groups_and_springs_couplings),
                                     cmocka_unit_test(a_copy_changes_only_tags_and_places),
                                     cmocka_unit_test(a_fault_is_named_with_its_line),
                                     cmocka_unit_test(names_are_legal_and_distinct)};
  return cmocka_run_group_tests(tests, NULL, NULL);
}
