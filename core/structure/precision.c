#include "structure/precision.h"

#include <float.h>
#include <math.h>

/* A place is the exponent of a decimal digit: millimetres are the place -3 of metres. */
enum { NO_PLACE = -1000, MOST_DIGITS = 13, WITNESSES = 3 };

typedef struct survey {
  const fg_structure *structure;
  const double *origin; /* differences from one node keep their digits when the model is moved */
  double largest;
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
  /* Millimetres on a member of half a metre are rounding. Centimetres need more evidence. */
  const double coarsest = long_ones >= 12 ? 1e-2 : long_ones > 0 ? 2e-3 : 0;
  return step <= coarsest * fg_typical_length(seen->structure) ? step : 0;
}

static int count_digits(double x, int at_least) {
  const int first = first_place(x);
  const int last = last_place(x, first - at_least + 1, 4 * DBL_EPSILON * fabs(x));
  return last == NO_PLACE ? MOST_DIGITS + 1 : first - last + 1;
}

/* Whether many values stop at the decimal `step` with fewer than `digits` digits, where rounding to
 * that many would have gone on. Those that end in 5 may be exact halves, and are no evidence. */
static bool stops_at_decimal(const survey *seen, int digits, double step) {
  enum { ENOUGH = 12 };
  double witness[ENOUGH];
  int count = 0;
  EACH_COORDINATE(x, k, seen->structure) {
    const double steps = rint(fabs(*x) / step);
    if (!(steps < pow(10, digits - 1)) || fmod(steps, 5) == 0) continue;
    int same = 0;
    while (same < count && witness[same] != steps) same++;
    witness[same] = steps;
    if (same == count && ++count == ENOUGH) return true;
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

double fg_coordinate_rounding(const fg_structure *structure) {
  survey seen = {structure, .origin = structure->mesh->xyz[fg_structure_nodes(structure, 0)[0]]};
  EACH_COORDINATE(x, k, structure) { seen.largest = fmax(seen.largest, fabs(*x)); }
  if (!(seen.largest > 1e-100 && seen.largest < 1e100)) return 0;
  const double decimals = step_of_decimals(&seen);
  if (decimals == 0) return 0;
  const double step = fmax(fmax(decimals, step_of_digits(&seen, decimals)), step_of_floats(&seen));
  if (step == 0) return 0;
  return fmin(step, 1e-2 * fg_typical_length(structure)) * sqrt(structure->dimension) / 2;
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
