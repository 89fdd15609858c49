#include "sparse/clean_product.h"

#include <math.h>

fg_status fg_multiply_cleanly(const fg_sparse *left, const fg_sparse *right, fg_sparse *product,
                              fg_context *context) {
  const double rounding = 1e-14;
  const fg_status status = fg_sparse_multiply(left, right, product, context);
  fg_offset kept = 0, from = 0;
  for (fg_index j = 0; status == FG_OK && j < product->columns; j++) {
    double largest = 0;
    for (fg_offset k = right->start[j]; k < right->start[j + 1]; k++)
      largest = fmax(largest, fabs(right->value[k]));
    for (; from < product->start[j + 1]; from++) {
      product->index[kept] = product->index[from];
      product->value[kept] = product->value[from];
      kept += fabs(product->value[from]) > rounding * largest;
    }
    product->start[j + 1] = kept;
  }
  return status;
}
