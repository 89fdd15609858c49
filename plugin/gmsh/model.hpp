// What a run knows of Gmsh's current model.
#pragma once

#include "gmsh/host.h"

#include <GModel.h>
#include <GmshVersion.h>
#include <MElement.h>
#include <MVertex.h>

#include <string>
#include <unordered_map>
#include <vector>

#define GMSH_IS_BEFORE(minor, patch) \
  (GMSH_MAJOR_VERSION == 4 &&        \
   100 * GMSH_MINOR_VERSION + GMSH_PATCH_VERSION < 100 * (minor) + (patch))

class PView;

// The nodes, or the elements, of the model. Those in scope come first, by their tags as read: their
// positions are the indices of the fg_mesh.
struct Tags {
  std::size_t inScope = 0;
  std::vector<fg_tag> old, current;
};

struct ViewOption {
  template <class Number> ViewOption(const char *name, Number value) : name(name), value(value) {}
  ViewOption(const char *name, const char *text) : name(name), text(text) {}
  const char *name;
  double value = 0;
  const char *text = nullptr;
};

struct AddedView {
  PView *view;
  fg_kind kind;
  std::vector<ViewOption> options;
};

// The part, from 1, of each element by its tag.
using Parts = std::unordered_map<fg_tag, int>;

struct host_model {
  GModel *gmsh = nullptr;
  bool savesAll = true;
  int dimension = 0; // of the elements in scope
  Tags nodes, elements;
  std::vector<AddedView> views;
  fg_index ownFields = 0;

  bool renumbered = false, partitioned = false;
  Parts oldParts; // by the tags as read
  bool hadGhosts = false;
};

std::vector<GEntity *> entitiesOf(GModel *gmsh);
std::vector<MVertex *> nodesOf(GModel *gmsh);
bool isGhost(GEntity *entity);
// A piece of the boundary between partitions, which Gmsh makes and removes with them.
bool isInterface(GEntity *entity);
bool isInScope(const host_model &model, GEntity *entity);

// Visits each element of each entity. A ghost cell may come more than once.
template <class Visit> void forEachElement(GModel *gmsh, Visit visit) {
  for (GEntity *entity : entitiesOf(gmsh))
    for (std::size_t k = 0, count = entity->getNumMeshElements(); k < count; k++)
      visit(entity, entity->getMeshElement(k));
}

// The views that hold data by the tags of this model, but for those that a command added, or
// whose titles this one has used.
std::vector<PView *> olderViews(const host_model &model);
void removeAddedViews(host_model &model);
bool isOnMesh(const host_model &model, PView *view);

// Each adds to a mesh that is being read: the first before it is finished, and the others after.
bool readEntities(const host_model &model, fg_mesh *mesh, fg_context *context, journal *log);
bool readParts(const host_model &model, fg_mesh *mesh, fg_context *context, journal *log);
bool readFields(host_model &model, fg_mesh *mesh, fg_context *context, journal *log);
