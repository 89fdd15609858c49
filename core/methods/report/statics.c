#include "methods/report/statics.h"

#include "formats/sink.h"
#include "sparse/inverse.h"
#include "structure/members.h"

#include <math.h>
#include <string.h>

static const char *type_name(const fg_statics *statics, fg_index column) {
  static const char *const names[] = {"I", "II", "III", "loop", "tie", "-"};
  return names[statics->type[column]];
}

static void put_number(fg_sink *table, uint64_t value, char after) {
  if (value <= INT64_MAX)
    fg_put_integer(table, (int64_t)value);
  else
    fg_put(table, FG_TAG, value);
  fg_put_letter(table, after);
}

/* With room for lines of numbers that have up to eight digits, so that it seldom has to move. */
static fg_sink start_table(const char *heading, fg_index lines, int fields) {
  enum { FIELD = 9 };
  fg_sink table = {0};
  fg_sink_make_room(&table, strlen(heading) + (size_t)lines * (size_t)fields * FIELD);
  fg_put_text(&table, heading);
  return table;
}

/* The result takes over the table's memory, and any failure to get it. */
static void add_table(fg_sink *table, const char *key, fg_result *out) {
  fg_put_letter(table, '\0');
  const fg_text text = {.letters = table->pool.failed ? NULL : table->bytes};
  fg_pool_absorb(&out->pool, &table->pool);
  fg_result_table(out, FG_TABLE, key, &text);
}

static void add_equation_table(const fg_statics *statics, fg_result *out) {
  const fg_structure *structure = statics->structure;
  fg_index *place_of = fg_take(&out->pool, structure->equation_count, sizeof *place_of);
  if (!place_of) return;
  for (fg_index place = 0; place < structure->places; place++)
    if (structure->equation[place] != FG_NONE) place_of[fg_row_of_place(statics, place)] = place;
  fg_sink table = start_table("equation\tnode\tdirection\n", structure->equation_count, 3);
  for (fg_index row = 0; row < structure->equation_count; row++) {
    const fg_index place = place_of[row], hinge = place - fg_node_places(structure);
    put_number(&table, (uint64_t)row + 1, '\t');
    put_number(&table, structure->mesh->node_tag[fg_node_of_place(structure, place)], '\t');
    fg_put_text(&table,
                fg_direction_name(hinge < 0 ? structure->direction[place % structure->freedoms]
                                            : structure->hinges[hinge].direction));
    if (hinge >= 0)
      fg_put(&table, " of element " FG_TAG,
             structure->mesh->element_tag[structure->elements[structure->hinges[hinge].member]]);
    fg_put_letter(&table, '\n');
  }
  fg_give_back(&out->pool, place_of);
  add_table(&table, "equations", out);
}

static void add_force_table(const fg_statics *statics, fg_result *out) {
  enum { AHEAD = 16 }; /* columns: their forces are in an order that is random to the cache */
  const fg_structure *structure = statics->structure;
  const fg_mesh *mesh = structure->mesh;
  const fg_index forces = fg_force_count(statics);
  fg_index *element_of = fg_take(&out->pool, forces, sizeof *element_of);
  if (!element_of) return;
  for (fg_index e = 0; e < structure->element_count; e++)
    for (fg_index force = statics->first_force[e]; force < statics->first_force[e + 1]; force++)
      element_of[force] = structure->elements[e];
  fg_sink table = start_table("force\telement\tfrom\tto\tkind\n", forces, 5);
  for (fg_index column = 0; column < forces; column++) {
    if (forces - column > 2 * AHEAD) {
      __builtin_prefetch(&element_of[fg_force_of_column(statics, column + 2 * AHEAD)]);
      const fg_index soon = fg_force_of_column(statics, column + AHEAD);
      __builtin_prefetch(&mesh->element_tag[element_of[soon]]);
      __builtin_prefetch(statics->ends[soon]);
    }
    const fg_index force = fg_force_of_column(statics, column);
    const int which = structure->kind == FG_FRAME ? force % fg_member_forces(structure) : 0;
    put_number(&table, (uint64_t)column + 1, '\t');
    put_number(&table, mesh->element_tag[element_of[force]], '\t');
    for (int end = 0; end < 2; end++)
      put_number(&table, mesh->node_tag[statics->ends[force][end]], '\t');
    fg_put_text(&table, fg_member_force_name(structure, which));
    fg_put_letter(&table, '\n');
  }
  fg_give_back(&out->pool, element_of);
  add_table(&table, "forces", out);
}

void fg_add_statics_tables(const fg_statics *statics, fg_result *out) {
  add_equation_table(statics, out);
  add_force_table(statics, out);
  if (!statics->type) return;
  fg_sink table = start_table("vector\ttype\tnonzeros\n", statics->basis.columns, 3);
  for (fg_index column = 0; column < statics->basis.columns; column++) {
    put_number(&table, (uint64_t)column + 1, '\t');
    fg_put_text(&table, type_name(statics, column));
    fg_put_letter(&table, '\t');
    put_number(&table, (uint64_t)fg_sparse_length(&statics->basis, column), '\n');
  }
  add_table(&table, "vectors", out);
}

/* A bar shows its tension. A frame's member has several forces, and shows their joint size. */
static fg_status add_self_stress(const fg_statics *statics, fg_index column, fg_result *out,
                                 fg_context *context) {
  fg_status status = FG_OK;
  fg_pool pool = {0};
  const fg_sparse *basis = &statics->basis;
  const bool frame = statics->structure->kind == FG_FRAME;
  double *shown = fg_take_zeroed(&pool, basis->rows, sizeof *shown);
  fg_text title = {.pool = &pool};
  fg_text_append(&title, "Self-stress %d", column + 1);
  if (statics->type[column] != FG_TYPE_OTHER)
    fg_text_append(&title, " (%s)", type_name(statics, column));
  FG_TRY(fg_pool_check(&pool, context));
  fg_index count = 0;
  for (fg_offset k = basis->start[column]; k < basis->start[column + 1]; k++) {
    fg_index force = fg_force_of_column(statics, basis->index[k]);
    if (frame) force -= force % statics->structure->freedoms;
    count += shown[force] == 0 && basis->value[k] != 0;
    shown[force] = frame ? hypot(shown[force], basis->value[k]) : basis->value[k];
  }
  double *segment = fg_result_view(out, FG_SEGMENTS, frame ? FG_STYLE_COLOURS : FG_STYLE_SIGNED,
                                   title.letters, count, 7, 1);
  for (fg_index force = 0; segment && force < basis->rows; force++) {
    if (shown[force] == 0) continue;
    for (int end = 0; end < 2; end++, segment += 3)
      memcpy(segment, statics->structure->mesh->xyz[statics->ends[force][end]], sizeof(double[3]));
    *segment++ = shown[force];
  }
done:
  fg_pool_free(&pool);
  return status;
}

/* The diagonal of B1 (B1ᵀ B1)⁻¹ B1ᵀ, by force, which is the same for every basis. */
static fg_status project_forces(const fg_statics *statics, double *of_force, fg_context *context) {
  fg_status status = FG_OK;
  fg_sparse rows = {0}, gram = {0};
  fg_inverse inverse = {0};
  FG_TRY(fg_sparse_transpose(&statics->basis, &rows, context));
  FG_TRY(fg_sparse_multiply(&rows, &statics->basis, &gram, context));
  FG_TRY(fg_invert_on_pattern(&gram, &inverse, context));
  for (fg_index f = 0; f < rows.columns; f++)
    for (fg_offset i = rows.start[f]; i < rows.start[f + 1]; i++)
      for (fg_offset j = rows.start[f]; j <= i; j++)
        of_force[fg_force_of_column(statics, f)] +=
            (1 + (j < i)) * rows.value[i] * rows.value[j] *
            fg_inverse_entry(&inverse, rows.index[i], rows.index[j]);
done:
  fg_pool_free(&inverse.pool);
  fg_sparse_free(&rows);
  fg_sparse_free(&gram);
  return status;
}

/* The redundancy if every force had the same flexibility. Where that would take over a second or
 * so, each self-stress is just shared among its elements by the squares of its forces. */
static fg_status add_redundancy(const fg_statics *statics, fg_result *out, fg_context *context) {
  enum { MOST_VECTORS = 6000, MOST_ENTRIES = 200000 };
  const fg_structure *structure = statics->structure;
  const fg_sparse *basis = &statics->basis;
  double *of_force = fg_take_zeroed(&out->pool, basis->rows, sizeof *of_force);
  if (!of_force) return fg_no_memory(context);
  const bool is_small = basis->columns <= MOST_VECTORS && fg_sparse_count(basis) <= MOST_ENTRIES;
  const fg_status status = is_small ? project_forces(statics, of_force, context) : FG_FAILED;
  if (status != FG_OK && status != FG_FAILED) return status;
  for (fg_offset k = 0; status == FG_FAILED && k < fg_sparse_count(basis); k++)
    of_force[fg_force_of_column(statics, basis->index[k])] += basis->value[k] * basis->value[k];
  double *share = fg_result_view(out, FG_ELEMENT_FIELD, FG_STYLE_COLOURS,
                                 status == FG_OK ? "Redundancy" : "Share of this basis",
                                 structure->mesh->element_count, 1, 1);
  for (fg_index e = 0; share && e < structure->element_count; e++) {
    share[structure->elements[e]] = 0;
    for (fg_index force = statics->first_force[e]; force < statics->first_force[e + 1]; force++)
      share[structure->elements[e]] += of_force[force];
  }
  fg_give_back(&out->pool, of_force);
  return FG_OK;
}

/* If the whole product would be too large, only every so many rows of B1 go into it. */
static fg_status add_gram_pattern(const fg_sparse *basis, fg_result *out, fg_context *context) {
  enum { MOST_PRODUCTS = 20000000 };
  fg_status status = FG_OK;
  fg_pool pool = {0};
  fg_sparse pattern = *basis, sample = {0}, gram = {0};
  pattern.value = NULL;
  fg_index *row_rank = fg_take_zeroed(&pool, basis->rows, sizeof *row_rank), rows = 0;
  FG_TRY(fg_pool_check(&pool, context));
  double products = 0;
  for (fg_offset k = 0; k < fg_sparse_count(basis); k++)
    products += 2.0 * row_rank[basis->index[k]]++ + 1;
  const fg_offset stride = 1 + (fg_offset)(products / MOST_PRODUCTS);
  for (fg_index row = 0; row < basis->rows; row++) row_rank[row] = row % stride ? FG_NONE : rows++;
  FG_TRY(fg_sparse_select(&pattern, rows, row_rank, basis->columns, NULL, &sample, context));
  FG_TRY(fg_sparse_gram(&sample, &gram, context));
  fg_result_pattern(out, stride > 1 ? "Pattern of B1'B1 (sampled)" : "Pattern of B1'B1", &gram,
                    NULL, NULL, false);
done:
  fg_sparse_free(&sample);
  fg_sparse_free(&gram);
  fg_pool_free(&pool);
  return status;
}

static fg_index longest_column(const fg_sparse *matrix) {
  fg_index longest = 0;
  for (fg_index j = 1; j < matrix->columns; j++)
    if (fg_sparse_length(matrix, j) > fg_sparse_length(matrix, longest)) longest = j;
  return longest;
}

fg_status fg_add_basis_views(const fg_statics *statics, fg_index column, fg_result *out,
                             fg_context *context) {
  fg_status status = FG_OK;
  const fg_sparse *basis = &statics->basis;
  if (basis->columns > 0)
    FG_TRY(
        add_self_stress(statics, column == FG_NONE ? longest_column(basis) : column, out, context));
  FG_TRY(add_redundancy(statics, out, context));
  fg_result_pattern(out, "Pattern of A", &statics->equilibrium, NULL, NULL, false);
  fg_result_pattern(out, "Pattern of B1", basis, NULL, NULL, false);
  status = add_gram_pattern(basis, out, context);
done:
  return status;
}

void fg_report_near_mechanisms(const fg_motions *motions, fg_result *out) {
  const double rounding = motions->bodies.structure->rounding;
  fg_result_number(out, "near_mechanisms", motions->near);
  fg_result_number(out, "tolerance", rounding);
  if (motions->near > 0)
    fg_result_warn(out,
                   "the counts include %d mechanism%s to within the rounding of the coordinates "
                   "(%.2g), and as many self-stresses; if the coordinates are exact, give a "
                   "tolerance such as 1e-15",
                   motions->near, motions->near > 1 ? "s" : "", rounding);
}
