/* Supports and groups, in the language that loads and materials share. */
#include "fuzz.h"
#include "structure/structure.h"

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
  for (int as_groups = 0; as_groups < 2; as_groups++) {
    fg_structure structure;
    context.message[0] = '\0';
    const fg_status status =
        fg_structure_create(mesh, NULL, as_groups ? text.bytes : NULL,
                            as_groups ? NULL : text.bytes, &structure, &context);
    require(status == FG_OK || context.message[0]);
    fg_structure_free(&structure);
  }
  fg_mesh_destroy(mesh);
  free(text.bytes);
  return 0;
}
