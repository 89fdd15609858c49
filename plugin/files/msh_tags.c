/* The tags that a scanned MSH file defines, and the check of those that it uses. */
#include "files/msh_scanner.h"

#include <stdlib.h>

static const char *const nouns[MSH_SPACES] = {"node", "element"};

/* A tag, and a hash of the nodes that follow it in the file. */
typedef struct definition {
  uint32_t tag, hash;
} definition;

static int compare_definitions(const void *a, const void *b) {
  const uint32_t left = ((const definition *)a)->tag, right = ((const definition *)b)->tag;
  return (left > right) - (left < right);
}

static size_t collect(const msh_file *file, int space, definition *found) {
  size_t count = 0;
  for (const msh_site *site = file->sites; site != file->sites + file->site_count; site++) {
    if (site->role == MSH_OWN && site->space == space) {
      if (found) found[count] = (definition){site->tag, 0};
      count++;
    } else if (found && count > 0 && site->role == MSH_USED && site->space == MSH_NODES) {
      found[count - 1].hash += (site->tag ^ site->tag >> 7) * site->tag * 2654435761U;
    }
  }
  return count;
}

/* Before version 4, an element is repeated for each of its physical groups, perhaps with one tag.
 */
static bool list_space(msh_file *file, int space, journal *log) {
  const size_t count = file->sites ? collect(file, space, NULL) : 0;
  if (count == 0) return refuse(log, "the file holds no %ss", nouns[space]);
  definition *found = malloc(count * sizeof *found);
  uint32_t *tags = file->tags[space] = malloc(count * sizeof *tags);
  bool ok = (found && tags) || no_memory(log);
  if (ok) qsort(found, collect(file, space, found), sizeof *found, compare_definitions);
  for (size_t k = 0; ok && k < count; k++) {
    if (k == 0 || found[k].tag != found[k - 1].tag)
      tags[file->tag_count[space]++] = found[k].tag;
    else if (space == MSH_NODES || file->version >= 4 || found[k].hash != found[k - 1].hash)
      ok = refuse(log, "two %ss have the tag %u", nouns[space], (unsigned)found[k].tag);
  }
  free(found);
  return ok;
}

ptrdiff_t msh_find(const msh_file *file, int space, fg_tag tag) {
  const uint32_t *tags = file->tags[space];
  size_t low = 0, high = file->tag_count[space] - 1;
  if (tag < tags[low] || tag > tags[high]) return -1;
  if (tags[high] - tags[low] == high) return (ptrdiff_t)(tag - tags[low]);
  while (low < high) {
    const size_t middle = low + (high - low) / 2;
    if (tags[middle] < tag)
      low = middle + 1;
    else
      high = middle;
  }
  return tags[low] == tag ? (ptrdiff_t)low : -1;
}

bool msh_list_tags(msh_file *file, journal *log) {
  if (!list_space(file, MSH_NODES, log) || !list_space(file, MSH_ELEMENTS, log)) return false;
  uint32_t element = 0;
  for (const msh_site *site = file->sites; site != file->sites + file->site_count; site++) {
    if (site->role == MSH_OWN) element = site->tag;
    if (site->role != MSH_USED || msh_find(file, site->space, site->tag) >= 0) continue;
    const char *unit = file->binary ? "byte" : "line";
    const size_t place = file->binary ? site->offset : contents_line(file->contents, site->offset);
    if (site->space == MSH_ELEMENTS)
      return refuse(log, "%s %zu: ghost element %u does not exist", unit, place,
                    (unsigned)site->tag);
    return refuse(log, "%s %zu: element %u uses node %u, which does not exist", unit, place,
                  (unsigned)element, (unsigned)site->tag);
  }
  return true;
}
