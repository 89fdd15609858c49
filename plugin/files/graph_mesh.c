#include "files/graph_mesh.h"

static void write_nodes(const fg_item *positions, bool is_old, FILE *out) {
  const long long count = positions->columns;
  if (is_old)
    fprintf(out, "$Nodes\n%lld\n", count);
  else
    fprintf(out, "$Nodes\n1 %lld 1 %lld\n1 1 0 %lld\n", count, count, count);
  for (long long k = 0; !is_old && k < count; k++) fprintf(out, "%lld\n", k + 1);
  for (long long k = 0; k < count; k++) {
    if (is_old) fprintf(out, "%lld ", k + 1);
    for (int axis = 0; axis < 3; axis++) {
      print_exactly(positions->values[3 * k + axis], out);
      fputc(axis < 2 ? ' ' : '\n', out);
    }
  }
  fputs("$EndNodes\n", out);
}

static void write_lines(const fg_item *graph, bool is_old, FILE *out) {
  const long long count = graph->starts[graph->columns] / 2;
  long long tag = 0;
  if (is_old)
    fprintf(out, "$Elements\n%lld\n", count);
  else
    fprintf(out, "$Elements\n1 %lld 1 %lld\n1 1 1 %lld\n", count, count, count);
  for (fg_index vertex = 0; vertex < graph->columns; vertex++)
    for (fg_offset k = graph->starts[vertex]; k < graph->starts[vertex + 1]; k++)
      if (vertex < graph->indices[k])
        fprintf(out, "%lld %s%d %d\n", ++tag, is_old ? "1 2 0 1 " : "", vertex + 1,
                graph->indices[k] + 1);
  fputs("$EndElements\n", out);
}

bool graph_mesh_write(const fg_item *graph, const fg_item *positions, double version, FILE *out,
                      journal *log) {
  const bool is_old = version == 2.2;
  if (!is_old && version != 4.1 && version != 0)
    return misuse(log, "a graph is written as msh22 or msh41");
  fprintf(out, "$MeshFormat\n%s 0 8\n$EndMeshFormat\n", is_old ? "2.2" : "4.1");
  write_nodes(positions, is_old, out);
  write_lines(graph, is_old, out);
  return true;
}
