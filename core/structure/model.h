/* A structure with its materials and shape functions: all that element matrices come from.
 *
 * An element's vectors list the places of fg_element_places, and its matrices are square in those.
 * As in the statics of frames, moments are divided by the structure's lever and rotations
 * are multiplied by it, so that every entry of a vector has the same unit. */
#ifndef FG_STRUCTURE_MODEL_H
#define FG_STRUCTURE_MODEL_H

#include "structure/material.h"
#include "structure/shape.h"

enum { FG_MOST_FREEDOMS = 3 * FG_MOST_NODES };

typedef struct fg_model {
  fg_structure structure; /* its settlements are in the unit of the model */
  fg_index places;        /* as the structure's */
  int widest;             /* the most freedoms of any element */
  fg_material *material;  /* for each element of the structure */
  fg_shape *shape;        /* for each block of the mesh; empty until prepared */
  fg_index folded;        /* the first element whose Jacobian is negative at a node, or FG_NONE */
  bool assumes_stress;    /* in the elements that assumed_stress.h suits; set before any load */
  double *mass;           /* for each place of a node: its point mass; NULL if there are none */
  fg_index *host;         /* for each node: the element whose matrices hold its springs and mass */
  fg_index anchor_count;  /* the last links, which stop free motions for the sake of the modes */
  fg_pool pool;
} fg_model;

/* What acts within an element. Only a member has more than the change of temperature. */
typedef struct fg_element_load {
  double heat[3]; /* the change of temperature, and its gradients along the section's y and z */
  double misfit;  /* by how much it is too long */
  double spread[FG_DIRECTIONS]; /* forces and moments for each unit of length, in global axes */
  double rise[3];               /* how much greater those forces are at its second node */
} fg_element_load;

/* Reads all but the loads and the changes. Fails, naming it, if an element is inverted. The caller
 * frees the model, whether or not the call succeeded. */
fg_status fg_model_create(const fg_mesh *mesh, const fg_texts *texts, fg_model *model,
                          fg_context *context);
void fg_model_free(fg_model *model);

/* Prepares the shape of any element of the mesh. The structure's own are ready from the start. */
fg_status fg_model_prepare(fg_model *model, fg_index element, fg_context *context);

static inline const fg_shape *fg_model_shape(const fg_model *model, fg_index element) {
  return &model->shape[model->structure.mesh->element_block[element]];
}

/* What turns a displacement in freedom `d` into the model's unit, and a load out of it. */
static inline double fg_model_scale(const fg_model *model, int d) {
  return model->structure.direction[d] >= FG_RX ? model->structure.lever : 1;
}

static inline int fg_model_places(const fg_model *model, fg_index e, fg_index *places) {
  return fg_element_places(&model->structure, e, places);
}

/* From a value for each place to one for each equation, which may be in the same array; and back,
 * with zeros at the other places. */
void fg_model_pack(const fg_model *model, const double *by_place, double *by_equation);
void fg_model_unpack(const fg_model *model, const double *by_equation, double *by_place);

/* Of the element alone. */
void fg_element_stiffness(const fg_model *model, fg_index e, double *matrix);
/* Takes out of an element's vector, whose entries are `stride` apart, what its guides hold. */
void fg_project_on_guides(const fg_model *model, fg_index e, double *vector, int stride);

/* These sum to the model's matrices, with no further term or constraint but the held places. The
 * stiffness has the springs of the nodes that the element hosts. It leaves the direction of a guide
 * coupled to nothing, so loads with no part along the guides give displacements with none. */
void fg_model_stiffness(const fg_model *model, fg_index e, double *matrix);
void fg_model_mass(const fg_model *model, fg_index e, double *matrix); /* with the point masses */

#endif
