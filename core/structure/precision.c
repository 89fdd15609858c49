#include "structure/precision.h"

#include "base/vectors.h"

#include <float.h>
#include <math.h>

/* A place is the exponent of a decimal digit: millimetres are the place -3 of metres. */
enum { NO_PLACE = -1000, MOST_DIGITS = 13, WITNESSES = 3, ENOUGH_WITNESSES = 12 };

/* Of the mean element. Millimetres on a member of half a metre are rounding. Centimetres need more
 * evidence. */
static const double fine_step = 2e-3, coarse_step = 1e-2;

typedef struct survey {
  const fg_structure *structure;
  const double *origin;   /* differences from one node keep their digits when the model is moved */
  double largest, length; /* coordinate; and of the mean element */
} survey;

/* Points `x` at each coordinate of the structure in turn, as number `k` of the mesh. */
#define EACH_COORDINATE(x, k, structure)                                           \
  for (fg_offset k = 0; (k) < 3 * (fg_offset)(structure)->mesh->node_count; (k)++) \
    for (const double *(x) = (structure)->mesh->xyz[(k) / 3] + (k) % 3;            \
         (x) && (structure)->has_node[(k) / 3]; (x) = NULL)

static int first_place(double x) { return (int)floor(log10(fabs(x)) + 1e-14); }

/* The place of the last digit of x, at most `place`; or NO_PLACE if the digits run into `noise`. */
static int last_place(double x, int place, double noise) {
  const double clear = 200; /* a lower ratio of the step to the noise lets chance pass too often */
  for (double step; (step = pow(10, place)) > clear * noise; place--)
    if (fabs(x - step * rint(x / step)) <= noise) return place;
  return NO_PLACE;
}

/* The step of the finest decimal; 0 if it looks typed; or NaN if there is none. */
static double step_of_decimals(const survey *seen) {
  const double noise = 4 * DBL_EPSILON * seen->largest;
  int place = first_place(seen->largest), long_ones = 0;
  EACH_COORDINATE(x, k, seen->structure) {
    place = last_place(*x - seen->origin[k % 3], place, noise);
    if (place == NO_PLACE) return NAN;
  }
  const double step = pow(10, place);
  EACH_COORDINATE(x, k, seen->structure) {
    const double steps = rint(fabs(*x - seen->origin[k % 3]) / step);
    long_ones += long_ones < 100 && steps > 100 && fmod(steps, 10) != 0;
  }
  const double coarsest = long_ones >= ENOUGH_WITNESSES ? coarse_step
                          : long_ones > 0               ? fine_step
                                                        : 0;
  return step <= coarsest * seen->length ? step : 0;
}

static int count_digits(double x, int at_least) {
  const int first = first_place(x);
  const int last = last_place(x, first - at_least + 1, 4 * DBL_EPSILON * fabs(x));
  return last == NO_PLACE ? MOST_DIGITS + 1 : first - last + 1;
}

/* Different whole numbers that each bear out a step. */
typedef struct witnesses {
  int count;
  double value[ENOUGH_WITNESSES];
} witnesses;

/* Returns whether there are enough. */
static bool add_witness(witnesses *so_far, double value) {
  if (so_far->count == ENOUGH_WITNESSES) return true;
  int same = 0;
  while (same < so_far->count && so_far->value[same] != value) same++;
  if (same == so_far->count) so_far->value[so_far->count++] = value;
  return so_far->count == ENOUGH_WITNESSES;
}

/* Whether many values stop at the decimal `step` with fewer than `digits` digits, where rounding to
 * that many would have gone on. Those that end in 5 may be exact halves, and are no evidence. */
static bool stops_at_decimal(const survey *seen, int digits, double step) {
  witnesses found = {0};
  EACH_COORDINATE(x, k, seen->structure) {
    const double steps = rint(fabs(*x) / step);
    if (!(steps < pow(10, digits - 1)) || fmod(steps, 5) == 0) continue;
    if (add_witness(&found, steps)) return true;
  }
  return false;
}

/* With a fixed number of significant digits, the largest coordinates have the coarsest step. It
 * counts where several different values have all those digits. 0 if there is no such number. */
static double step_of_digits(const survey *seen, double decimals) {
  enum { FEWEST_DIGITS = 5, DECADES = 8 };
  const double negligible = seen->largest * 1e-7;
  const int top = first_place(seen->largest);
  int digits = FEWEST_DIGITS, count[DECADES] = {0};
  double witness[DECADES][WITNESSES] = {{0}};
  EACH_COORDINATE(x, k, seen->structure) {
    if (fabs(*x) > negligible) digits = count_digits(*x, digits);
    if (digits > MOST_DIGITS) return 0;
  }
  if (decimals > 0 && stops_at_decimal(seen, digits, decimals)) return 0;
  EACH_COORDINATE(x, k, seen->structure) {
    const int decade = fabs(*x) > negligible ? top - first_place(*x) : DECADES;
    if (decade >= DECADES || count[decade] == WITNESSES) continue;
    if (fabs(*x) != witness[decade][0] && fabs(*x) != witness[decade][1] &&
        count_digits(*x, digits - 1) == digits)
      witness[decade][count[decade]++] = fabs(*x);
  }
  for (int decade = 0; decade < DECADES; decade++)
    if (count[decade] == WITNESSES) return pow(10, top - decade - digits + 1);
  return 0;
}

/* What squared lengths show of a decimal step. */
typedef struct squares {
  double step, reach; /* longer ones have too few digits after the step's square */
  double misfit;      /* the worst, in units of that square */
  int64_t divisor;    /* of them all, in those units */
  witnesses in_need;  /* those that need the step */
} squares;

static void add_square(squares *seen, double length) {
  if (length > seen->reach) return;
  const double units = length / seen->step * (length / seen->step);
  const int64_t whole = llrint(units);
  seen->misfit = fmax(seen->misfit, fabs(units - (double)whole));
  for (int64_t rest = whole, next; seen->divisor != 1 && rest > 0; rest = next)
    next = seen->divisor % rest, seen->divisor = rest;
  if (whole % 100 != 0) add_witness(&seen->in_need, (double)whole);
}

/* Turning a model hides its decimals, but leaves each squared length a whole multiple of the
 * step's square. A regular mesh has a few lengths, which may be so by chance, but their multiples
 * have a large divisor in common. 0 if there is no such step above `finest`. */
static double step_of_lengths(const survey *seen, double finest) {
  const double worst_misfit = 0.1, by_chance = 1e-6, reach = 4; /* in mean elements */
  const fg_structure *structure = seen->structure;
  for (int place = first_place(coarse_step * seen->length); pow(10, place) > finest; place--) {
    squares found = {pow(10, place), .reach = reach * seen->length};
    for (fg_index e = 0; e < structure->element_count && found.misfit < worst_misfit; e++)
      add_square(&found, fg_first_edge_length(structure, e));
    if (found.misfit >= worst_misfit) continue;
    const int needed = found.step > fine_step * seen->length ? ENOUGH_WITNESSES : 2;
    const int count = found.in_need.count;
    const bool is_sure = count >= needed && pow(2 * found.misfit, count) < by_chance;
    return is_sure && found.divisor < 100 ? found.step : 0;
  }
  return 0;
}

static double step_of_floats(const survey *seen) {
  if (seen->largest > FLT_MAX) return 0;
  EACH_COORDINATE(x, k, seen->structure) {
    if (*x != (float)*x) return 0;
  }
  return ldexp(FLT_EPSILON, ilogb(seen->largest));
}

double fg_typical_length(const fg_structure *structure) {
  double sum = 0;
  for (fg_index e = 0; e < structure->element_count; e++) sum += fg_first_edge_length(structure, e);
  return sum / structure->element_count;
}

/* Finer rounding leaves no trace once a model is turned, so every model is taken to have this much.
 * A structure so near to a mechanism is 1e10 times softer than its elements. The thinnest cell must
 * stay clear of it; and along a very long truss, even this could make a false mechanism. */
static double least_rounding(const survey *seen) {
  const double of_mean = 1e-5, of_shortest = 1e-2, longest_truss = 200;
  const fg_structure *structure = seen->structure;
  const fg_mesh *mesh = structure->mesh;
  if (structure->kind == FG_TRUSS && structure->size > longest_truss * seen->length) return 0;
  double square = INFINITY, span[3];
  for (fg_index e = 0; e < structure->element_count; e++) {
    const fg_index *nodes = fg_structure_nodes(structure, e);
    for (int k = fg_element_size(mesh, structure->elements[e]) - 1; k > 0; k--) {
      fg_subtract(mesh->xyz[nodes[k]], mesh->xyz[nodes[0]], span);
      square = FG_MIN(square, fg_dot(span, span));
    }
  }
  return fmin(of_mean * seen->length, of_shortest * sqrt(square));
}

static double step_of_rounding(const survey *seen) {
  const double decimals = step_of_decimals(seen), finest = 1e-6 * seen->length;
  if (decimals == 0) return 0;
  const double step = fmax(fmax(decimals, step_of_digits(seen, decimals)), step_of_floats(seen));
  return step > 0 ? fmin(step, coarse_step * seen->length) : step_of_lengths(seen, finest);
}

double fg_coordinate_rounding(const fg_structure *structure) {
  survey seen = {structure, structure->mesh->xyz[fg_structure_nodes(structure, 0)[0]],
                 .length = fg_typical_length(structure)};
  EACH_COORDINATE(x, k, structure) { seen.largest = fmax(seen.largest, fabs(*x)); }
  if (!(seen.length > 1e-100 && seen.largest < 1e100)) return 0;
  return fmax(step_of_rounding(&seen) * sqrt(structure->dimension) / 2, least_rounding(&seen));
}

fg_status fg_set_rounding(fg_structure *structure, double tolerance, fg_context *context) {
  if (tolerance == 0) return FG_OK;
  const double most = fg_typical_length(structure) / 10;
  if (!(tolerance > 0 && tolerance <= most))
    return fg_fail(context, FG_BAD_OPTION,
                   "tolerance: %g is not from 0 to %.3g, a tenth of the mean element; it is the "
                   "distance by which a node may be out of place",
                   tolerance, most);
  structure->rounding = tolerance;
  return FG_OK;
}
