/* The null bases that bear a name from the books. */
#ifndef FG_STATICS_BASIS_NAMED_H
#define FG_STATICS_BASIS_NAMED_H

#include "statics/statics.h"

/* In the order of FG_NULL_BASIS_METHODS. */
typedef enum fg_null_method {
  FG_NULL_AUTO,
  FG_NULL_LU,
  FG_NULL_QR,
  FG_NULL_TURNBACK,
  FG_NULL_MATCHING,
  FG_NULL_FUNDAMENTAL,
  FG_NULL_GENERALISED,
  FG_NULL_ASSOCIATE
} fg_null_method;

/* Finds B1 by any method but auto, for a banded A that has been formed. Its columns have unit
 * length, and its rows the order of A's columns. */
fg_status fg_statics_named_basis(fg_statics *statics, fg_null_method method, fg_context *context);

#endif
