/* Vectors of three components. */
#ifndef FG_BASE_VECTORS_H
#define FG_BASE_VECTORS_H

#include <math.h>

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

#endif
