/* Decks are copied with their nodes and elements in reverse order, and compared byte for byte. */
#include "formats/document.h"
#include "formats/groups.h"
#include "support/testing.h"

#include <unistd.h>

/* Nodes 10, 20, 30 and 40 become 4, 3, 2 and 1, and elements 7 and 9 become 2 and 1. */
#define SQUARE                                      \
  "*NODE\n10, 0, 0\n20, 1, 0\n30, 0, 1\n40, 1, 1\n" \
  "*ELEMENT, TYPE=CPS3, ELSET=all\n7, 10, 20, 30\n9, 20, 40, 30\n"
#define REVERSED                                \
  "*NODE\n1, 1, 1\n2, 0, 1\n3, 1, 0\n4, 0, 0\n" \
  "*ELEMENT, TYPE=CPS3, ELSET=all\n1, 3, 1, 2\n2, 4, 3, 2\n"

static fg_status read_deck(const char *text, fg_document *document) {
  *document = (fg_document){.format = &fg_inp_format, .path = "deck.inp"};
  const fg_status status =
      fg_bytes_take(text, strlen(text), &document->pool, &document->bytes, &test_context);
  return status == FG_OK ? fg_document_read(document, &test_context) : status;
}

/* `texts` are a deck, and its copy or NULL. */
static fg_status reverse(void *texts) {
  const char *const *text = texts;
  fg_status status = FG_OK;
  fg_document document;
  fg_sink out = {0};
  fg_index order[FG_SPACES][32];
  FG_TRY(read_deck(text[0], &document));
  for (fg_space space = FG_NODES; space < FG_SPACES; space++)
    for (fg_index count = fg_mesh_count(document.mesh, space), k = 0; k < count; k++)
      order[space][k] = count - 1 - k;
  FG_TRY(fg_document_copy(&document, order[0], order[1], NULL, &out, &test_context));
  fg_put_letter(&out, '\0');
  FG_TRY(fg_sink_finish(&out, &test_context));
  if (text[1]) assert_string_equal(out.bytes, text[1]);
done:
  fg_sink_free(&out);
  fg_document_free(&document);
  return status;
}

TEST(only_the_fields_that_name_nodes_and_elements_change) {
  static const char *const cases[][2] = {
      {"*boundary\n\t10 ,1,2, 10\n** 10\n    20, 1\n",
       "*boundary\n\t4 ,1,2, 10\n** 10\n     3, 1\n"},
      {"*Nset,nset=a\r\n40,10,\r\n*NSET,NSET=b,\r\n GENERATE\r\n10,45,10\r\n10,30,20\r\n",
       "*Nset,nset=a\r\n1,4,\r\n*NSET,NSET=b,\r\n GENERATE\r\n1, 4, 1\r\n2, 2, 1\r\n4, 4, 1\r\n"},
      {"*EQUATION\n3\n10,1,10,20,1,20\n30,1,30\n1\n40,2,1",
       "*EQUATION\n3\n4,1,10,3,1,20\n2,1,30\n1\n1,2,1"},
      {"*MPC\nPLANE,10,20,\n0,30\n", "*MPC\nPLANE,4,3,\n0,2\n"},
      {"*RIGID BODY, ELSET=all, REF NODE = 10, rotnode=20\n",
       "*RIGID BODY, ELSET=all, REF NODE = 4, rotnode=3\n"},
      {"*PRE-TENSION SECTION,ELEMENT=7,NODE=40\n10,0,0\n",
       "*PRE-TENSION SECTION,ELEMENT=2,NODE=1\n10,0,0\n"},
      {"*DLOAD\n7,P1,10\n9,P1NP,10\n*FILM,\n7,F1FC,20,30\n*RADIATE,ENVNODE\n7,R1,30,1\n",
       "*DLOAD\n2,P1,10\n1,P1NP,4\n*FILM,\n2,F1FC,3,30\n*RADIATE,ENVNODE\n2,R1,2,1\n"},
      {"*INITIAL CONDITIONS,TYPE=STRESS\n7,1\n*INITIAL CONDITIONS,TYPE=VELOCITY\n10,1\n",
       "*INITIAL CONDITIONS,TYPE=STRESS\n2,1\n*INITIAL CONDITIONS,TYPE=VELOCITY\n4,1\n"},
      {"*NORMAL\n7,10,10\n*ORIENTATION,DEFINITION=NODES\n10,20\n10,20\n",
       "*NORMAL\n2,4,10\n*ORIENTATION,DEFINITION=NODES\n4,3\n10,20\n"},
      {"*FLUID SECTION,TYPE=BRANCH JOINT GE\n7.,9\n7,9\n",
       "*FLUID SECTION,TYPE=BRANCH JOINT GE\n2,1\n2,9\n"},
      {"*ELASTIC\n10,20\n*ELEMENT,TYPE=SPRINGA\n1,10,40\n*ELSET,ELSET=s\n1\n",
       "*ELASTIC\n10,20\n*ELEMENT,TYPE=SPRINGA\n3,4,1\n*ELSET,ELSET=s\n3\n"},
      {"*ELEMENT,TYPE=U7\n1,10,\n40\n*USER ELEMENT,TYPE=U7,NODES=2\n",
       "*ELEMENT,TYPE=U7\n3,4,\n1\n*USER ELEMENT,TYPE=U7,NODES=2\n"}};
  for (size_t k = 0; k < FG_COUNT(cases); k++) {
    char before[512], after[512];
    fg_format(before, sizeof before, SQUARE "%s", cases[k][0]);
    fg_format(after, sizeof after, REVERSED "%s", cases[k][1]);
    assert_ok(reverse((const char *[]){before, after}));
  }
}

TEST(nodes_whose_order_a_constraint_uses_keep_their_places) {
  assert_ok(reverse((const char *[]){
      "*NODE,NSET=a\n1,0\n2,1\n3,2\n*ELEMENT,TYPE=T3D3\n1,1,2,3\n*MPC\nSTRAIGHT,a\n",
      "*NODE,NSET=a\n3,0\n2,1\n1,2\n*ELEMENT,TYPE=T3D3\n1,3,2,1\n*MPC\nSTRAIGHT,a\n"}));
}

TEST(the_elements_of_a_network_keep_their_order) {
  fg_document document;
  assert_ok(read_deck("*NODE\n1\n2\n3\n4\n*ELEMENT,TYPE=D\n8,2,3,4\n5,0,1,2\n", &document));
  assert_true(fg_element_block(document.mesh, 0)->section <
              fg_element_block(document.mesh, 1)->section);
  assert_int_equal(fg_element_size(document.mesh, 0), 2);
  fg_document_free(&document);
}

TEST(what_cannot_be_renumbered_is_refused_with_its_line) {
  static const char *const cases[][2] = {
      {"*FASTENER\n", "line 9: the keyword *FASTENER is not known"},
      {"*ELEMENT,TYPE=XYZ\n", "line 9, in *ELEMENT: the element type \"XYZ\""},
      {"*ELEMENT,TYPE=S3\n1,10,20,25\n", "line 10, in *ELEMENT: element 1 uses node 25"},
      {"*ELEMENT,TYPE=S3\n1,10,20\n*STEP\n", "has 2 of its 3 nodes"},
      {"*NODE\n5,1,nan\n", "line 10, in *NODE: \"nan\" is not a finite number"},
      {"*NGEN\n10,40\n", "by a rule"},
      {"*RESTART,READ\n", "another file"},
      {"*CLOAD\n25,1,1\n", "node 25 is not defined"},
      {"*CLOAD\n<tip>,1,1\n", "parameter"},
      {"*CLOAD\nnowhere.10,1,1\n", "instance"},
      {"*EQUATION\n2\n10,1,1\n", "fewer terms"},
      {"*TEMPERATURE\n10,1,2,3,4,5,6,7\n20\n", "this line is full"},
      {"*NSET,NSET=a\n10,20\n*NSET,NSET=b\n30,40\n*EQUATION\n2\na,1,1,b,1,-1\n", "UNSORTED"},
      {"*NSET,NSET=a,GENERATE\n40,10\n", "a range needs"},
      {"*INCLUDE,INPUT=no-such-file\n", "cannot include"}};
  for (size_t k = 0; k < FG_COUNT(cases); k++) {
    char text[512];
    fg_format(text, sizeof text, SQUARE "%s", cases[k][0]);
    assert_fails(reverse((const char *[]){text, NULL}), FG_BAD_INPUT, cases[k][1]);
  }
}

static void check_group(const fg_mesh *mesh, fg_index group, const char *name, int dimension,
                        fg_index count, const fg_index *expected) {
  fg_sparse nodes;
  assert_ok(fg_group_members(mesh, FG_NODES, &nodes, &test_context));
  assert_string_equal(mesh->groups[group].name, name);
  assert_int_equal(mesh->groups[group].dimension, dimension);
  assert_int_equal(fg_sparse_length(&nodes, group), count);
  assert_memory_equal(nodes.index + nodes.start[group], expected, (size_t)count * sizeof *expected);
  fg_sparse_free(&nodes);
}

static const char with_sets[] =
    SQUARE "*SURFACE,NAME=side\n9,S1\n*NSET,NSET=side\n20,40\n*NSET,NSET=ALL,UNSORTED\n10,20\n"
           "*NSET,NSET=far,UNSORTED,GENERATE\n30,40\n*EQUATION\n2\nall,1,1,far,1,-1\n"
           "*ELEMENT,TYPE=SPRING2\n1,10,40\n";

TEST(sets_are_groups_and_constraints_couplings) {
  fg_document document;
  assert_ok(read_deck(with_sets, &document));
  const fg_mesh *mesh = document.mesh;
  assert_int_equal(mesh->group_count, 4);
  check_group(mesh, 0, "all", 2, 4, (fg_index[]){0, 1, 2, 3});
  check_group(mesh, 1, "side", 1, 2, (fg_index[]){1, 3});
  check_group(mesh, 2, "ALL_nodes", 0, 2, (fg_index[]){0, 1});
  assert_int_equal(mesh->couplings.columns, 3);
  assert_memory_equal(mesh->couplings.index, ((fg_index[]){0, 3, 0, 2, 1, 3}),
                      6 * sizeof(fg_index));
  fg_document_free(&document);
  fail_each_allocation(reverse, (const char *[]){with_sets, NULL});
}

#define PARTS(a, b, c, d, first, second, range)                                           \
  "*Part,name=p\n*System\n1,0,0, 1,1,0\n*Node\n" a "*Element,type=B31\n" b "*End Part\n"  \
  "*Part,name=q\n*Node,system=C\n" c "*Element,type=B31\n" d "*End Part\n*Assembly\n"     \
  "*Instance,name=P-1,part=p\n*End Instance\n"                                            \
  "*Instance,name=Q-1,part=q\n0,0,5\n0,0,0, 0,0,1, 90\n*End Instance\n"                   \
  "*Nset,nset=ends,instance=Q-1,generate\n" range "\n*MPC\nTIE,P-1." first ",q-1." second \
  "\n*End Assembly\n"

TEST(parts_have_numbers_and_places_of_their_own) {
  const char *texts[] = {
      PARTS("1,0\n2,3\n", "1,1,2\n", "1,0\n2,2,90\n", "1,1,2\n", "2", "1", "1,9"),
      PARTS("3,3\n4,0\n", "2,4,3\n", "1,2,90\n2,0\n", "1,2,1\n", "3", "2", "1, 2, 1")};
  const double places[][3] = {{1, 0, 0}, {1, 3, 0}, {0, 0, 5}, {-2, 0, 5}};
  fg_document document;
  assert_ok(read_deck(texts[0], &document));
  for (int k = 0; k < 12; k++)
    assert_near(document.mesh->xyz[k / 3][k % 3], places[k / 3][k % 3], 1e-15);
  check_group(document.mesh, 0, "ends", 0, 2, (fg_index[]){2, 3});
  fg_document_free(&document);
  fail_each_allocation(reverse, texts);
}

static void save(char *pattern, const char *text) {
  const int file = mkstemp(pattern);
  assert_int_equal(write(file, text, strlen(text)), strlen(text));
  close(file);
}

TEST(an_include_is_taken_in_only_if_it_holds_numbers) {
  char loads[] = "/tmp/femgraph-XXXXXX", steel[] = "/tmp/femgraph-XXXXXX", before[512], after[512];
  save(loads, "10,1,5");
  save(steel, "*ELASTIC\n10,0\n");
  fg_format(before, sizeof before,
            SQUARE "*CLOAD\n*INCLUDE,INPUT=%s\n*CFLUX,INPUT=%s,OP=NEW\n*INCLUDE,INPUT=\"%s\"\n",
            loads, loads, steel);
  fg_format(after, sizeof after,
            REVERSED "*CLOAD\n4,1,5\n*CFLUX,OP=NEW\n4,1,5\n*INCLUDE,INPUT=\"%s\"\n", steel);
  const fg_status status = reverse((const char *[]){before, after});
  unlink(loads);
  unlink(steel);
  assert_ok(status);
}

/* ---- Writing ---- */

typedef struct writing {
  const fg_file_format *format;
  fg_output output;
  const char *expected;
} writing;

static fg_status write_deck(void *data) {
  const writing *job = data;
  fg_warnings warnings = {0};
  fg_sink out = {0};
  fg_output output = job->output;
  output.warnings = &warnings;
  fg_status status = job->format->write(&output, &out, &test_context);
  fg_put_letter(&out, '\0');
  if (status == FG_OK) status = fg_sink_finish(&out, &test_context);
  if (status == FG_OK) status = fg_pool_check(&warnings.pool, &test_context);
  if (status == FG_OK && !strstr(out.bytes, job->expected)) fail_now("%s", out.bytes);
  fg_sink_free(&out);
  fg_pool_free(&warnings.pool);
  return status;
}

TEST(a_solver_gets_sets_in_place_of_boundary_elements) {
  fg_document document;
  assert_ok(read_deck("*NODE\n1,-1.2345678901234567e-100\n2,0,1\n3,1,-0.012345678901234567\n4,5\n"
                      "*ELEMENT,TYPE=S3\n1,1,2,3\n*ELEMENT,TYPE=B31,ELSET=side\n2,1,2\n"
                      "*ELEMENT,TYPE=B31,ELSET=arm\n3,3,4\n",
                      &document));
  const fg_index part[] = {0, 0, 0};
  const fg_output calculix = {document.mesh, .part = part, .parts = 1, .target = FG_CALCULIX},
                  shells = {document.mesh, .target = FG_ABAQUS, .element_types = "s3r"},
                  lsdyna = {document.mesh, .target = FG_LSDYNA};
  writing jobs[] = {
      {&fg_inp_format, calculix,
       "1, -12345678901235e-113, 0, 0\n2, 0, 1, 0\n3, 1, -.012345678901234567, 0\n4, 5, 0, 0\n"
       "*ELEMENT, type=CPS3\n1, 1, 3, 2\n*ELEMENT, type=B31\n3, 3, 4\n*ELSET,ELSET=Eall\n1, 3\n"
       "*NSET,NSET=side\n1, 2\n*SURFACE,NAME=side,TYPE=ELEMENT\n1, S3\n*ELSET,ELSET=arm\n3\n"
       "*NSET,NSET=arm\n3, 4\n*ELSET,ELSET=part_1\n1\n"},
      {&fg_inp_format, shells, "type=S3R\n1, 1, 2, 3\n"},
      {&fg_inp_format, shells, "\n1, E1\n"},
      {&fg_inp_format, {document.mesh, .target = FG_NO_TARGET}, "type=T3D2, ELSET=Line"},
      {&fg_key_format, lsdyna,
       "*SET_SEGMENT_TITLE\nside\n1\n1, 2, 2, 2\n*SET_BEAM_TITLE\narm\n2\n3\n"}};
  for (size_t k = 0; k < FG_COUNT(jobs); k++) fail_each_allocation(write_deck, &jobs[k]);
  jobs[0].output.element_types = "S3R";
  assert_fails(write_deck(jobs), FG_BAD_OPTION, "no element type of the solver");
  jobs[0].output.element_types = "C3D8";
  assert_fails(write_deck(jobs), FG_BAD_OPTION, "suits no element");
  fg_document_free(&document);
}

int main(void) {
  const struct CMUnitTest tests[] = {
      cmocka_unit_test(only_the_fields_that_name_nodes_and_elements_change),
      cmocka_unit_test(nodes_whose_order_a_constraint_uses_keep_their_places),
      cmocka_unit_test(the_elements_of_a_network_keep_their_order),
      cmocka_unit_test(what_cannot_be_renumbered_is_refused_with_its_line),
      cmocka_unit_test(sets_are_groups_and_constraints_couplings),
      cmocka_unit_test(parts_have_numbers_and_places_of_their_own),
      cmocka_unit_test(an_include_is_taken_in_only_if_it_holds_numbers),
      cmocka_unit_test(a_solver_gets_sets_in_place_of_boundary_elements)};
  return cmocka_run_group_tests(tests, NULL, NULL);
}
