#include "formats/groups.h"

#include "base/arrays.h"

static uint64_t entity_key(int dimension, int entity) {
  return (uint64_t)dimension << 32 | (uint32_t)entity;
}

fg_status fg_group_blocks(const fg_mesh *mesh, fg_sparse *blocks, fg_context *context) {
  fg_status status = FG_OK;
  fg_pool pool = {0};
  fg_map first_on = {.pool = &pool}; /* an entity's first block, from which `next` leads on */
  fg_index *next = fg_take_filled(&pool, mesh->block_count, FG_NONE);
  fg_index *seen_by = fg_take_filled(&pool, mesh->block_count, FG_NONE);
  fg_index *found = fg_take(&pool, mesh->block_count, sizeof *found);
  FG_TRY(fg_sparse_create(mesh->block_count, 0, 0, false, blocks, context));
  for (fg_index k = 0; k < mesh->block_count && !pool.failed; k++) {
    const fg_index first =
        fg_map_enter(&first_on, entity_key(mesh->blocks[k].dimension, mesh->blocks[k].entity), k);
    if (first == k || first == FG_NONE) continue;
    next[k] = next[first];
    next[first] = k;
  }
  FG_TRY(fg_pool_check(&pool, context));
  for (fg_index g = 0; g < mesh->group_count; g++) {
    const fg_group *group = &mesh->groups[g];
    fg_index count = 0;
    for (fg_index k = 0; k < group->entity_count; k++)
      for (fg_index block =
               fg_map_find(&first_on, entity_key(group->dimension, group->entities[k]));
           block != FG_NONE && seen_by[block] != g; block = next[block]) {
        seen_by[block] = g;
        found[count++] = block;
      }
    fg_sort_indices(found, count);
    FG_TRY(fg_sparse_append(blocks, count, found, NULL, context));
  }
done:
  fg_pool_free(&pool);
  return status;
}

fg_status fg_group_members(const fg_mesh *mesh, fg_space space, fg_sparse *members,
                           fg_context *context) {
  fg_status status = FG_OK;
  fg_sparse blocks = {0}, in_block = {0}, elements = {0}, nodes = {0}, groups = {0};
  fg_index *every = fg_take_identity(&blocks.pool, mesh->element_count);
  *members = (fg_sparse){0};
  FG_TRY(fg_pool_check(&blocks.pool, context));
  FG_TRY(fg_sparse_from_entries(mesh->element_count, mesh->block_count, mesh->element_count, every,
                                mesh->element_block, NULL, &in_block, context));
  fg_sparse_free(&blocks);
  FG_TRY(fg_group_blocks(mesh, &blocks, context));
  FG_TRY(fg_sparse_multiply(&in_block, &blocks, &elements, context));
  if (space == FG_NODES)
    FG_TRY(fg_sparse_multiply(&mesh->element_nodes, &elements, &nodes, context));
  FG_TRY(fg_sparse_transpose(space == FG_NODES ? &nodes : &elements, &groups, context));
  status = fg_sparse_transpose(&groups, members, context); /* which sorts the columns */
done:
  fg_sparse_free(&blocks);
  fg_sparse_free(&in_block);
  fg_sparse_free(&elements);
  fg_sparse_free(&nodes);
  fg_sparse_free(&groups);
  return status;
}

fg_status fg_part_members(const fg_output *output, fg_sparse *members, fg_context *context) {
  const fg_mesh *mesh = output->mesh;
  fg_pool pool = {0};
  fg_index *part = fg_take(&pool, mesh->top_count, sizeof *part);
  *members = (fg_sparse){0};
  if (!part) return fg_no_memory(context);
  for (fg_index k = 0; k < mesh->top_count; k++) part[k] = output->part[mesh->top[k]];
  const fg_status status = fg_sparse_from_entries(
      mesh->element_count, output->parts, mesh->top_count, mesh->top, part, NULL, members, context);
  fg_pool_free(&pool);
  return status;
}

int fg_distinct_group_numbers(const fg_mesh *mesh, int limit, int **numbers, fg_pool *pool) {
  fg_map owner = {.pool = pool};
  int *number = *numbers = fg_take_zeroed(pool, mesh->group_count, sizeof *number);
  int highest = 0, unused = 0;
  for (int dimension = 3; number && dimension >= 0; dimension--)
    for (fg_index k = 0; k < mesh->group_count; k++) {
      const int own = mesh->groups[k].number;
      if (mesh->groups[k].dimension == dimension && own >= 1 && own <= limit &&
          fg_map_enter(&owner, (uint64_t)own, k) == k)
        number[k] = own;
    }
  for (fg_index k = 0; number && k < mesh->group_count; k++) {
    while (number[k] == 0)
      if (fg_map_find(&owner, (uint64_t)++unused) == FG_NONE) number[k] = unused;
    highest = FG_MAX(highest, number[k]);
  }
  return highest;
}

static bool is_letter(char letter) { return fg_lower(letter) >= 'a' && fg_lower(letter) <= 'z'; }

static bool is_legal(const fg_namer *namer, char letter) {
  if ((unsigned char)letter >= 0x80) return namer->allows_utf8;
  return is_letter(letter) || (letter >= '0' && letter <= '9') ||
         (namer->also_legal && strchr(namer->also_legal, letter));
}

/* The greatest length up to `most` that cuts no UTF-8 letter. */
static int whole_letters(const char *name, int length, int most) {
  if (length <= most) return length;
  while (most > 0 && ((unsigned char)name[most] & 0xc0) == 0x80) most--;
  return most;
}

const char *fg_legal_name(fg_namer *namer, const char *wanted) {
  const fg_span given = fg_span_trim(fg_span_of(wanted));
  char *name = fg_take(&namer->pool, given.length + FG_NUMBER_SIZE, 1);
  if (!name) return "";
  int length = 0;
  if (given.length == 0 || (namer->starts_with_letter && !is_letter(*given.first)))
    name[length++] = 'G';
  for (int k = 0; k < given.length; k++)
    name[length++] = is_legal(namer, given.first[k]) ? given.first[k] : '_';
  length = whole_letters(name, length, namer->longest);
  name[length] = '\0';
  namer->taken.pool = &namer->pool;
  for (int copy = 2; fg_map_find(&namer->taken, fg_name_key(fg_span_of(name))) != FG_NONE; copy++) {
    char suffix[FG_NUMBER_SIZE];
    const int more = fg_format(suffix, sizeof suffix, "_%d", copy);
    length = whole_letters(name, length, namer->longest - more);
    memcpy(name + length, suffix, (size_t)more + 1);
  }
  fg_map_enter(&namer->taken, fg_name_key(fg_span_of(name)), 0);
  if (namer->warnings && strcmp(name, wanted) != 0)
    fg_warn(namer->warnings,
            "\"%s\" is called %s in the output, where names must be legal and distinct", wanted,
            name);
  return name;
}

const char *fg_legal_group_name(fg_namer *namer, const fg_group *group) {
  static const char *const kinds[] = {"Point", "Line", "Surface", "Volume"};
  char name[2 * FG_NUMBER_SIZE];
  fg_format(name, sizeof name, "Physical%s%d", kinds[group->dimension], group->number);
  return fg_legal_name(namer, group->name[0] ? group->name : name);
}

const char *fg_legal_part_name(fg_namer *namer, fg_index part) {
  char name[2 * FG_NUMBER_SIZE];
  fg_format(name, sizeof name, "part_%d", part + 1);
  return fg_legal_name(namer, name);
}
