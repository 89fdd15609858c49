/* The stages that make up the null basis of a plane or solid structure, in the order they run. */
#ifndef FG_STATICS_CONTINUUM_STAGES_H
#define FG_STATICS_CONTINUUM_STAGES_H

#include "statics/continuum/writer.h"

/* One body's, or one fan's, share in a node. Each node of the structure has at least one. */
typedef struct fg_hold {
  fg_index node, cell; /* the cell may be FG_GROUND */
} fg_hold;

/* What the stages hand on. */
typedef struct fg_ledger {
  bool *keep_ring;    /* for each hinge */
  fg_index *sliver;   /* for each hinge: a cell far flatter than its others, or FG_NONE */
  bool *is_inner;     /* for each node: three of the kept rings at it depend on the others */
  bool lacks_tripods; /* some step buried nodes that cannot be fixed one by one */
  fg_index hold_count;
  fg_hold *holds;
  fg_pool pool;
} fg_ledger;

fg_status fg_ledger_add_hold(fg_ledger *ledger, fg_index node, fg_index cell, fg_context *context);

/* Finds the bodies and the members between corners, writes the self-stresses round openings, and
 * notes the rings that span the rest. */
fg_status fg_expand(fg_cells *cells, fg_stress *stress, fg_ledger *ledger, fg_context *context);

/* The same for a solid, but it drops dependent rings so that those left are well conditioned. */
fg_status fg_expand_solid(fg_cells *cells, fg_stress *stress, fg_ledger *ledger,
                          fg_context *context);

/* Writes the self-stresses of the rings that are kept. */
fg_status fg_write_rings(fg_stress *stress, const fg_ledger *ledger, fg_context *context);
/* Adds `factor` times the loads that a ring's self-stress puts on one of its cells. */
void fg_ring_loads(const fg_cells *cells, fg_ring_step step, double factor, fg_corner_loads *loads);

/* Finds the members at nodes that are not corners, and writes their self-stresses of type II. */
fg_status fg_join_side_nodes(fg_cells *cells, fg_stress *stress, fg_ledger *ledger,
                             fg_context *context);

/* Writes the self-stresses through supports and through nodes with several holds, and counts the
 * structure's free motions. */
fg_status fg_tie_bodies(const fg_cells *cells, fg_stress *stress, const fg_ledger *ledger,
                        fg_index *free_motions, fg_context *context);

/* Runs them all, adds the self-stresses of type I, and checks the count. */
fg_status fg_local_basis(fg_statics *statics, const fg_index *element_rank, fg_context *context);

#endif
