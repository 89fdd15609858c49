/* The cycle basis of a mesh: weights in, and the report, tables and views out. */
#include "base/vectors.h"
#include "graph/cycles/bases.h"
#include "methods/report/joints.h"
#include "order/cycle_order.h"
#include "structure/beam.h"
#include "structure/member_network.h"

static bool is_given(const char *text) { return fg_span_trim(fg_span_of(text)).length > 0; }

/* By default a named method gets no exchanges, and short cycles only where that takes a moment. */
static fg_status make_plan(const fg_cycle_basis_options *options, const fg_structure *structure,
                           fg_basis_plan *plan, fg_context *context) {
  enum { FEW_MEMBERS = 500 };
  static const int sweeps[] = {400, 0, 400, 4000}; /* by FG_CYCLE_EXCHANGES */
  fg_status status = FG_OK;
  int objective = 0, method = 0, exchanges = 0;
  FG_TRY(fg_choose(options->objective, FG_CYCLE_OBJECTIVES, "objective", &objective, context));
  FG_TRY(fg_choose(options->method, FG_CYCLE_METHODS, "method", &method, context));
  FG_TRY(fg_choose(options->exchanges, FG_CYCLE_EXCHANGES, "exchanges", &exchanges, context));
  const fg_span name = fg_choice_name(FG_CYCLE_METHODS, method);
  if (objective == 0)
    objective = options->cutsets || fg_needs_stiffness(method) ? FG_CONDITIONING : FG_LENGTH;
  *plan = (fg_basis_plan){options->cutsets != 0, objective, method, sweeps[exchanges],
                          structure->dimension == 3};
  const bool is_slow =
      objective == FG_LENGTH && !plan->cutsets && structure->element_count > FEW_MEMBERS;
  if (exchanges == 0 && (method != FG_BASIS_AUTO || is_slow)) plan->sweeps = 0;
  if (method != FG_BASIS_AUTO && fg_finds_cutsets(method) != plan->cutsets)
    FG_TRY(fg_fail(context, FG_BAD_OPTION,
                   "the method %.*s is for %s; choose another method, or turn cutsets %s",
                   name.length, name.first, plan->cutsets ? "cycles" : "cutsets",
                   plan->cutsets ? "off" : "on"));
  if (fg_needs_stiffness(method) && objective != FG_CONDITIONING)
    FG_TRY(fg_fail(context, FG_BAD_OPTION,
                   "the method %.*s goes by stiffness; give it the objective conditioning",
                   name.length, name.first));
  const bool materials = is_given(options->materials);
  const bool weights = is_given(options->weights);
  if (materials && (weights || objective != FG_CONDITIONING))
    FG_TRY(fg_fail(context, FG_BAD_OPTION,
                   "materials stand in place of weights, and only for the objective conditioning"));
  if (weights && objective == FG_OVERLAP)
    FG_TRY(
        fg_fail(context, FG_BAD_OPTION, "the objective overlap takes no weights; leave them out"));
done:
  return status;
}

/* A member that no clause names keeps the weight 1. */
static fg_status read_weights(const fg_structure *structure, const char *text, double *weight,
                              fg_context *context) {
  fg_status status = FG_OK;
  fg_clauses clauses = {0};
  FG_TRY(fg_parse_clauses(structure->mesh, text, "w", "weights", &clauses, context));
  for (const fg_clause *clause = clauses.clause; clause < clauses.clause + clauses.count;
       clause++) {
    const double value = clause->terms[clause->term_count - 1].value;
    fg_index members = 0;
    for (fg_index k = 0; k < clause->element_count; k++) {
      const fg_index member = fg_structure_position(structure, clause->elements[k]);
      if (member != FG_NONE) weight[member] = value;
      members += member != FG_NONE;
    }
    if (!(value > 0) || members == 0)
      FG_TRY(fg_fail(context, members ? FG_BAD_OPTION : FG_BAD_INPUT, "weights of \"%.*s\": %s",
                     clause->group.length, clause->group.first,
                     members ? "a weight must be positive" : "the group holds no members"));
  }
done:
  fg_pool_free(&clauses.pool);
  return status;
}

/* The trace of each member's stiffness matrix (3-61), or for cycles its inverse. */
static fg_status weigh_by_materials(const fg_mesh *mesh, const fg_cycle_basis_options *options,
                                    double *weight, fg_context *context) {
  fg_model model = {0};
  const fg_texts texts = {
      .kind = options->structure, .groups = options->groups, .materials = options->materials};
  const fg_status status = fg_model_create(mesh, &texts, &model, context);
  for (fg_index member = 0; status == FG_OK && member < model.structure.element_count; member++) {
    const int size = 2 * model.structure.freedoms;
    double stiffness[4 * FG_DIRECTIONS * FG_DIRECTIONS], trace = 0;
    fg_beam_stiffness(&model, member, stiffness);
    for (int k = 0; k < size; k++) trace += stiffness[k * size + k];
    weight[member] = options->cutsets ? trace : 1 / trace;
  }
  fg_model_free(&model);
  return status;
}

/* Weights that are farther apart would be lost in sums. */
static fg_status check_weights(const fg_structure *structure, const double *weight,
                               fg_context *context) {
  const fg_tag *tags = structure->mesh->element_tag;
  fg_index light = 0, heavy = 0;
  for (fg_index member = 1; member < structure->element_count; member++) {
    if (weight[member] < weight[light]) light = member;
    if (weight[member] > weight[heavy]) heavy = member;
  }
  if (weight[heavy] <= 1e12 * weight[light] && weight[light] >= 1e-100 && weight[heavy] <= 1e100)
    return FG_OK;
  return fg_fail(context, FG_BAD_INPUT,
                 "the weights run from %g (element " FG_TAG ") to %g (element " FG_TAG
                 "); keep them within a factor of 1e12, and from 1e-100 to 1e100",
                 weight[light], tags[structure->elements[light]], weight[heavy],
                 tags[structure->elements[heavy]]);
}

/* For conditioning, the user's weights are stiffnesses, by default one over the length. */
static fg_status weigh(const fg_structure *structure, const fg_cycle_basis_options *options,
                       const fg_basis_plan *plan, double *weight, fg_context *context) {
  fg_status status = FG_OK;
  const fg_span text = fg_span_trim(fg_span_of(options->weights));
  const bool conditioning = plan->objective == FG_CONDITIONING;
  if (is_given(options->materials)) {
    FG_TRY(weigh_by_materials(structure->mesh, options, weight, context));
  } else if (fg_span_is(text, "length") || (conditioning && text.length == 0)) {
    FG_TRY(fg_check_members(structure, context));
    for (fg_index member = 0; member < structure->element_count; member++) {
      const double length = fg_first_edge_length(structure, member);
      weight[member] = conditioning && plan->cutsets ? 1 / length : length;
    }
  } else {
    FG_TRY(read_weights(structure, options->weights, weight, context));
    for (fg_index member = 0; member < structure->element_count; member++)
      if (conditioning && !plan->cutsets) weight[member] = 1 / weight[member];
  }
  status = check_weights(structure, weight, context);
done:
  return status;
}

static fg_status report(const fg_network *network, const fg_basis_plan *plan,
                        const fg_sparse *basis, fg_result *out, fg_context *context) {
  fg_status status = FG_OK;
  fg_basis_figures figures;
  fg_index longest = 0;
  FG_TRY(fg_measure_basis(network, plan->objective, basis, &figures, context));
  for (fg_index set = 0; set < basis->columns; set++)
    longest = FG_MAX(longest, fg_sparse_length(basis, set));
  fg_result_number(out, "members", network->edges);
  fg_result_number(out, "cycles", plan->cutsets ? network->edges - basis->columns : basis->columns);
  if (plan->cutsets) fg_result_number(out, "cutsets", basis->columns);
  fg_result_choice(out, "objective", FG_CYCLE_OBJECTIVES, (int)plan->objective);
  fg_result_choice(out, "method", FG_CYCLE_METHODS, (int)plan->method);
  fg_result_number(out, "total_length",
                   plan->objective == FG_LENGTH ? figures.weight : figures.length);
  fg_result_number(out, "longest", longest);
  fg_result_number(out, "nonzeros", figures.length);
  fg_result_number(out, "adjacency_nonzeros", figures.nonzeros);
  fg_result_number(out, "adjacency_bandwidth", figures.bandwidth);
  if (figures.condition > 0) fg_result_number(out, "condition", figures.condition);
done:
  return status;
}

/* The nodes of a walk. Where it passes through the ground, both supports are named. */
static void list_nodes(const fg_structure *structure, const fg_sparse *basis, fg_index cycle,
                       fg_text *text) {
  const fg_tag *tags = structure->mesh->node_tag;
  fg_index at = FG_NONE;
  for (fg_offset k = basis->start[cycle]; k < basis->start[cycle + 1]; k++) {
    const fg_index *ends = fg_structure_nodes(structure, basis->index[k]);
    const fg_index from = ends[basis->value[k] < 0];
    if (from != at) fg_text_append(text, "%s" FG_TAG, at == FG_NONE ? "\t" : " ", tags[from]);
    at = ends[basis->value[k] > 0];
    fg_text_append(text, " " FG_TAG, tags[at]);
  }
}

static void list_sets(const fg_structure *structure, const fg_sparse *basis, bool cutsets,
                      fg_result *out) {
  fg_text text = {.pool = &out->pool};
  fg_text_append(&text, cutsets ? "cutset\tmembers\n" : "cycle\tmembers\tnodes\n");
  for (fg_index set = 0; set < basis->columns; set++) {
    fg_text_append(&text, "%d", set + 1);
    for (fg_offset k = basis->start[set]; k < basis->start[set + 1]; k++)
      fg_text_append(&text, "%c%s" FG_TAG, k == basis->start[set] ? '\t' : ' ',
                     basis->value[k] < 0 ? "-" : "",
                     structure->mesh->element_tag[structure->elements[basis->index[k]]]);
    if (!cutsets) list_nodes(structure, basis, set, &text);
    fg_text_append(&text, "\n");
  }
  fg_result_table(out, FG_TABLE, "list", &text);
}

static fg_status add_matrix(const fg_structure *structure, const fg_sparse *basis, fg_result *out,
                            fg_context *context) {
  fg_sparse by_member = {0};
  fg_text text = {.pool = &out->pool};
  fg_text_append(&text, "column\telement\n");
  for (fg_index member = 0; member < structure->element_count; member++)
    fg_text_append(&text, "%d\t" FG_TAG "\n", member + 1,
                   structure->mesh->element_tag[structure->elements[member]]);
  fg_result_table(out, FG_TABLE, "members", &text);
  const fg_status status = fg_sparse_transpose(basis, &by_member, context);
  if (status == FG_OK) fg_result_matrix(out, "C", &by_member);
  fg_sparse_free(&by_member);
  return status;
}

/* Each set is shrunk towards its centre, so that its neighbours stand apart. */
static void draw_sets(const fg_structure *structure, const fg_sparse *basis, bool cutsets,
                      fg_result *out) {
  const fg_mesh *mesh = structure->mesh;
  const double shrink = cutsets ? 0.4 : 0.8;
  double *row = fg_result_view(out, FG_SEGMENTS, FG_STYLE_CLASSES,
                               cutsets ? "Cutsets, by their number of members"
                                       : "Cycles, by their number of members",
                               fg_sparse_count(basis), 7, 1);
  for (fg_index set = 0; row && set < basis->columns; set++) {
    const fg_index length = fg_sparse_length(basis, set);
    double centre[3] = {0}, middle[3];
    FG_EACH_ROW(member, basis, set) {
      fg_element_centre(mesh, structure->elements[*member], middle);
      fg_add_scaled(centre, 1.0 / length, middle);
    }
    FG_EACH_ROW(member, basis, set) {
      for (int k = 0; k < 6; k++) {
        const double coordinate = mesh->xyz[fg_structure_nodes(structure, *member)[k / 3]][k % 3];
        *row++ = centre[k % 3] + shrink * (coordinate - centre[k % 3]);
      }
      *row++ = length;
    }
  }
}

static void draw_use(const fg_structure *structure, const fg_sparse *basis, bool cutsets,
                     fg_result *out) {
  double *count =
      fg_result_view(out, FG_ELEMENT_FIELD, FG_STYLE_CLASSES,
                     cutsets ? "Cutsets through each member" : "Cycles through each member",
                     structure->mesh->element_count, 1, 1);
  if (!count) return;
  for (fg_index member = 0; member < basis->rows; member++) count[structure->elements[member]] = 0;
  for (fg_offset k = 0; k < fg_sparse_count(basis); k++)
    count[structure->elements[basis->index[k]]]++;
}

fg_status fg_cycle_basis(const fg_mesh *mesh, const fg_cycle_basis_options *given,
                         fg_result **result, fg_context *context) {
  fg_status status = FG_OK;
  fg_cycle_basis_options options;
  fg_result out = {0};
  fg_structure structure = {0};
  fg_network network = {0}, ungrounded = {0};
  int ordering = 0, distance = 0;
  fg_sparse basis = {0};
  fg_basis_plan plan;
  FG_TRY(fg_method_begin(mesh, given, &options, sizeof options, result, context));
  FG_TRY(fg_choose(options.structure, FG_SKELETONS, "structure", &(int){0}, context));
  FG_TRY(fg_choose(options.ordering, FG_CYCLE_ORDERINGS, "ordering", &ordering, context));
  FG_TRY(fg_choose(options.distance, FG_CYCLE_DISTANCES, "distance", &distance, context));
  const double began = fg_seconds();
  const bool truss = fg_span_is(fg_span_trim(fg_span_of(options.structure)), "truss");
  FG_TRY(fg_structure_create(mesh, truss ? "truss" : "frame", options.groups, options.supports,
                             &structure, context));
  FG_TRY(fg_warn_of_joints(&structure, &out, context));
  FG_TRY(make_plan(&options, &structure, &plan, context));
  FG_TRY(fg_network_of_members(&structure, 1, &network, context));
  FG_TRY(weigh(&structure, &options, &plan, network.weight, context));
  const bool wants_exact = !plan.cutsets && plan.objective == FG_LENGTH && !plan.method;
  FG_TRY(fg_network_basis(&network, &plan, &basis, context));
  const double seconds = fg_seconds() - began;
  FG_TRY(fg_network_of_members(&structure, FG_NEVER_GROUNDED, &ungrounded, context));
  FG_TRY(fg_order_cycles(&ungrounded, ordering, distance, &basis, context));

  FG_TRY(report(&network, &plan, &basis, &out, context));
  fg_result_number(&out, "seconds.basis", seconds);
  if (wants_exact && plan.method != FG_BASIS_HORTON)
    fg_result_warn(&out, "this basis may not be minimal, since an exact one would take long; the "
                         "method horton finds one at any cost");
  if (options.list || options.matrices) list_sets(&structure, &basis, plan.cutsets, &out);
  if (options.matrices) FG_TRY(add_matrix(&structure, &basis, &out, context));
  if (options.views && basis.columns > 0) draw_sets(&structure, &basis, plan.cutsets, &out);
  if (options.views) draw_use(&structure, &basis, plan.cutsets, &out);
done:
  fg_sparse_free(&basis);
  fg_network_free(&ungrounded);
  fg_network_free(&network);
  fg_structure_free(&structure);
  return fg_result_deliver(&out, status, result, context);
}
