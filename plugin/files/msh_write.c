/* Copies a scanned MSH file with new tags, and with its records sorted by them. */
#include "files/msh.h"

#include <stdlib.h>
#include <string.h>

/* What becomes of one space of tags. The arrays run beside the file's `tags`. */
typedef struct renaming {
  bool is_identity;
  uint32_t *tag, lowest, highest;
  const double **position;
} renaming;

typedef struct writer {
  const msh_file *file;
  renaming nodes, elements;
  FILE *out;
} writer;

typedef struct sorted_record {
  uint32_t tag;
  const msh_record *record;
} sorted_record;

static const renaming *names_of(const writer *to, int space) {
  return space == MSH_NODES ? &to->nodes : &to->elements;
}

static bool plan_names(const msh_file *file, int space, const msh_change *change, renaming *names) {
  const size_t count = file->tag_count[space];
  names->is_identity = change->count == 0;
  names->tag = calloc(count, sizeof *names->tag);
  if (change->xyz) names->position = calloc(count, sizeof *names->position);
  if (!names->tag || (change->xyz && !names->position)) return false;
  uint32_t last = 0;
  for (size_t k = 0; k < change->count; k++) {
    const ptrdiff_t found = msh_find(file, space, change->from[k]);
    if (found < 0) continue;
    names->tag[found] = (uint32_t)change->to[k];
    if (change->xyz) names->position[found] = change->xyz + 3 * k;
    if (names->tag[found] > last) last = names->tag[found];
  }
  names->lowest = UINT32_MAX;
  for (size_t k = 0; k < count; k++) {
    if (names->tag[k] == 0) names->tag[k] = names->is_identity ? file->tags[space][k] : ++last;
    if (names->tag[k] < names->lowest) names->lowest = names->tag[k];
    if (names->tag[k] > names->highest) names->highest = names->tag[k];
  }
  return true;
}

/* A tag that names nothing in this file must still name nothing. */
static uint32_t new_tag(const writer *to, int space, uint32_t tag) {
  const renaming *names = names_of(to, space);
  const ptrdiff_t found = msh_find(to->file, space, tag);
  if (found >= 0) return names->tag[found];
  return names->is_identity || tag > names->highest ? tag : names->highest + 1 + tag;
}

static void copy(const writer *to, size_t begin, size_t end) {
  fwrite(to->file->contents->bytes + begin, 1, end - begin, to->out);
}

static void write_site(const writer *to, const msh_site *site) {
  const renaming *names = names_of(to, site->space);
  if (site->role == MSH_POSITION) {
    const double *xyz =
        names->position ? names->position[msh_find(to->file, MSH_NODES, site->tag)] : NULL;
    if (!xyz) copy(to, site->offset, site->offset + site->length);
    for (int axis = 0; xyz && axis < 3; axis++) {
      if (axis > 0) fputc(' ', to->out);
      print_exactly(xyz[axis], to->out);
    }
    return;
  }
  const uint32_t tag = site->role == MSH_LOWEST    ? names->lowest
                       : site->role == MSH_HIGHEST ? names->highest
                                                   : new_tag(to, site->space, site->tag);
  const uint64_t wide = tag;
  if (site->is_text)
    fprintf(to->out, "%u", (unsigned)tag);
  else
    fwrite(site->length == sizeof tag ? (const void *)&tag : &wide, site->length, 1, to->out);
}

/* Writes a stretch whose sites are at or after `site`. Returns the first site past it. */
static size_t write_stretch(const writer *to, size_t begin, size_t end, size_t site) {
  const msh_site *sites = to->file->sites;
  for (; site < to->file->site_count && sites[site].offset < end; site++) {
    if (sites[site].offset < begin) continue;
    copy(to, begin, sites[site].offset);
    write_site(to, &sites[site]);
    begin = sites[site].offset + sites[site].length;
  }
  copy(to, begin, end);
  return site;
}

static int compare_records(const void *a, const void *b) {
  const sorted_record *left = a, *right = b;
  if (left->tag != right->tag) return left->tag < right->tag ? -1 : 1;
  return (left->record > right->record) - (left->record < right->record);
}

/* Binary MSH 2 puts a header (type, count, labels) before elements that are alike. Writes one for
 * the first of `count` records and those like it, and returns how many it covers. */
static size_t write_header(const writer *to, const sorted_record *records, size_t count) {
  int32_t header[3], other[3];
  memcpy(header, to->file->contents->bytes + records[0].record->header, sizeof header);
  for (header[1] = 1; (size_t)header[1] < count; header[1]++) {
    memcpy(other, to->file->contents->bytes + records[header[1]].record->header, sizeof other);
    if (other[0] != header[0] || other[2] != header[2]) break;
  }
  fwrite(header, sizeof header, 1, to->out);
  return (size_t)header[1];
}

static bool write_run(const writer *to, const msh_run *run) {
  sorted_record *sorted = malloc(run->count * sizeof *sorted);
  if (!sorted) return false;
  for (size_t k = 0; k < run->count; k++) {
    const msh_record *record = &to->file->records[run->first_record + k];
    sorted[k] = (sorted_record){new_tag(to, run->space, record->tag), record};
  }
  qsort(sorted, run->count, sizeof *sorted, compare_records);
  for (size_t k = 0, next_header = 0; k < run->count; k++) {
    const msh_record *record = sorted[k].record;
    if (record->header && k == next_header)
      next_header += write_header(to, sorted + k, run->count - k);
    if (k > 0 && !to->file->binary) fputc('\n', to->out);
    write_stretch(to, record->begin, record->end, record->first_site);
  }
  free(sorted);
  return true;
}

bool msh_write(const msh_file *file, const msh_change changes[MSH_SPACES], size_t begin, size_t end,
               FILE *out, journal *log) {
  writer to = {.file = file, .out = out};
  bool ok = plan_names(file, MSH_NODES, &changes[MSH_NODES], &to.nodes) &&
            plan_names(file, MSH_ELEMENTS, &changes[MSH_ELEMENTS], &to.elements);
  size_t site = 0;
  for (const msh_run *run = file->runs; ok && run != file->runs + file->run_count; run++) {
    if (run->count == 0 || run->begin < begin || run->begin >= end) continue;
    site = write_stretch(&to, begin, run->begin, site);
    ok = write_run(&to, run);
    begin = file->records[run->first_record + run->count - 1].end;
  }
  if (ok) write_stretch(&to, begin, end, site);
  free(to.nodes.tag);
  free(to.nodes.position);
  free(to.elements.tag);
  free(to.elements.position);
  return ok || no_memory(log);
}
