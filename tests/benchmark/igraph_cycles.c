/* bench_igraph EDGES [CUTOFF]: the total length of igraph's minimum cycle basis of an edge list,
 * and the seconds that it took. CUTOFF limits the depth of its searches. */
#include <igraph.h>
#include <stdlib.h>
#include <time.h>

int main(int count, char **arguments) {
  FILE *file = count > 1 ? fopen(arguments[1], "r") : NULL;
  if (!file) return 1;
  igraph_t graph;
  igraph_vector_int_list_t basis;
  igraph_read_graph_edgelist(&graph, file, 0, IGRAPH_UNDIRECTED);
  fclose(file);
  igraph_vector_int_list_init(&basis, 0);
  const long cutoff = count > 2 ? strtol(arguments[2], NULL, 10) : -1;
  const clock_t began = clock();
  igraph_minimum_cycle_basis(&graph, &basis, cutoff, true, false, NULL);
  const double seconds = (double)(clock() - began) / CLOCKS_PER_SEC;
  long length = 0;
  for (igraph_integer_t k = 0; k < igraph_vector_int_list_size(&basis); k++)
    length += igraph_vector_int_size(igraph_vector_int_list_get_ptr(&basis, k));
  printf("%ld %g\n", length, seconds);
  igraph_vector_int_list_destroy(&basis);
  igraph_destroy(&graph);
  return 0;
}
