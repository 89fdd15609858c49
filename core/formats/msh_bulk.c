/* The short way through $Elements from version 4 on, which is most of a file. It holds only whole
 * numbers, and the mesh has them all. So they are read a block at a time, their bytes are freed,
 * and a copy prints them from the mesh, on all threads. */
#include "formats/msh.h"

/* Each gives a tag above the limit for anything that is not a plain tag. */
static inline fg_tag next_binary(const char **at) {
  fg_tag tag;
  memcpy(&tag, *at, sizeof tag);
  *at += sizeof tag;
  return tag;
}

static inline fg_tag next_text(const char **at) {
  enum { MOST_DIGITS = 10 };
  const char *letter = *at;
  fg_tag tag = 0;
  while (fg_is_space(*letter)) letter++;
  const char *first = letter;
  for (; *letter >= '0' && *letter <= '9'; letter++) tag = 10 * tag + (fg_tag)(*letter - '0');
  *at = letter;
  return letter > first && letter - first <= MOST_DIGITS && fg_is_space(*letter) ? tag : UINT64_MAX;
}

bool fg_msh_read_block(fg_msh_file *file, const fg_element_type *type, int entity, size_t count) {
  fg_scanner *in = file->in;
  fg_builder *builder = in->builder;
  const size_t each = (size_t)type->nodes, least = in->binary ? FG_MSH_SIZE : 2;
  if (!builder || !fg_scan_ok(in) || builder->fault.cause[0] || in->swapped || count == 0 ||
      count > fg_scan_left(in) / least / (1 + each) || file->element_sections >= FG_IMPLIED ||
      count >= (size_t)(FG_HIGHEST_TAG - builder->element_tags.count))
    return false;
  const fg_mesh_block block = {type->family, 0,      type->order,
                               type->nodes,  entity, file->element_sections};
  fg_tag *tags = NULL, highest = 0;
  fg_index *node = fg_builder_add_many(builder, block, (fg_index)count, &tags);
  const char *at = fg_scan_here(in);
  if (!node) return !fg_scan_check(in, &builder->pool);
  for (size_t k = 0; k < count && highest <= FG_HIGHEST_TAG; k++) {
    tags[k] = in->binary ? next_binary(&at) : next_text(&at);
    highest = FG_MAX(highest, tags[k]);
    for (size_t j = 0; j < each; j++) {
      const fg_tag tag = in->binary ? next_binary(&at) : next_text(&at);
      highest = FG_MAX(highest, tag);
      *node++ = (fg_index)tag;
    }
  }
  if (highest > FG_HIGHEST_TAG) {
    builder->element_tags.count = builder->element_blocks.count -= (fg_offset)count;
    builder->element_nodes.count -= (fg_offset)(count * each);
    return false;
  }
  in->at = fg_scan_offset(in, at);
  return true;
}

void fg_msh_free_elements(const fg_msh_file *file, fg_document *document) {
  const fg_bytes old = document->bytes;
  const size_t begin = file->elements_begin, end = file->elements_end;
  if (file->version < 40 || file->element_sections != 1 || file->is_unusual) return;
  char *rest = fg_take(&document->pool, (fg_offset)(old.size - (end - begin) + 2), 1);
  if (!rest) return;
  memcpy(rest, old.first, begin);
  memcpy(rest + begin, old.first + end, old.size - end + 1);
  fg_give_back(&document->pool, old.first);
  document->bytes = (fg_bytes){rest, old.size - (end - begin)};
  document->has_freed_elements = true;
}

typedef struct listing {
  const fg_msh_file *file;
  const fg_mesh *mesh;
  const fg_renaming *names;
  fg_index *order, *block; /* of the elements, as they are to stand */
} listing;

static void print_elements(const void *data, fg_offset begin, fg_offset end, fg_sink *sink) {
  enum { AHEAD = 16 }; /* elements: their new order is random to the cache */
  const listing *list = data;
  const fg_mesh *mesh = list->mesh;
  const fg_index *node_tag = list->names[FG_NODES].fresh;
  fg_msh_sink out = {sink, list->file->binary, list->file->in->swapped, false};
  for (fg_offset k = begin; k < end; k++) {
    const fg_index element = list->order[k];
    if (k + 2 * (fg_offset)AHEAD < end) {
      __builtin_prefetch(&mesh->element_nodes.start[list->order[k + 2 * (fg_offset)AHEAD]]);
      __builtin_prefetch(fg_element_nodes(mesh, list->order[k + AHEAD]));
    }
    if (k == 0 || list->block[k] != list->block[k - 1]) {
      const fg_mesh_block *block = &mesh->blocks[list->block[k]];
      fg_index length = 1;
      while (k + length < mesh->element_count && list->block[k + length] == list->block[k])
        length++;
      fg_msh_end_line(&out);
      fg_msh_put_heading(&out, list->file->version, block->dimension, block->entity,
                         fg_msh_code(block->family, block->order, block->nodes_each), length);
    }
    fg_msh_end_line(&out);
    fg_msh_put(&out,
               list->names[FG_ELEMENTS].is_identity ? (int64_t)mesh->element_tag[element] : k + 1,
               FG_MSH_SIZE);
    FG_EACH_ROW(node, &mesh->element_nodes, element) fg_msh_put(&out, node_tag[*node], FG_MSH_SIZE);
  }
}

void fg_msh_copy_elements(fg_msh_file *file) {
  fg_scanner *in = file->in;
  fg_pool pool = {0};
  const fg_mesh *mesh = in->document->mesh;
  const fg_renaming *names = &in->copier->names[FG_ELEMENTS];
  const fg_index count = mesh->element_count;
  const listing list = {file, mesh, in->copier->names, fg_take(&pool, count, sizeof(fg_index)),
                        fg_take(&pool, count, sizeof(fg_index))};
  fg_scan_line(in);
  fg_msh_sink out = {fg_copy_replace(in, in->at, in->at), file->binary, in->swapped, false};
  if (fg_scan_check(in, &pool) && out.sink) {
    fg_index blocks = 0;
    for (fg_index k = 0; k < count; k++) {
      const fg_index place = names->is_identity ? k : names->fresh[k] - 1;
      list.order[place] = k;
      list.block[place] = mesh->element_block[k];
    }
    for (fg_index k = 0; k < count; k++) blocks += k == 0 || list.block[k] != list.block[k - 1];
    fg_msh_put_totals(&out, file->version, blocks, count, (fg_tag)names->fresh[list.order[0]],
                      (fg_tag)names->fresh[list.order[count - 1]]);
    fg_put_items(out.sink, count, print_elements, &list, in->outcome->context);
    fg_put_letter(out.sink, '\n');
  }
  fg_pool_free(&pool);
}
