/* Copies a file as it is scanned, with new tags, and with its records sorted by them.
 *
 * A scan says where things stand, always moving forwards. While a file is only being read, these
 * calls do nothing but check tags. Offsets are those of the scanner's bytes. */
#ifndef FG_FORMATS_COPIER_H
#define FG_FORMATS_COPIER_H

#include "formats/scanner.h"

/* What becomes of one space of tags. */
typedef struct fg_renaming {
  bool is_identity;
  fg_index count;   /* of the tags that the file defines */
  fg_index *old;    /* those, ascending */
  fg_index *fresh;  /* the new tag of each */
  fg_index *by_tag; /* if they are dense: the new tag of each old one, or 0 */
  fg_pool pool;
} fg_renaming;

/* The caller frees the pool, whether or not the call succeeded. O(tags). */
fg_status fg_renaming_create(const fg_document *document, fg_space space, const fg_index *order,
                             fg_renaming *names, fg_context *context);
/* The position in `old` of the first tag that is at least this. */
fg_index fg_renaming_place(const fg_renaming *names, fg_tag tag);
/* A tag that names nothing gets one that still names nothing, and is as distinct as it was. */
fg_tag fg_renamed(const fg_renaming *names, fg_tag tag);

/* A stretch that moves as one, such as the line of a node, after its tags have been changed. */
typedef struct fg_record {
  size_t begin; /* in the copier's `held` */
  uint32_t length, tag;
  int32_t list;
} fg_record;

/* Starts zeroed, but for the first three. Another one may serve bytes that are decoded from the
 * file, and are to be encoded again. */
typedef struct fg_copier {
  const fg_renaming *names;   /* for each space */
  const fg_output *additions; /* or NULL */
  fg_sink *destination;
  bool holding; /* output since the first record goes to `held`, until the records end */
  fg_sink held;
  fg_index record_count, record_room;
  fg_record *records;
  size_t record_begin;
  fg_pool pool;
} fg_copier;

void fg_copier_free(fg_copier *copier);

/* The tag itself, unless the file is being copied. */
static inline fg_tag fg_new_tag(const fg_scanner *in, fg_space space, fg_tag tag) {
  return in->copier && !in->document->keeps_tags ? fg_renamed(&in->copier->names[space], tag) : tag;
}

/* Reads a tag as `fg_scan_integer` would, and changes it in the copy. */
fg_tag fg_scan_tag(fg_scanner *in, int width, fg_space space);

/* How a new tag takes the place of an old one. The last two keep the width of the field. */
typedef enum fg_alignment { FG_FREE, FG_LEFT, FG_RIGHT } fg_alignment;

/* The same for a tag that the scan has read by itself, from this text. */
fg_tag fg_note_tag(fg_scanner *in, fg_space space, int64_t tag, fg_span field,
                   fg_alignment alignment);

/* Leaves these bytes out of the copy. Returns where to put what stands for them, or NULL unless the
 * file is being copied. With `begin` and `end` equal, it inserts. */
fg_sink *fg_copy_replace(fg_scanner *in, size_t begin, size_t end);
/* Copies all that is left of the scanner's bytes. Unless they are included ones, ends the records.
 */
void fg_copy_rest(fg_scanner *in);

/* A record is that of the node or element with this old tag. Leave its line end out of it. */
void fg_record_begin(fg_scanner *in, size_t at);
void fg_record_end(fg_scanner *in, size_t at, fg_space space, fg_tag tag, int list);

/* Ends the records so far. Those of each `list` trade places, so that their new tags ascend, and
 * whatever stands between them stays. Until then all that is copied is held in memory. */
void fg_sort_records(fg_scanner *in);

/* Puts records that are sorted by their new tags, and then by their old places. */
typedef void fg_record_printer(const void *data, const char *held, const fg_record *records,
                               fg_index count, fg_sink *out);
/* Ends the records in another way, for a file in which headings part them: what stands between them
 * is dropped, and `print` makes new headings, as their `list` says. */
void fg_regroup_records(fg_scanner *in, fg_record_printer *print, const void *data);

#endif
