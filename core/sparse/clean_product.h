/* A sparse product without the entries that are mere rounding, and might pass for pivots. */
#ifndef FG_SPARSE_CLEAN_PRODUCT_H
#define FG_SPARSE_CLEAN_PRODUCT_H

#include "sparse/sparse.h"

/* The larger entries of `left` must be about 1. Each column is judged against that of `right`. */
fg_status fg_multiply_cleanly(const fg_sparse *left, const fg_sparse *right, fg_sparse *product,
                              fg_context *context);

#endif
