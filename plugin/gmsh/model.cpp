// Gmsh's model as an fg_mesh.
#include "gmsh/model.hpp"

#include "gmsh/guard.hpp"

#include <Context.h>

#include <algorithm>
#include <map>
#include <set>
#include <unordered_set>

std::vector<GEntity *> entitiesOf(GModel *gmsh) {
  std::vector<GEntity *> entities;
  gmsh->getEntities(entities);
  return entities;
}

std::vector<MVertex *> nodesOf(GModel *gmsh) {
  std::vector<MVertex *> nodes;
  for (GEntity *entity : entitiesOf(gmsh))
    nodes.insert(nodes.end(), entity->mesh_vertices.begin(), entity->mesh_vertices.end());
  return nodes;
}

bool isGhost(GEntity *entity) {
  const GEntity::GeomType type = entity->geomType();
  return type == GEntity::GhostCurve || type == GEntity::GhostSurface ||
         type == GEntity::GhostVolume;
}

bool isInterface(GEntity *entity) {
  return entity->getParentEntity() && entity->getParentEntity()->dim() > entity->dim();
}

bool isInScope(const host_model &model, GEntity *entity) {
  return model.savesAll || !entity->physicals.empty() || isGhost(entity);
}

namespace {

enum NodeMark { OUT_OF_SCOPE = -1, IN_SCOPE = 0 }; // kept in the index that Gmsh's writers use

void chooseScope(host_model &model, host_scope scope, journal *log) {
  int top = 0, groupedTop = -1;
  std::size_t ungrouped[4] = {0};
  for (GEntity *entity : entitiesOf(model.gmsh)) {
    if (entity->getNumMeshElements() == 0 || isGhost(entity)) continue;
    top = std::max(top, entity->dim());
    if (entity->physicals.empty())
      ungrouped[entity->dim()] += entity->getNumMeshElements();
    else
      groupedTop = std::max(groupedTop, entity->dim());
  }
  model.savesAll = scope == SCOPE_EVERYTHING || groupedTop < 0 || CTX::instance()->mesh.saveAll ||
                   (scope == SCOPE_SAVED_IF_WHOLE && ungrouped[top] > 0);
  model.dimension = model.savesAll ? top : groupedTop;
  if (!model.savesAll && ungrouped[top] > 0)
    warn(log,
         "%zu elements of dimension %d are in no physical group, so Gmsh does not save them and "
         "they are left out; put them in one, or set Mesh.SaveAll to 1",
         ungrouped[top], top);
}

// Sorts those in scope and the rest, each by tag, into one list.
void listTags(std::vector<fg_tag> &&inScope, std::vector<fg_tag> &&rest, Tags &tags) {
  std::sort(inScope.begin(), inScope.end());
  std::sort(rest.begin(), rest.end());
  tags.inScope = inScope.size();
  tags.old = std::move(inScope);
  tags.old.insert(tags.old.end(), rest.begin(), rest.end());
  tags.current = tags.old;
}

bool readNodes(host_model &model, fg_mesh **mesh, fg_context *context, journal *log) {
  const std::vector<MVertex *> nodes = nodesOf(model.gmsh);
  for (MVertex *node : nodes) node->setIndex(model.savesAll ? IN_SCOPE : OUT_OF_SCOPE);
  if (!model.savesAll)
    forEachElement(model.gmsh, [&](GEntity *entity, MElement *element) {
      if (!isInScope(model, entity)) return;
      for (std::size_t k = 0; k < element->getNumVertices(); k++)
        element->getVertex(int(k))->setIndex(IN_SCOPE);
    });
  std::vector<fg_tag> tags, rest;
  std::vector<double> xyz;
  for (MVertex *node : nodes) {
    (node->getIndex() == IN_SCOPE ? tags : rest).push_back(node->getNum());
    if (node->getIndex() == IN_SCOPE) xyz.insert(xyz.end(), {node->x(), node->y(), node->z()});
  }
  const fg_status status = fg_mesh_create(tags.size(), tags.data(), xyz.data(), mesh, context);
  listTags(std::move(tags), std::move(rest), model.nodes);
  return succeeded(status, context, log);
}

// Elements of one type on one entity.
struct Block {
  MElement *sample = nullptr;
  std::vector<fg_tag> tags, nodes;

  void add(MElement *element) {
    sample = element;
    tags.push_back(element->getNum());
    for (int k = 0, count = int(element->getNumVertices()); k < count; k++)
      nodes.push_back(element->getVertex(k)->getNum());
  }
};

// A ghost cell counts only where no partition in the model owns it, and then once.
bool readElements(host_model &model, fg_mesh *mesh, fg_context *context, journal *log) {
  std::vector<GEntity *> entities = entitiesOf(model.gmsh);
  const bool hasGhosts = std::stable_partition(entities.begin(), entities.end(),
                                               std::not_fn(isGhost)) != entities.end();
  std::unordered_set<MElement *> seen;
  std::vector<fg_tag> tags, rest;
  for (GEntity *entity : entities) {
    std::map<int, Block> blocks;
    const bool inScope = isInScope(model, entity);
    for (std::size_t k = 0, count = entity->getNumMeshElements(); k < count; k++) {
      MElement *element = entity->getMeshElement(k);
      if (hasGhosts && !seen.insert(element).second) continue;
      (inScope ? tags : rest).push_back(element->getNum());
      if (inScope) blocks[element->getTypeForMSH()].add(element);
    }
    for (const auto &[type, block] : blocks) {
      const fg_status status = fg_mesh_add_elements(
          mesh, entity->tag(), fg_family(std::min(block.sample->getType(), FG_HEXAHEDRON + 1)),
          block.sample->getPolynomialOrder(), int(block.sample->getNumVertices()),
          block.tags.size(), block.tags.data(), block.nodes.data(), context);
      if (!succeeded(status, context, log)) return false;
    }
  }
  listTags(std::move(tags), std::move(rest), model.elements);
  return true;
}

bool readGroups(const host_model &model, fg_mesh *mesh, fg_context *context, journal *log) {
  std::map<std::pair<int, int>, std::vector<int>> groups;
  for (GEntity *entity : entitiesOf(model.gmsh)) {
    if (isInterface(entity)) continue;
    GEntity *whole = entity->getParentEntity() ? entity->getParentEntity() : entity;
    for (const int number : whole->physicals.empty() ? entity->physicals : whole->physicals)
      groups[{entity->dim(), std::abs(number)}].push_back(entity->tag());
  }
  for (const auto &[group, members] : groups) {
    const std::string name = model.gmsh->getPhysicalName(group.first, group.second);
    const fg_status status = fg_mesh_add_group(mesh, group.first, group.second, name.c_str(),
                                               members.size(), members.data(), context);
    if (!succeeded(status, context, log)) return false;
  }
  return true;
}

bool readLink(GEntity *entity, fg_mesh *mesh, fg_context *context, journal *log) {
  std::set<std::pair<fg_tag, fg_tag>> pairs;
  for (const auto *links :
       {&entity->correspondingVertices, &entity->correspondingHighOrderVertices})
    for (const auto &[copy, master] : *links)
      if (copy && master) pairs.emplace(copy->getNum(), master->getNum());
  for (const auto &[copy, master] : pairs)
    if (fg_mesh_find(mesh, FG_NODES, copy) != FG_NONE &&
        fg_mesh_find(mesh, FG_NODES, master) != FG_NONE &&
        !succeeded(fg_mesh_add_periodic(mesh, 1, &copy, &master, context), context, log))
      return false;
  const std::vector<double> &transform = entity->affineTransform;
  return entity->getMeshMaster() == entity ||
         succeeded(fg_mesh_add_link(mesh, entity->dim(), entity->tag(),
                                    entity->getMeshMaster()->tag(),
                                    transform.size() == 16 ? transform.data() : nullptr, context),
                   context, log);
}

} // namespace

bool host_is_discrete(void) {
  const std::vector<GEntity *> entities = entitiesOf(GModel::current());
  return std::all_of(entities.begin(), entities.end(), [](GEntity *entity) {
    return entity->dim() == 0 || entity->getNativeType() == GEntity::UnknownModel;
  });
}

bool host_model_read(host_scope scope, bool is_saved, host_model **model, fg_mesh **mesh,
                     fg_context *context, journal *log) {
  *model = nullptr;
  *mesh = nullptr;
  return guarded(log, [&] {
    host_model &made = *(*model = new host_model);
    made.gmsh = GModel::current();
    chooseScope(made, scope, log);

    if (!readNodes(made, mesh, context, log) || !readElements(made, *mesh, context, log))
      return false;
    for (GEntity *entity : entitiesOf(made.gmsh))
      if (!readLink(entity, *mesh, context, log)) return false;
    return readGroups(made, *mesh, context, log) &&
           (!is_saved || readEntities(made, *mesh, context, log)) &&
           succeeded(fg_mesh_finish(*mesh, context), context, log) &&
           (!is_saved || readParts(made, *mesh, context, log)) &&
           readFields(made, *mesh, context, log);
  });
}

host_tags host_model_tags(const host_model *model, fg_space space) {
  const Tags &tags = space == FG_NODES ? model->nodes : model->elements;
  return {tags.old.size(), tags.old.data(), tags.current.data()};
}

void host_model_destroy(host_model *model) { delete model; }
