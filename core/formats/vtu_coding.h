/* The binary arrays of a VTU file: a header of sizes, then the bytes, perhaps in blocks that zlib
 * has packed; all either raw or in base64. */
#ifndef FG_FORMATS_VTU_CODING_H
#define FG_FORMATS_VTU_CODING_H

#include "formats/scanner.h"

typedef struct fg_vtu_coding {
  int header_width; /* of each size, in bytes */
  bool swapped, compressed;
} fg_vtu_coding;

/* Passes an array, and returns its bytes, in the document's pool. `total` sums those of all the
 * file's arrays: an array that would take it past the limit is refused before it is unpacked. */
fg_bytes fg_vtu_decode(fg_scanner *in, const fg_vtu_coding *coding, bool base64, double *total);

/* `out` records any failure, and also any of `bytes`. */
void fg_vtu_encode(const fg_sink *bytes, const fg_vtu_coding *coding, bool base64, fg_sink *out);

#endif
