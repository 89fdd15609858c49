// What only a file needs of Gmsh's model: its entities and its partitions.
#include "gmsh/model.hpp"

#include <Context.h>
#include <ghostEdge.h>
#include <ghostFace.h>
#include <ghostRegion.h>
#include <partitionEdge.h>
#include <partitionFace.h>
#include <partitionRegion.h>
#include <partitionVertex.h>

#include <cmath>

namespace {

template <class... Kinds, class Visit> void visitIfOneOf(GEntity *entity, Visit visit) {
  ((dynamic_cast<Kinds *>(entity) ? visit(dynamic_cast<Kinds *>(entity)) : void()), ...);
}

std::vector<int> partsOf(GEntity *entity) {
  std::vector<int> parts;
  visitIfOneOf<partitionVertex, partitionEdge, partitionFace, partitionRegion>(
      entity, [&](auto *piece) {
        parts.assign(piece->getPartitions().begin(), piece->getPartitions().end());
      });
  visitIfOneOf<ghostEdge, ghostFace, ghostRegion>(
      entity, [&](auto *ghost) { parts = {int(ghost->getPartition())}; });
  return parts;
}

template <class Entities>
std::vector<int> signedTags(const Entities &entities, const std::vector<int> &signs) {
  std::vector<int> tags;
  for (const auto *entity : entities) {
    const bool isReversed = signs.size() == entities.size() && signs[tags.size()] <= 0;
    tags.push_back(isReversed ? -std::abs(entity->tag()) : std::abs(entity->tag()));
  }
  return tags;
}

std::vector<int> boundsOf(GEntity *entity) {
  if (auto *surface = dynamic_cast<GFace *>(entity))
    return signedTags(surface->edges(), surface->edgeOrientations());
  if (auto *volume = dynamic_cast<GRegion *>(entity))
    return signedTags(volume->faces(), volume->faceOrientations());
  std::vector<int> ends;
  auto *curve = dynamic_cast<GEdge *>(entity);
  if (curve && curve->getBeginVertex()) ends.push_back(curve->getBeginVertex()->tag());
  if (curve && curve->getEndVertex()) ends.push_back(-curve->getEndVertex()->tag());
  return ends;
}

fg_labels labelsOf(const std::vector<int> &labels) {
  return {fg_index(labels.size()), labels.data()};
}

bool readParameters(const host_model &model, fg_mesh *mesh, journal *log) {
  auto &parameters = mesh->geometry.parameters;
  parameters = static_cast<decltype(mesh->geometry.parameters)>(
      fg_take_zeroed(&mesh->pool, mesh->node_count, sizeof *parameters));
  if (!parameters) return no_memory(log);
  for (MVertex *node : nodesOf(model.gmsh)) {
    const fg_index found = fg_mesh_find(mesh, FG_NODES, node->getNum());
    if (found == FG_NONE) continue;
    if (!node->getParameter(0, parameters[found][0])) parameters[found][0] = NAN;
    node->getParameter(1, parameters[found][1]);
  }
  return true;
}

} // namespace

bool readEntities(const host_model &model, fg_mesh *mesh, fg_context *context, journal *log) {
  for (GEntity *entity : entitiesOf(model.gmsh)) {
    const std::vector<int> bounds = boundsOf(entity), parts = partsOf(entity);
    SBoundingBox3d box = parts.empty() ? entity->bounds() : SBoundingBox3d();
    const GEntity *parent = entity->getParentEntity();
    fg_entity made = {};
    made.dimension = entity->dim();
    made.tag = entity->tag();
    made.has_box = !box.empty();
    for (int k = 0; k < 6; k++) made.box[k] = (k < 3 ? box.min() : box.max())[k % 3];
    made.bounds = labelsOf(bounds);
    made.groups = labelsOf(entity->physicals);
    made.parts = labelsOf(parts);
    made.parent_dimension = parent ? parent->dim() : 0;
    made.parent = parent ? parent->tag() : 0;
    made.is_ghost = isGhost(entity);
    mesh->geometry.has_ghosts |= made.is_ghost;
    std::vector<fg_tag> nodes;
    for (MVertex *node : entity->mesh_vertices) nodes.push_back(node->getNum());
    if (!succeeded(fg_mesh_enter_entity(mesh, made, nodes.size(), nodes.data(), context), context,
                   log))
      return false;
  }
  return !CTX::instance()->mesh.saveParametric || readParameters(model, mesh, log);
}

bool readParts(const host_model &model, fg_mesh *mesh, fg_context *context, journal *log) {
  std::vector<fg_tag> tags;
  std::vector<fg_index> parts;
  const auto add = [&](MElement *element, int part) {
    if (part < 1) return;
    tags.push_back(element->getNum());
    parts.push_back(part - 1);
  };
  for (GEntity *entity : entitiesOf(model.gmsh)) {
    const std::vector<int> own = partsOf(entity);
    visitIfOneOf<ghostEdge, ghostFace, ghostRegion>(entity, [&](auto *ghost) {
      for (const auto &[element, owner] : ghost->getGhostCells()) add(element, owner);
    });
    for (std::size_t k = 0; !isGhost(entity) && k < entity->getNumMeshElements(); k++)
      add(entity->getMeshElement(k),
          own.empty() ? entity->getMeshElement(k)->getPartition() : own.front());
  }
  mesh->geometry.parts = fg_index(model.gmsh->getNumPartitions());
  return succeeded(fg_mesh_add_parts(mesh, tags.size(), tags.data(), parts.data(), context),
                   context, log);
}
