/* A truss as straight bars, in an order in which it can be built up (Kaveh 3.6.3, Method 2).
 *
 * Pins that stand together come first. Other joints are fixed one by one, always one with the most
 * bars to earlier joints. Two or three of those bars fix it, and each further one is a generator:
 * it may close a generalised cycle. */
#ifndef FG_STATICS_SKELETAL_TRUSS_H
#define FG_STATICS_SKELETAL_TRUSS_H

#include "base/vectors.h"
#include "structure/member_network.h"

enum { FG_PUT_OFF = -2 }; /* the rank of a very long bar, until its turn comes */

/* A step adds a joint, with the bars whose ranks run from `first` up to `end`. Ranks ascend, but
 * have gaps. */
typedef struct fg_truss_step {
  fg_index joint, first, first_generator, end;
} fg_truss_step;

typedef struct fg_truss {
  const fg_structure *structure;
  bool short_first; /* joints are fixed by short bars, and very long ones are put off */
  fg_network bars;  /* node i is the vertex i + 1; its pool owns the arrays below */
  fg_sparse runs;   /* the members of each bar: several where it has splits */
  double (*direction)[3];
  fg_index *order, *rank; /* of the bars */
  fg_truss_step *step;
  /* The step `closing` has no joint, and takes the generators that are put off. The next has none
   * either, and takes the very long bars. Then come the late supports of footing.h. */
  fg_index step_count, closing, first_late;
  bool is_free; /* it has no other supports */
} fg_truss;

/* The caller frees `truss`, whether or not the call succeeded. O(bars * log(bars)). */
fg_status fg_truss_create(const fg_structure *structure, bool short_first, fg_truss *truss,
                          fg_context *context);
void fg_truss_free(fg_truss *truss);

static inline const double *fg_joint_position(const fg_truss *truss, fg_index vertex) {
  return truss->structure->mesh->xyz[vertex - 1];
}

static inline double fg_bar_length(const fg_truss *truss, fg_index bar) {
  return fg_distance(fg_joint_position(truss, truss->bars.ends[bar][0]),
                     fg_joint_position(truss, truss->bars.ends[bar][1]));
}

/* How many of its freedoms are held. */
static inline int fg_joint_holds(const fg_truss *truss, fg_index vertex) {
  return fg_held_freedoms(truss->structure, vertex - 1);
}

static inline bool fg_is_pin(const fg_truss *truss, fg_index vertex) {
  return fg_joint_holds(truss, vertex) == truss->structure->dimension;
}

/* The structure's equation for a joint along an axis, or FG_NONE if it is held. */
static inline fg_index fg_joint_equation(const fg_truss *truss, fg_index vertex, int axis) {
  return truss->structure->equation[(vertex - 1) * truss->structure->freedoms + axis];
}

/* Moves the generator of this rank to the end of the closing step. */
void fg_truss_put_off(fg_truss *truss, fg_truss_step *step, fg_index rank);

/* Writes a bar's column of an equilibrium matrix in which each joint's free axes have the rows from
 * its `first_row` on. Returns the number of entries. */
enum { FG_BAR_ENTRIES = 6 };
int fg_bar_column(const fg_truss *truss, fg_index bar, const fg_index *first_row, fg_index *rows,
                  double *values);

/* A, with a column for each bar. */
fg_status fg_truss_equilibrium(const fg_truss *truss, fg_sparse *a, fg_context *context);

/* ---- Local self-stresses: a row for each bar, unit length, and the generator last ---- */

static inline fg_index fg_generator_of(const fg_sparse *stresses, fg_index column) {
  return stresses->index[stresses->start[column + 1] - 1];
}

/* Changes the misfits of a step's generators so that its self-stresses, which start at `*column`,
 * do no work on the misfits; or, given a `seed`, a random amount. Then moves the joint to where its
 * bars fit best. Advances `*column`, and returns the sum of the squared misfits of those bars. */
double fg_fit_joint(const fg_truss *truss, const fg_truss_step *step, const fg_sparse *stresses,
                    fg_index *column, uint64_t *seed, double *misfit);

typedef struct fg_patch_plan {
  /* 0 asks for the smallest generalised cycles. Otherwise each self-stress is the one of least norm
   * in a patch of at least this many bars, and bars that have no good patch yet are put off. */
  int spread;
  double fair_share; /* the patch grows until the generator has this much of a unit self-stress, */
  double least_gain; /* and while a bar more would raise the square of that by this fraction */
  double worst;      /* it gives up when its estimate of the condition of B1ᵀB1 passes this */
  double longest; /* or when the cycles, with the missing ones, are longer than this on average */
} fg_patch_plan;

/* A self-stress for each generator that a small patch of earlier bars can balance, or with a spread
 * plan a corridor. `condition` receives that estimate, which errs upwards, and is infinite if it
 * gave up. */
fg_status fg_patch_stresses(fg_truss *truss, const fg_patch_plan *plan, fg_sparse *stresses,
                            double *condition, fg_context *context);

/* Appends dense self-stresses, orthogonal to the local ones and each other, until there are
 * `wanted`. It costs a sparse QR factorisation of the whole, or iterations on it. */
fg_status fg_complete_stresses(const fg_truss *truss, fg_index wanted, fg_sparse *stresses,
                               fg_context *context);

#endif
