/* Vectors of three components, and at the end those of any length. */
#ifndef FG_BASE_VECTORS_H
#define FG_BASE_VECTORS_H

#include <math.h>
#include <stdint.h>

static inline double fg_dot(const double a[3], const double b[3]) {
  return a[0] * b[0] + a[1] * b[1] + a[2] * b[2];
}

static inline double fg_norm(const double a[3]) { return sqrt(fg_dot(a, a)); }

static inline void fg_subtract(const double a[3], const double b[3], double difference[3]) {
  for (int axis = 0; axis < 3; axis++) difference[axis] = a[axis] - b[axis];
}

/* sum += factor * a */
static inline void fg_add_scaled(double sum[3], double factor, const double a[3]) {
  for (int axis = 0; axis < 3; axis++) sum[axis] += factor * a[axis];
}

static inline double fg_distance(const double a[3], const double b[3]) {
  double difference[3];
  fg_subtract(a, b, difference);
  return fg_norm(difference);
}

/* `product` is neither `a` nor `b`. */
static inline void fg_cross(const double a[3], const double b[3], double product[3]) {
  product[0] = a[1] * b[2] - a[2] * b[1];
  product[1] = a[2] * b[0] - a[0] * b[2];
  product[2] = a[0] * b[1] - a[1] * b[0];
}

/* Scales to unit length, unless it is zero. Returns the length that it had. */
static inline double fg_normalise(double a[3]) {
  const double length = fg_norm(a);
  for (int axis = 0; axis < 3 && length > 0; axis++) a[axis] /= length;
  return length;
}

static inline double fg_inner_product(const double *a, const double *b, int64_t count) {
  double sum = 0;
  for (int64_t k = 0; k < count; k++) sum += a[k] * b[k];
  return sum;
}

/* sum += factor * a */
static inline void fg_add_multiple(double *sum, double factor, const double *a, int64_t count) {
  for (int64_t k = 0; k < count; k++) sum[k] += factor * a[k];
}

#endif
