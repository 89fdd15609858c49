#include "formats/copier.h"

#include "base/arrays.h"

/* ---- New tags ---- */

/* The new tags of the mesh's `own` nodes or elements, and then of the others. */
static fg_index *new_tags(const fg_document *document, fg_space space, const fg_index *order,
                          fg_index own, fg_pool *pool) {
  const fg_index others = document->other_count[space];
  const fg_index *repeated = space == FG_ELEMENTS ? document->repeated : NULL;
  fg_index *fresh = fg_take(pool, own + others, sizeof *fresh);
  fg_index last = space == FG_NODES && document->other_nodes_lead ? others : 0;
  fg_index *repeats = fg_take_zeroed(pool, repeated ? own : 0, sizeof *repeats);
  if (pool->failed) return NULL;
  for (fg_index k = 0; repeated && k < others; k++)
    if (repeated[k] != FG_NONE) repeats[repeated[k]]++;
  for (fg_index k = 0; k < fg_mesh_count(document->mesh, space); k++) {
    if (order[k] >= own) continue;
    fresh[order[k]] = ++last;
    if (!repeated) continue;
    last += repeats[order[k]];
    repeats[order[k]] = 0;
  }
  if (space == FG_NODES && document->other_nodes_lead) last = 0;
  for (fg_index k = 0; k < others; k++)
    fresh[own + k] =
        repeated && repeated[k] != FG_NONE ? fresh[repeated[k]] + ++repeats[repeated[k]] : ++last;
  fg_give_back(pool, repeats);
  return fresh;
}

fg_status fg_renaming_create(const fg_document *document, fg_space space, const fg_index *order,
                             fg_renaming *names, fg_context *context) {
  enum { DENSE = 8 }; /* a table by tag may have so many entries for each tag */
  const fg_mesh *mesh = document->mesh;
  const fg_index others = document->other_count[space];
  const fg_index own =
      fg_mesh_count(mesh, space) - (space == FG_ELEMENTS ? mesh->implied_count : 0);
  const fg_tag *tags = fg_mesh_tags(mesh, space), *other = document->others[space];
  *names = (fg_renaming){.is_identity = !order, .count = own + others};
  names->old = fg_take(&names->pool, names->count, sizeof *names->old);
  names->fresh = fg_take(&names->pool, names->count, sizeof *names->fresh);
  fg_index *fresh = order ? new_tags(document, space, order, own, &names->pool) : NULL;
  if (names->pool.failed) return fg_no_memory(context);
  for (fg_index k = 0, j = 0; k + j < names->count;) {
    const bool is_own = j == others || (k < own && tags[k] < other[j]);
    names->old[k + j] = (fg_index)(is_own ? tags[k] : other[j]);
    names->fresh[k + j] = fresh ? fresh[is_own ? k : own + j] : names->old[k + j];
    is_own ? k++ : j++;
  }
  fg_give_back(&names->pool, fresh);
  if (!order || names->count == 0 || names->old[names->count - 1] / DENSE > names->count)
    return FG_OK;
  names->by_tag =
      fg_take_zeroed(&names->pool, (fg_offset)names->old[names->count - 1] + 1, sizeof(fg_index));
  for (fg_index k = 0; names->by_tag && k < names->count; k++)
    names->by_tag[names->old[k]] = names->fresh[k];
  return fg_pool_check(&names->pool, context);
}

fg_index fg_renaming_place(const fg_renaming *names, fg_tag tag) {
  fg_index low = 0, high = names->count;
  while (low < high) {
    const fg_index middle = low + (high - low) / 2;
    if ((fg_tag)names->old[middle] < tag)
      low = middle + 1;
    else
      high = middle;
  }
  return low;
}

/* The new tags run from 1 to `count`. So as many old tags lie above that as there are gaps below,
 * and a tag in the k-th gap takes the k-th of those. */
fg_tag fg_renamed(const fg_renaming *names, fg_tag tag) {
  const fg_index count = names->count;
  if (names->is_identity || count == 0) return tag;
  const fg_tag highest = (fg_tag)names->old[count - 1];
  if (names->by_tag && tag <= highest && names->by_tag[tag]) return (fg_tag)names->by_tag[tag];
  const fg_index place = fg_renaming_place(names, tag);
  if (place < count && (fg_tag)names->old[place] == tag) return (fg_tag)names->fresh[place];
  if (tag == 0 || tag > (fg_tag)count) return tag;
  const fg_offset gap = (fg_offset)tag - 1 - place + (names->old[0] == 0);
  const fg_offset freed = fg_renaming_place(names, (fg_tag)count + 1) + gap;
  return freed < count ? (fg_tag)names->old[freed] : FG_HIGHEST_TAG; /* the tag 0 frees none */
}

/* ---- Copying ---- */

void fg_copier_free(fg_copier *copier) {
  fg_sink_free(&copier->held);
  fg_pool_free(&copier->pool);
}

fg_sink *fg_copy_replace(fg_scanner *in, size_t begin, size_t end) {
  if (!in->copier) return NULL;
  fg_sink *out = in->copier->holding ? &in->copier->held : in->copier->destination;
  if (begin < in->copied) fg_scan_fail(in, "two fields overlap here, so they cannot be renumbered");
  if (!fg_scan_ok(in)) return NULL;
  fg_put_bytes(out, in->bytes.first + in->copied, begin - in->copied);
  in->copied = end;
  return out;
}

void fg_copy_rest(fg_scanner *in) {
  fg_copy_replace(in, in->bytes.size, in->bytes.size);
  if (in->depth == 0) fg_sort_records(in);
}

static fg_tag check_tag(fg_scanner *in, int64_t given) {
  if (given >= 0 && given <= FG_HIGHEST_TAG - in->tag_offset)
    return (fg_tag)(given + in->tag_offset);
  fg_scan_fail(in, "the tag %" PRId64 " lies outside the limits, %d to %d", given,
               1 - in->tag_offset, FG_HIGHEST_TAG - in->tag_offset);
  return 0;
}

fg_tag fg_note_tag(fg_scanner *in, fg_space space, int64_t tag, fg_span field,
                   fg_alignment alignment) {
  const fg_tag old = check_tag(in, tag), fresh = fg_new_tag(in, space, old);
  const size_t begin = fg_scan_offset(in, field.first);
  fg_sink *out = fresh == old ? NULL : fg_copy_replace(in, begin, begin + (size_t)field.length);
  if (!out) return old;
  const int64_t written = (int64_t)fresh - in->tag_offset;
  if (alignment == FG_FREE)
    fg_put_integer(out, written);
  else if (!fg_put_in_field(out, written, alignment == FG_LEFT ? -field.length : field.length))
    fg_scan_fail(in, "the new number %" PRId64 " does not fit a field of %d columns", written,
                 field.length);
  return old;
}

fg_tag fg_scan_tag(fg_scanner *in, int width, fg_space space) {
  if (!in->binary) fg_scan_space(in);
  const char *first = fg_scan_here(in);
  const int64_t given = fg_scan_integer(in, width);
  if (!in->copier) return check_tag(in, given);
  if (!in->binary)
    return fg_note_tag(in, space, given, (fg_span){first, (int)(fg_scan_here(in) - first)},
                       FG_FREE);
  const fg_tag old = check_tag(in, given),
               written = fg_new_tag(in, space, old) - (fg_tag)in->tag_offset;
  if (width < 4 && written >> (8 * width - 1))
    fg_scan_fail(in, "the new number " FG_TAG " does not fit in %d bits", written, 8 * width);
  fg_sink *out = fg_copy_replace(in, fg_scan_offset(in, first), in->at);
  if (out) fg_put_binary(out, written, width, in->swapped);
  return old;
}

/* ---- Records ---- */

void fg_record_begin(fg_scanner *in, size_t at) {
  if (!fg_copy_replace(in, at, at)) return;
  in->copier->holding = true;
  in->copier->record_begin = in->copier->held.size;
}

void fg_record_end(fg_scanner *in, size_t at, fg_space space, fg_tag tag, int list) {
  if (!fg_copy_replace(in, at, at)) return;
  fg_copier *copier = in->copier;
  const size_t length = copier->held.size - copier->record_begin;
  if (length > UINT32_MAX || copier->record_count == INT32_MAX)
    fg_scan_fail(in, "the records are too long or too many");
  if (copier->record_count == copier->record_room) {
    copier->record_room = (fg_index)FG_MIN(2 * (fg_offset)copier->record_room + 64, INT32_MAX);
    fg_reserve(&copier->pool, &copier->records, copier->record_room, sizeof(fg_record));
  }
  if (fg_scan_check(in, &copier->pool))
    copier->records[copier->record_count++] = (fg_record){
        copier->record_begin, (uint32_t)length, (uint32_t)fg_new_tag(in, space, tag), list};
}

/* The records in order of their lists, their tags, or both. NULL after a failure. */
static fg_index *order_records(fg_scanner *in, bool by_list, bool by_tag) {
  fg_copier *copier = in->copier;
  uint64_t *keys = fg_take(&copier->pool, copier->record_count, sizeof *keys);
  fg_index *order = fg_take(&copier->pool, copier->record_count, sizeof *order);
  if (!fg_scan_check(in, &copier->pool) || !fg_scan_check(in, &copier->held.pool)) return NULL;
  for (fg_index k = 0; k < copier->record_count; k++)
    keys[k] = (by_list ? (uint64_t)copier->records[k].list << 32 : 0) |
              (by_tag ? copier->records[k].tag : 0);
  const fg_status status = fg_order_by_key(keys, copier->record_count, order, in->outcome->context);
  fg_give_back(&copier->pool, keys);
  return fg_scan_adopt(in, status) ? order : NULL;
}

/* Puts what follows the last record, and stops holding. */
static void release(fg_copier *copier) {
  const fg_record *last = copier->record_count ? &copier->records[copier->record_count - 1] : NULL;
  const size_t end = last ? last->begin + last->length : 0;
  if (copier->held.bytes && copier->held.size > end)
    fg_put_bytes(copier->destination, copier->held.bytes + end, copier->held.size - end);
  fg_pool_free(&copier->pool);
  copier->records = NULL;
  copier->record_count = copier->record_room = 0;
  copier->held.size = 0;
  copier->holding = false;
}

void fg_sort_records(fg_scanner *in) {
  fg_copier *copier = in->copier;
  if (!copier || !copier->holding) return;
  const fg_index *places = order_records(in, true, false), *sorted = order_records(in, true, true);
  fg_index *comes_to = fg_take(&copier->pool, copier->record_count, sizeof *comes_to);
  if (!places || !sorted || !fg_scan_check(in, &copier->pool)) return;
  for (fg_index k = 0; k < copier->record_count; k++) comes_to[places[k]] = sorted[k];
  size_t end = 0;
  for (fg_index k = 0; k < copier->record_count && copier->held.bytes; k++) {
    const fg_record *place = &copier->records[k], *record = &copier->records[comes_to[k]];
    fg_put_bytes(copier->destination, copier->held.bytes + end, place->begin - end);
    fg_put_bytes(copier->destination, copier->held.bytes + record->begin, record->length);
    end = place->begin + place->length;
  }
  release(copier);
}

void fg_regroup_records(fg_scanner *in, fg_record_printer *print, const void *data) {
  fg_copier *copier = in->copier;
  if (!copier) return;
  const fg_index *order = order_records(in, false, true);
  fg_record *sorted = fg_take(&copier->pool, copier->record_count, sizeof *sorted);
  if (!order || !fg_scan_check(in, &copier->pool)) return;
  for (fg_index k = 0; k < copier->record_count; k++) sorted[k] = copier->records[order[k]];
  print(data, copier->held.bytes, sorted, copier->record_count, copier->destination);
  release(copier);
}
