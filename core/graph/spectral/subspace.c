#include "graph/spectral/subspace.h"

#include <math.h>
#include <string.h>

typedef double square[FG_MOST_BASIS][FG_MOST_BASIS];

static double *basis_vector(const fg_subspace *subspace, int which) {
  return subspace->basis + (fg_offset)which * subspace->layer->graph.columns;
}

void fg_laplacian_apply(const fg_graph *graph, const double *x, double *product) {
  for (fg_index vertex = 0; vertex < graph->columns; vertex++) {
    double sum = 0;
    for (fg_offset k = graph->start[vertex]; k < graph->start[vertex + 1]; k++)
      sum += fg_edge_weight(graph, k) * (x[vertex] - x[graph->index[k]]);
    product[vertex] = sum;
  }
}

/* `weight` may be NULL. Four sums run side by side, since the compiler may not reorder one. */
static double dot(const double *a, const double *b, const double *weight, fg_index size) {
  double sum[4] = {0};
  fg_index k = 0;
  for (; k + 4 <= size; k += 4)
    for (int j = 0; j < 4; j++) sum[j] += a[k + j] * b[k + j] * (weight ? weight[k + j] : 1);
  for (; k < size; k++) sum[0] += a[k] * b[k] * (weight ? weight[k] : 1);
  return (sum[0] + sum[1]) + (sum[2] + sum[3]);
}

/* Gram-Schmidt. Returns the squared norm of what is left. */
static double orthogonalise(const fg_subspace *subspace, double *vector) {
  const fg_index size = subspace->layer->graph.columns;
  const double *weight = subspace->layer->weight;
  double sum = 0, total = 0;
  for (fg_index k = 0; k < size; k++) {
    sum += weight[k] * vector[k];
    total += weight[k];
  }
  for (fg_index k = 0; k < size; k++) vector[k] -= sum / total;
  for (int j = 0; j < subspace->count; j++) {
    const double *other = basis_vector(subspace, j), along = dot(vector, other, weight, size);
    for (fg_index k = 0; k < size; k++) vector[k] -= along * other[k];
  }
  return dot(vector, vector, weight, size);
}

void fg_subspace_add(fg_subspace *subspace, const double *vector) {
  const fg_index size = subspace->layer->graph.columns;
  double *added = basis_vector(subspace, subspace->count);
  memcpy(added, vector, (size_t)size * sizeof *added);
  const double whole = dot(added, added, subspace->layer->weight, size);
  double left = orthogonalise(subspace, added);
  if (left < 1e-4 * whole) left = orthogonalise(subspace, added); /* cancellation cost digits */
  if (!(left > 1e-20 * whole)) return;
  const double scale = 1 / sqrt(left);
  for (fg_index k = 0; k < size; k++) added[k] *= scale;
  subspace->count++;
}

static void rotate(double *a, double *b, double cosine, double sine) {
  const double first = *a;
  *a = cosine * first - sine * *b;
  *b = sine * first + cosine * *b;
}

/* Jacobi's rotations make `matrix` diagonal, and the rows of `vectors` its eigenvectors. */
static void diagonalise(square matrix, int size, square vectors) {
  enum { MOST_SWEEPS = 30 };
  for (int i = 0; i < size; i++)
    for (int j = 0; j < size; j++) vectors[i][j] = i == j;
  bool rotated = true;
  for (int sweep = 0; rotated && sweep < MOST_SWEEPS; sweep++) {
    rotated = false;
    for (int p = 0; p < size; p++)
      for (int q = p + 1; q < size; q++) {
        if (fabs(matrix[p][q]) <= 1e-15 * sqrt(fabs(matrix[p][p] * matrix[q][q]))) continue;
        const double ratio = (matrix[q][q] - matrix[p][p]) / (2 * matrix[p][q]);
        const double tangent = copysign(1, ratio) / (fabs(ratio) + sqrt(1 + ratio * ratio));
        const double cosine = 1 / sqrt(1 + tangent * tangent), sine = tangent * cosine;
        for (int k = 0; k < size; k++) rotate(&matrix[k][p], &matrix[k][q], cosine, sine);
        for (int k = 0; k < size; k++) rotate(&matrix[p][k], &matrix[q][k], cosine, sine);
        for (int k = 0; k < size; k++) rotate(&vectors[p][k], &vectors[q][k], cosine, sine);
        matrix[p][q] = matrix[q][p] = 0;
        rotated = true;
      }
  }
}

void fg_subspace_solve(fg_subspace *subspace) {
  const fg_graph *graph = &subspace->layer->graph;
  const int count = subspace->count;
  double *product = basis_vector(subspace, count);
  square matrix, vectors;
  for (int i = 0; i < count; i++) {
    fg_laplacian_apply(graph, basis_vector(subspace, i), product);
    for (int j = 0; j <= i; j++)
      matrix[i][j] = matrix[j][i] = dot(product, basis_vector(subspace, j), NULL, graph->columns);
  }
  diagonalise(matrix, count, vectors);
  for (int i = 0; i < count; i++) {
    int place = 0;
    for (int j = 0; j < count; j++)
      place += matrix[j][j] < matrix[i][i] || (matrix[j][j] == matrix[i][i] && j < i);
    subspace->value[place] = matrix[i][i];
    memcpy(subspace->mix[place], vectors[i], (size_t)count * sizeof(double));
  }
}

void fg_subspace_vector(const fg_subspace *subspace, int which, int first, double *vector) {
  const fg_index size = subspace->layer->graph.columns;
  memset(vector, 0, (size_t)size * sizeof *vector);
  if (which >= subspace->count) return;
  for (int j = first; j < subspace->count; j++) {
    const double *part = basis_vector(subspace, j), share = subspace->mix[which][j];
    for (fg_index k = 0; k < size; k++) vector[k] += share * part[k];
  }
}
