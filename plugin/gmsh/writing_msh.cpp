// MSH files through Gmsh's writer, and then through ours, which checks and mends them.
#include "gmsh/writing.hpp"

#include <Context.h>
#include <ghostEdge.h>
#include <ghostFace.h>
#include <ghostRegion.h>

#include <fstream>

namespace {

// What Gmsh's MSH writer called each node, what it is really called, and where it is.
struct TrueNodes {
  std::vector<fg_tag> written, tags;
  std::vector<double> xyz;
};

TrueNodes trueNodes(GModel *gmsh, bool writtenByIndex) {
  const double scale = CTX::instance()->mesh.scalingFactor;
  TrueNodes nodes;
  for (MVertex *node : nodesOf(gmsh)) {
    if (writtenByIndex && node->getIndex() < 0) continue;
    nodes.written.push_back(writtenByIndex ? fg_tag(node->getIndex()) : node->getNum());
    nodes.tags.push_back(node->getNum());
    nodes.xyz.insert(nodes.xyz.end(), {scale * node->x(), scale * node->y(), scale * node->z()});
  }
  return nodes;
}

// Checks a file that Gmsh wrote, and writes it again: true tags, in order, and every digit.
bool mendMsh(const stage *stage, const char *path, void *data, journal *log) {
  const TrueNodes &nodes = *static_cast<const TrueNodes *>(data);
  const msh_change changes[MSH_SPACES] = {
      {nodes.tags.size(), nodes.written.data(), nodes.tags.data(), nodes.xyz.data()}, {}};
  contents text = {};
  msh_file file = {};
  bool ok = contents_read(path, &text, log) && msh_scan(&text, host_type_size, &file, log);
  if (!ok) {
    journal_error(log, false, "Gmsh could not write \"%s\" whole: %s", stage->shown, log->error);
  } else if (msh_is_writable(&file)) {
    FILE *out = stage_open(stage, path, "wb", log);
    ok = out && stage_close(stage, out, msh_write(&file, changes, 0, text.size, out, log), log);
  }
  msh_free(&file);
  std::free(text.bytes);
  return ok;
}

template <class Visit> void forEachGhostEntity(GModel *gmsh, Visit visit) {
  for (GEntity *entity : entitiesOf(gmsh)) {
    if (auto *ghost = dynamic_cast<ghostEdge *>(entity)) visit(ghost);
    if (auto *ghost = dynamic_cast<ghostFace *>(entity)) visit(ghost);
    if (auto *ghost = dynamic_cast<ghostRegion *>(entity)) visit(ghost);
  }
}

// In one piece of a split mesh the ghost entity owns its cells. Left to itself Gmsh would write
// their list but not the cells, and could not open the file again. Returns the piece's number if it
// has to be written as one of a split mesh, or else 0.
int prepareGhosts(GModel *gmsh) {
  int piece = 0;
  forEachGhostEntity(gmsh, [&](auto *ghost) {
    ghost->saveMesh(ghost->haveMesh());
    if (ghost->haveMesh() && !GMSH_IS_BEFORE(9, 0)) piece = ghost->getPartition();
  });
  return piece;
}

void callWriter(GModel *gmsh, const host_output &output, bool saveAll, const std::string &path) {
  const auto &options = CTX::instance()->mesh;
  const int piece = output.version >= 4 ? prepareGhosts(gmsh) : 0;
  if (!output.split && piece == 0) {
    gmsh->writeMSH(path, output.version, output.binary, saveAll, options.saveParametric,
                   options.scalingFactor);
    return;
  }
  const std::string extension = path_extension(path.c_str());
  const std::string stem = path.substr(0, path.size() - extension.size() - !extension.empty());
  Temporary changes; // Gmsh 4.8 splits through a second model, and hands out the nodes anew
  for (GEntity *entity : entitiesOf(gmsh))
    changes.set(entity->mesh_vertices, entity->mesh_vertices);
  gmsh->writePartitionedMSH(stem, output.version, output.binary, saveAll, options.saveParametric,
                            options.scalingFactor);
  GModel::setCurrent(gmsh);
  gmsh->setVisibility(1);
  prepareGhosts(gmsh);
  for (int part = 1; !output.split && part <= int(gmsh->getNumPartitions()); part++) {
    const std::string file = stem + "_" + std::to_string(part) + ".msh";
    part == piece ? std::rename(file.c_str(), path.c_str()) : std::remove(file.c_str());
  }
}

} // namespace

bool writeMsh(host_model &model, const host_output &output, const stage *stage, journal *log) {
  GModel *gmsh = model.gmsh;
  const bool isOld = output.version < 3;
  Temporary changes;
  changes.set(CTX::instance()->mesh.preserveNumberingMsh2, 1);
  // Told to save all, the old writer drops every group. It saves the elements of group 0 too.
  for (GEntity *entity : entitiesOf(gmsh))
    if (isOld && model.savesAll && entity->physicals.empty()) changes.set(entity->physicals, {0});
#if !GMSH_IS_BEFORE(13, 1) // which keeps the links of MSH 2 as text too, with the old tags
  changes.set(gmsh->getAttributes(), gmsh->getAttributes());
  gmsh->getAttributes().erase("Periodic");
#endif
  const bool written = checkedWrite(
      stage, log, [&] { callWriter(gmsh, output, model.savesAll && !isOld, stage->file); });
  TrueNodes nodes = trueNodes(gmsh, isOld && !output.split);
  gmsh->destroyMeshCaches();
  return written && stage_each_file(stage, mendMsh, &nodes, log);
}

void host_msh_encoding(double *version, bool *binary) {
  std::ifstream file(GModel::current()->getFileName());
  std::string word;
  file.width(16);
  if (file >> word >> *version >> *binary && word == "$MeshFormat") return;
  *version = CTX::instance()->mesh.mshFileVersion;
  *binary = CTX::instance()->mesh.binary;
}
