// Changes the model in place: new tags and new partitions, with its views kept true.
#include "gmsh/guard.hpp"
#include "gmsh/model.hpp"

#include <Context.h>
#include <PView.h>
#include <PViewDataGModel.h>
#include <meshPartition.h>

#include <algorithm>
#include <memory>
#include <set>

namespace {

using Step = stepData<double>;

// From one list of tags to another. Gmsh's tags start at 1, so 0 answers for one that is unknown.
class TagMap {
public:
  TagMap(const std::vector<fg_tag> &from, const std::vector<fg_tag> &to) : pairs(from.size()) {
    for (std::size_t k = 0; k < from.size(); k++) pairs[k] = {from[k], to[k]};
    std::sort(pairs.begin(), pairs.end());
  }

  fg_tag operator()(fg_tag tag) const {
    if (tag - 1 < pairs.size() && pairs[tag - 1].first == tag) return pairs[tag - 1].second;
    const auto found =
        std::lower_bound(pairs.begin(), pairs.end(), std::pair<fg_tag, fg_tag>(tag, 0));
    return found != pairs.end() && found->first == tag ? found->second : 0;
  }

private:
  std::vector<std::pair<fg_tag, fg_tag>> pairs;
};

// Each step of view data on the model, once, with whether it goes by node.
std::set<std::pair<Step *, bool>> stepsOn(GModel *gmsh) {
  std::set<std::pair<Step *, bool>> steps;
  for (PView *view : PView::list) {
    auto *data = dynamic_cast<PViewDataGModel *>(view->getData());
    for (int k = 0; data && k < data->getNumTimeSteps(); k++)
      if (data->getModel(k) == gmsh)
        steps.emplace(data->getStepData(k), data->getType() == PViewDataGModel::NodeData);
  }
  return steps;
}

// Data on a tag that the model does not have is dropped: it would land on another node.
std::unique_ptr<Step> retagged(Step &step, const TagMap &newTag) {
  auto moved =
      std::make_unique<Step>(step.getModel(), step.getNumComponents(), step.getFileName(),
                             step.getFileIndex(), step.getTime(), step.getMin(), step.getMax());
  moved->fillEntities();
  moved->computeBoundingBox();
  moved->getPartitions() = step.getPartitions();
  for (int type = 0; type <= MSH_MAX_NUM; type++)
    moved->getGaussPoints(type) = step.getGaussPoints(type);
  for (int tag = 0; tag < int(step.getNumData()); tag++) {
    const double *values = step.getData(tag);
    const fg_tag moveTo = values ? newTag(fg_tag(tag)) : 0;
    if (moveTo == 0) continue;
    std::copy_n(values, step.getMult(tag) * step.getNumComponents(),
                moved->getData(int(moveTo), true, step.getMult(tag)));
  }
  return moved;
}

// A step's assignment copies the pointer to its data, so three of them swap two steps.
void swapSteps(Step &a, Step &b) {
  Step empty(nullptr, 0), held(nullptr, 0);
  held = a;
  a = b;
  b = held;
  held = empty;
}

void redraw(GModel *gmsh) {
  gmsh->destroyMeshCaches();
  CTX::instance()->mesh.changed = ENT_ALL;
  for (PView *view : PView::list) view->setChanged(true);
}

// All that can fail is done before the first tag changes.
void retag(host_model &model, std::vector<fg_tag> nodeTags, std::vector<fg_tag> elementTags) {
  const TagMap newNodeTag(model.nodes.current, nodeTags);
  const TagMap newElementTag(model.elements.current, elementTags);
  std::vector<std::pair<MVertex *, fg_tag>> nodes;
  std::vector<std::pair<MElement *, fg_tag>> elements;
  std::vector<std::pair<Step *, std::unique_ptr<Step>>> steps;
  for (MVertex *node : nodesOf(model.gmsh)) nodes.emplace_back(node, newNodeTag(node->getNum()));
  forEachElement(model.gmsh, [&](GEntity *, MElement *element) {
    if (const fg_tag tag = newElementTag(element->getNum())) elements.emplace_back(element, tag);
  });
  for (const auto &[step, byNode] : stepsOn(model.gmsh))
    steps.emplace_back(step, retagged(*step, byNode ? newNodeTag : newElementTag));

  for (const auto &[node, tag] : nodes) node->forceNum(tag);
  for (const auto &[element, tag] : elements) element->forceNum(tag);
  for (const auto &[step, moved] : steps) swapSteps(*step, *moved);
  model.nodes.current = std::move(nodeTags);
  model.elements.current = std::move(elementTags);
  redraw(model.gmsh);
}

std::vector<fg_tag> tagsInOrder(const Tags &tags, const fg_item *order) {
  if (!order) return tags.current;
  std::vector<fg_tag> renewed(tags.old.size());
  for (std::size_t k = 0; k < renewed.size(); k++)
    renewed[k < tags.inScope ? std::size_t(order->indices[k]) : k] = k + 1;
  return renewed;
}

// Gmsh 4.8 takes every group with an underscore in its name for one that partitioning made.
void unpartition(GModel *gmsh) {
  const auto names = gmsh->getPhysicalNames();
  std::vector<std::pair<GEntity *, std::vector<int>>> groups;
  for (GEntity *entity : entitiesOf(gmsh))
    if (!entity->getParentEntity() && !isGhost(entity))
      groups.emplace_back(entity, entity->physicals);
  gmsh->unpartitionMesh();
  for (const auto &[entity, physicals] : groups) entity->physicals = physicals;
  for (const auto &[group, name] : names)
    if (name.rfind("_part{", 0) != 0) gmsh->setPhysicalName(name, group.first, group.second);
  forEachElement(gmsh, [](GEntity *, MElement *element) { element->setPartition(0); });
  gmsh->getGhostCells().clear();
}

// Gmsh hands out the nodes anew through the elements, and so loses those that are in none.
void restoreLooseNodes(GModel *gmsh, const std::vector<MVertex *> &nodes) {
  GEntity *home = nullptr;
  for (GEntity *entity : entitiesOf(gmsh))
    if (entity->getNumMeshElements() > 0 && !isGhost(entity)) home = entity;
  for (MVertex *node : nodes) node->setIndex(0);
  for (MVertex *node : nodesOf(gmsh)) node->setIndex(1);
  for (MVertex *node : nodes)
    if (home && node->getIndex() == 0) {
      node->setEntity(home);
      home->addMeshVertex(node);
    }
}

// An element with no part of its own goes with one of its nodes. No parts means no partitions.
bool partition(GModel *gmsh, const Parts &parts, bool ghosts) {
  const std::vector<MVertex *> nodes = nodesOf(gmsh);
  if (gmsh->getNumPartitions() > 0) unpartition(gmsh);
  int status = 0;
  if (!parts.empty()) {
    std::unordered_map<MVertex *, int> partOfNode;
    std::vector<std::pair<MElement *, int>> split;
    int count = 1;
    forEachElement(gmsh, [&](GEntity *, MElement *element) {
      const auto found = parts.find(element->getNum());
      split.emplace_back(element, found == parts.end() ? 0 : found->second);
      for (std::size_t k = 0; found != parts.end() && k < element->getNumVertices(); k++)
        partOfNode.emplace(element->getVertex(int(k)), found->second);
    });
    for (auto &[element, part] : split) {
      if (part == 0) part = std::max(partOfNode[element->getVertex(0)], 1);
      element->setPartition(part);
      count = std::max(count, part);
    }
    auto &options = CTX::instance()->mesh;
    const Override withGhosts(options.partitionCreateGhostCells,
                              ghosts || options.partitionCreateGhostCells);
#if GMSH_IS_BEFORE(9, 0)
    partitioning([&] { status = PartitionUsingThisSplit(gmsh, std::size_t(count), split); });
#else
    partitioning([&] { status = PartitionUsingThisSplit(gmsh, split); });
#endif
  }
  // Gmsh 4.8 gives an interface its parent's group numbers, which name other groups in its
  // dimension.
  for (GEntity *entity : entitiesOf(gmsh))
    if (isInterface(entity) && entity->physicals == entity->getParentEntity()->physicals)
      entity->physicals.clear();
  restoreLooseNodes(gmsh, nodes);
  for (const auto &step : stepsOn(gmsh)) step.first->fillEntities();
  redraw(gmsh);
  return status == 0;
}

// If the model is one piece of a split mesh, how many pieces there are. Otherwise 0.
int siblingPieces(GModel *gmsh) {
  std::set<int> present;
  forEachElement(gmsh, [&](GEntity *entity, MElement *element) {
    if (!isGhost(entity) && element->getPartition() > 0) present.insert(element->getPartition());
  });
  const int pieces =
      present.size() == 1 ? std::max(int(gmsh->getNumPartitions()), *present.begin()) : 0;
  return pieces > 1 ? pieces : 0;
}

void notePartitions(host_model &model) {
  forEachElement(model.gmsh, [&](GEntity *entity, MElement *element) {
    model.hadGhosts |= isGhost(entity);
    if (element->getPartition() > 0 && !isInterface(entity))
      model.oldParts[element->getNum()] = element->getPartition();
  });
}

} // namespace

bool host_model_change(host_model *model, const fg_result *result, bool ghosts, journal *log) {
  const fg_item *nodeOrder = fg_result_find(result, "node_order");
  const fg_item *elementOrder = fg_result_find(result, "element_order");
  const fg_item *elementPart = fg_result_find(result, "element_part");
  return guarded(log, [&] {
    const int pieces = nodeOrder || elementPart ? siblingPieces(model->gmsh) : 0;
    if (pieces > 0 && elementPart)
      return refuse(log, "this is one piece of a mesh split into %d; decompose the whole mesh",
                    pieces);
    if (pieces > 0)
      warn(log,
           "this is one piece of a mesh split into %d: it shares its tags with the others, and new "
           "tags will not match theirs; renumber the whole mesh before splitting it",
           pieces);
    if (elementPart) notePartitions(*model);
    if (nodeOrder || elementOrder) {
      retag(*model, tagsInOrder(model->nodes, nodeOrder),
            tagsInOrder(model->elements, elementOrder));
      model->renumbered = true;
    }
    if (!elementPart) return true;
    Parts parts(model->elements.inScope);
    for (std::size_t k = 0; k < model->elements.inScope; k++)
      parts.emplace(model->elements.current[k], elementPart->indices[k] + 1);
    model->partitioned = true;
    return partition(model->gmsh, parts, ghosts) ||
           refuse(log, "Gmsh could not partition the mesh");
  });
}

void host_model_undo(host_model *model) {
  if (!model) return;
  const auto unheard = std::unique_ptr<journal>(new (std::nothrow) journal{});
  if (!unheard) return;
  guarded(unheard.get(), [&] {
    removeAddedViews(*model);
    if (model->partitioned) partition(model->gmsh, {}, false);
    if (model->renumbered) retag(*model, model->nodes.old, model->elements.old);
    return !model->partitioned || partition(model->gmsh, model->oldParts, model->hadGhosts);
  });
}
