/* The `decompose` method: its options, report, tables and views. */
#include "base/arrays.h"
#include "base/progress.h"
#include "decompose/bordered.h"
#include "decompose/partition.h"
#include "decompose/weights.h"
#include "mesh/clauses.h"
#include "methods/report/result.h"

#include <string.h>

typedef struct decomposition {
  const fg_mesh *mesh;
  fg_decompose_options options;
  fg_partition_plan plan;
  int by_unknowns, objective; /* positions among their choices */
  double *weights;            /* of every element, or NULL */
  fg_domain domain;           /* the main elements */
  fg_split split;
  fg_index *element_part; /* of every element */
  fg_result out;
  fg_pool pool;
} decomposition;

static fg_status read_options(decomposition *d, fg_context *context) {
  fg_status status = FG_OK;
  static const fg_graph_kind graphs[] = {FG_GRAPH_AUTO, FG_GRAPH_ASSOCIATE, FG_GRAPH_INCIDENCE};
  const fg_decompose_options *given = &d->options;
  int method = 0, graph = 0;
  FG_TRY(fg_choose(given->method, FG_DECOMPOSE_METHODS, "method", &method, context));
  FG_TRY(fg_choose(given->graph, FG_DECOMPOSE_GRAPHS, "graph", &graph, context));
  FG_TRY(fg_choose(given->balance, FG_DECOMPOSE_BALANCES, "balance", &d->by_unknowns, context));
  FG_TRY(fg_choose(given->objective, FG_DECOMPOSE_OBJECTIVES, "objective", &d->objective, context));
  d->plan =
      (fg_partition_plan){given->parts ? given->parts : 2, (fg_split_method)method, graphs[graph]};
  if (fg_span_trim(fg_span_of(given->weights)).length == 0) goto done;
  if (d->by_unknowns)
    FG_TRY(fg_fail(
        context, FG_BAD_OPTION,
        "weights belong to elements, so they cannot go with the balance unknowns; leave one out"));
  d->weights = fg_take(&d->pool, d->mesh->element_count, sizeof *d->weights);
  status = fg_pool_check(&d->pool, context);
done:
  return status;
}

/* The copies of a main element in an MSH 2 file are no load, and must stay with it. */
static void host_copies(const fg_mesh *mesh, fg_index *host) {
  for (fg_index element = 0, original = 0; element < mesh->element_count; element++) {
    if (!fg_is_copy(mesh, element)) original = element;
    if (element != original && host[element] == FG_NONE) host[element] = original;
  }
}

/* Splits the main elements. Each other element goes with its host, and a lone point to part 0. */
static fg_status split_mesh(decomposition *d, fg_context *context) {
  fg_status status = FG_OK;
  const fg_mesh *mesh = d->mesh;
  fg_index *host = fg_take(&d->pool, mesh->element_count, sizeof *host);
  fg_index *elements = fg_take(&d->pool, mesh->element_count, sizeof *elements);
  fg_index *part = fg_take(&d->pool, mesh->element_count, sizeof *part);
  d->element_part = fg_take_filled(&d->pool, mesh->element_count, 0);
  FG_TRY(fg_pool_check(&d->pool, context));
  FG_TRY(fg_element_hosts(mesh, host, context));
  host_copies(mesh, host);
  const fg_index count = fg_main_elements(mesh, host, elements);
  if (d->weights)
    FG_TRY(fg_read_weights(mesh, d->options.weights, count, elements, d->weights, context));
  const fg_split_method method = d->plan.method;
  const fg_domain_plan plan = {.load = d->weights       ? FG_LOAD_WEIGHTS
                                       : d->by_unknowns ? FG_LOAD_UNKNOWNS
                                                        : FG_LOAD_ELEMENTS,
                               .weights = d->weights,
                               .local = method == FG_SPLIT_AUTO,
                               .generators =
                                   method == FG_SPLIT_SPECTRAL || method == FG_SPLIT_SEQUENTIAL};
  FG_TRY(fg_domain_build(mesh, count, elements, &plan, &d->domain, context));
  FG_TRY(fg_partition_domain(&d->domain, &d->plan, part, context));
  FG_TRY(fg_split_create(&d->domain, d->plan.parts, part, &d->split, context));
  fg_split_judge(&d->split);
  fg_split_count_pieces(&d->split);
  for (fg_index k = 0; k < count; k++) d->element_part[d->domain.elements[k]] = part[k];
  for (fg_index element = 0; element < mesh->element_count; element++)
    if (host[element] != FG_NONE) d->element_part[element] = d->element_part[host[element]];
done:
  return status;
}

static void add_product(const fg_product *product, fg_result *out) {
  fg_text name = {.pool = &out->pool};
  fg_name_product(product, &name);
  if (!name.letters) return;
  fg_result_text(out, "product", "%s", name.letters);
  fg_result_number(out, "second_eigenvalue", product->eigenvalue);
}

/* Puts the loads in the caller's units. Returns the heaviest over the mean, less 1. */
static double final_loads(decomposition *d) {
  const fg_split *split = &d->split;
  double total = 0, heaviest = 0;
  for (fg_index part = 0; d->weights && part < split->parts; part++) split->load[part] = 0;
  for (fg_index k = 0; d->weights && k < d->domain.count; k++)
    split->load[split->part[k]] += d->weights[d->domain.elements[k]];
  for (fg_index part = 0; part < split->parts; part++) {
    total += split->load[part];
    heaviest = FG_MAX(heaviest, split->load[part]);
  }
  const double mean = total / split->parts;
  return FG_MAX(heaviest - mean, 0) / mean;
}

static void add_report(decomposition *d, double seconds) {
  const fg_split *split = &d->split;
  fg_result *out = &d->out;
  const double imbalance = final_loads(d);
  fg_result_number(out, "parts", split->parts);
  fg_result_number(out, "interface_nodes", split->interface_nodes);
  fg_result_number(out, "imbalance", imbalance);
  if (d->weights)
    fg_result_text(out, "balance", "weights");
  else
    fg_result_choice(out, "balance", FG_DECOMPOSE_BALANCES, d->by_unknowns);
  fg_result_numbers(out, "loads", split->load, split->parts);
  fg_result_number(out, "disconnected_parts", split->disconnected);
  fg_result_choice(out, "method", FG_DECOMPOSE_METHODS, (int)d->plan.method);
  fg_result_choice(out, "graph", FG_GRAPHS, (int)d->plan.graph);
  add_product(&d->domain.product, out);
  fg_result_number(out, "seconds.decompose", seconds);
  if (split->broken > 0)
    fg_result_warn(out,
                   "no balanced split into connected parts was found, so %d of the %d are in "
                   "pieces; try another method or number of parts",
                   split->broken, split->parts);
  /* Counts of elements that are less than one above the mean cannot be lower. */
  const bool is_least =
      !d->weights && !d->by_unknowns && imbalance * d->domain.count < split->parts - 0.5;
  if (imbalance > FG_IMBALANCE && !is_least)
    fg_result_warn(out,
                   "the heaviest part is %.1f%% over the mean; fewer parts would balance better",
                   100 * imbalance);
}

static void add_assignment(decomposition *d) {
  fg_text text = {.pool = &d->out.pool};
  for (fg_index element = 0; element < d->mesh->element_count; element++)
    fg_text_append(&text, FG_TAG "\t%d\n", d->mesh->element_tag[element],
                   d->element_part[element] + 1);
  fg_result_table(&d->out, FG_TABLE, "assignment", &text);
}

static void add_views(decomposition *d) {
  const fg_mesh *mesh = d->mesh;
  double *field = fg_result_view(&d->out, FG_ELEMENT_FIELD, FG_STYLE_CLASSES, "Parts",
                                 mesh->element_count, 1, 1);
  for (fg_index k = 0; field && k < d->domain.count; k++)
    field[d->domain.elements[k]] = d->split.part[k] + 1;
  if (d->split.interface_nodes == 0) return;
  double *point = fg_result_view(&d->out, FG_POINTS, FG_STYLE_PLAIN, "Interface nodes",
                                 d->split.interface_nodes, 4, 1);
  for (fg_index node = 0; point && node < mesh->node_count; node++) {
    if (!fg_on_interface(&d->domain, d->split.part, d->domain.node_rank[node])) continue;
    memcpy(point, mesh->xyz[node], sizeof mesh->xyz[node]);
    point[3] = 1;
    point += 4;
  }
}

/* The numbering if it was asked for, and the pattern that it gives, or that a quick one would. */
static fg_status add_numbering(decomposition *d, fg_context *context) {
  fg_status status = FG_OK;
  const fg_mesh *mesh = d->mesh;
  fg_graph clique = {0};
  const fg_order_plan plan = {.objective = (fg_objective)FG_MAX(d->objective - 1, 0),
                              .effort = d->objective > 0 ? FG_EFFORT_NORMAL : FG_EFFORT_FAST,
                              .whole_size = mesh->node_count};
  const fg_numbering numbering = fg_numbering_take(mesh, &d->pool);
  double *interior = fg_take(&d->pool, d->plan.parts, sizeof *interior);
  fg_index *rank = fg_take(&d->pool, mesh->node_count, sizeof *rank);
  FG_TRY(fg_pool_check(&d->pool, context));
  FG_TRY(fg_mesh_clique_graph(mesh, &clique, context));
  FG_TRY(
      fg_number_bordered(&d->split, d->element_part, &clique, &plan, numbering, interior, context));
  if (d->objective > 0) {
    fg_result_numbers(&d->out, "interior_nodes", interior, d->plan.parts);
    fg_result_indices(&d->out, "node_order", numbering.nodes, mesh->node_count);
    fg_result_indices(&d->out, "element_order", numbering.elements, mesh->element_count);
  }
  fg_invert(numbering.nodes, mesh->node_count, rank);
  if (d->options.views) fg_result_pattern(&d->out, "Block pattern", &clique, rank, rank, true);
done:
  fg_sparse_free(&clique);
  return status;
}

fg_status fg_decompose(const fg_mesh *mesh, const fg_decompose_options *options, fg_result **result,
                       fg_context *context) {
  fg_status status = FG_OK;
  decomposition d = {.mesh = mesh};
  const double began = fg_seconds();
  FG_TRY(fg_method_begin(mesh, options, &d.options, sizeof d.options, result, context));
  FG_TRY(fg_mesh_require_geometry(mesh, "decompose", context));
  FG_TRY(read_options(&d, context));
  const bool numbered = d.options.views || d.objective > 0;
  const double splitting = numbered ? 0.8 : 1; /* its share of the time */
  fg_stretch step;
  FG_TRY(fg_stretch_end(&step, split_mesh(&d, fg_stretch_begin(&step, 0, splitting, context))));
  add_report(&d, fg_seconds() - began);
  fg_result_indices(&d.out, "element_part", d.element_part, mesh->element_count);
  if (d.options.assignment) add_assignment(&d);
  if (d.options.views) add_views(&d);
  if (numbered)
    FG_TRY(
        fg_stretch_end(&step, add_numbering(&d, fg_stretch_begin(&step, splitting, 1, context))));
done:
  fg_pool_free(&d.split.pool);
  fg_domain_free(&d.domain);
  fg_pool_free(&d.pool);
  return fg_result_deliver(&d.out, status, result, context);
}
