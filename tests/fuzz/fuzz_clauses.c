/* The texts of a model: as its supports, as its groups, and as a whole model file. */
#include "fuzz.h"
#include "structure/texts.h"

static fg_mesh *make_frame(fg_context *context) {
  const fg_tag tags[] = {1, 2, 3}, ends[] = {1, 2, 2, 3};
  const double xyz[] = {0, 0, 0, 1, 0, 0, 1, 1, 1};
  const int entity = 1;
  fg_mesh *mesh = NULL;
  require(!fg_mesh_create(3, tags, xyz, &mesh, context) &&
          !fg_mesh_add_elements(mesh, entity, FG_LINE, 1, 2, 2, tags, ends, context) &&
          !fg_mesh_add_elements(mesh, entity, FG_POINT, 1, 1, 1, tags + 2, tags, context) &&
          !fg_mesh_add_group(mesh, 1, 1, "a;b: c", 1, &entity, context) &&
          !fg_mesh_add_group(mesh, 0, 1, "wall", 1, &entity, context) &&
          !fg_mesh_finish(mesh, context));
  return mesh;
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size) {
  fg_context context = {0};
  const contents text = contents_of(data, size);
  fg_mesh *mesh = make_frame(&context);
  const char *const words[FG_SECTIONS] = {[FG_MATERIALS] = "E|A|I",
                                          FG_SUPPORT_WORDS,
                                          FG_SPRING_WORDS,
                                          "rx|pinned",
                                          "m",
                                          FG_LOAD_WORDS,
                                          "dead",
                                          "remove"};
  const fg_texts texts[] = {{.file = text.bytes},
                            {.groups = text.bytes, .supports = text.bytes, .loads = text.bytes}};
  for (int k = 0; k < 4; k++) { /* the loads, which have the most syntax, and one other section */
    const fg_section section = k < 2 ? FG_LOADS : (fg_section)(size % FG_SECTIONS);
    const bool names_groups = section != FG_KIND && section != FG_COMBINATIONS;
    fg_clauses clauses = {0};
    context.message[0] = '\0';
    const fg_status status = fg_read_section(names_groups ? mesh : NULL, &texts[k % 2], section,
                                             words[section], &clauses, &context);
    require(status == FG_OK || context.message[0]);
    require(status == FG_OK || k % 2 || strstr(context.message, "model file"));
    FG_EACH_CLAUSE(clause, &clauses) require(clause->term_count > 0 || !words[section]);
    fg_pool_free(&clauses.pool);
  }
  fg_mesh_destroy(mesh);
  free(text.bytes);
  return 0;
}
