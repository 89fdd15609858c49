"""femgraph on Gmsh's current model, through Gmsh's public API alone.

It needs no plugin, so it also works with the official binaries and the pip wheel:

    import femgraph, gmsh
    gmsh.initialize()
    gmsh.open("part.msh")
    print(femgraph.renumber(objective="bandwidth").report["after"]["bandwidth"])

The keywords are the program's flags. Each function's are, in order, the fields of its options
struct in femgraph.h, and an empty text or a zero takes the default. Each also takes `threads` and
`output_file`, and with that `format`, `target`, `element_types`, `binary`, `ghosts` and
`split_files`.
"""
from __future__ import annotations

import ctypes
import os
import warnings
from contextlib import contextmanager, suppress
from ctypes import POINTER, byref, c_char_p, c_double, c_int, c_int32, c_int64, c_size_t, c_void_p
from dataclasses import dataclass, field
from functools import lru_cache
from pathlib import Path
from typing import Any, Iterator

import gmsh
import numpy as np
from numpy.typing import NDArray

__all__ = ["Error", "Result", "cycle_basis", "decompose", "element_graph", "load_plugins",
           "null_basis", "renumber", "rigidity", "solve", "stats"]

Tags = NDArray[np.uint64]
Entity = tuple[int, int]


class Error(Exception):
    """A call failed, and the model is as it was."""


@dataclass
class Result:
    report: dict[str, Any] = field(default_factory=dict)  # as the program's JSON
    matrices: dict[str, Any] = field(default_factory=dict)  # scipy.sparse.csc_matrix
    indices: dict[str, NDArray[np.int32]] = field(default_factory=dict)  # into the two below
    node_tags: Tags = field(default_factory=lambda: np.empty(0, np.uint64))  # before any change
    element_tags: Tags = field(default_factory=lambda: np.empty(0, np.uint64))
    tables: dict[str, list[dict[str, Any]]] = field(default_factory=dict)
    views: dict[str, int] = field(default_factory=dict)  # the tag of each view, by its title


def stats(*, views: bool = False, **output: Any) -> Result:
    """Measures the numbering: bandwidth, profile, wavefront, frontwidth and fill."""
    return _run("fg_stats", locals())


def element_graph(*, graph: str = "", table: bool = False, views: bool = False,
                  **output: Any) -> Result:
    """Builds a graph of the mesh, as `matrices["graph"]`."""
    return _run("fg_element_graph", locals())


def renumber(*, objective: str = "", graph: str = "", method: str = "", effort: str = "",
             periodic: str = "", compare: bool = False, permutation: bool = False,
             views: bool = False, **output: Any) -> Result:
    """Renumbers the nodes and elements in place. Before Gmsh 4.12, only in `output_file`."""
    return _run("fg_renumber", locals())


def null_basis(*, structure: str = "", groups: str = "", supports: str = "", method: str = "",
               condition: bool = False, stress: int = 0, tables: bool = False,
               views: bool = False, releases: str = "", tolerance: float = 0.0,
               **output: Any) -> Result:
    """Forms a null basis: `matrices["A"]` and `matrices["B1"]`."""
    return _run("fg_null_basis", locals())


def rigidity(*, structure: str = "", groups: str = "", supports: str = "", expansion: str = "",
             shown: int = 0, table: bool = False, views: bool = False, releases: str = "",
             tolerance: float = 0.0, drawing: bool = False, checks: bool = False,
             bracing: bool = False, connectivity: bool = False, identify: bool = False,
             **output: Any) -> Result:
    """Finds the static and kinematic indeterminacy, and the mechanisms."""
    return _run("fg_rigidity", locals())


def cycle_basis(*, objective: str = "", method: str = "", exchanges: str = "", structure: str = "",
                groups: str = "", supports: str = "", weights: str = "", materials: str = "",
                cutsets: bool = False, list: bool = False, matrices: bool = False,
                views: bool = False, ordering: str = "", distance: str = "",
                **output: Any) -> Result:
    """Forms a cycle or cutset basis of a frame or truss."""
    return _run("fg_cycle_basis", locals())


def solve(*, structure: str = "", groups: str = "", materials: str = "", supports: str = "",
          loads: str = "", method: str = "", dissection: str = "", modes: int = 0, parts: int = 0,
          node_table: bool = False, member_table: bool = False, matrices: bool = False,
          views: bool = False, formulation: str = "", model: str | os.PathLike[str] = "",
          releases: str = "", springs: str = "", masses: str = "", combinations: str = "",
          changes: str = "", stations: int = 0, redundancy: bool = False, ranking: bool = False,
          tolerance: float = 0.0, engine: str = "", solver: str = "", petsc_options: str = "",
          partitioner: str = "", condense: str = "", part_modes: int = 0, **output: Any) -> Result:
    """Analyses a linear elastic structure. `model` names a file."""
    try:
        model = Path(model).read_text(encoding="utf-8-sig") if model else ""
    except (OSError, UnicodeError) as error:
        raise Error(f"cannot read the model: {error}") from None
    return _run("fg_solve", locals())


def decompose(*, parts: int = 0, method: str = "", graph: str = "", balance: str = "",
              objective: str = "", assignment: bool = False, views: bool = False,
              weights: str = "", **output: Any) -> Result:
    """Partitions the model in place. Before Gmsh 4.12, only in `output_file`."""
    return _run("fg_decompose", locals())


def load_plugins() -> None:
    """Adds Plugin(Renumber) and the others to a Gmsh that they were built for.

    Call it after each gmsh.initialize(). The functions of this module do not need it.
    """
    if _load("libfemgraph_gmsh.so").femgraph_gmsh_load() != 0:
        raise Error("the plugins do not suit this Gmsh; use this module's functions instead")


# ---- The C library ----

(_NUMBER, _TEXT, _NUMBERS, _REPORT_TABLE, _WARNING) = range(1, 6)
(_INDICES, _MATRIX, _TABLE) = range(10, 13)
(_NODE_FIELD, _ELEMENT_FIELD, _POINTS, _SEGMENTS, _PLOT, _PATTERN) = range(20, 26)
_DISPLACEMENT = 1
_NAME_COLUMNS = ("part", "group", "case", "name")
_REALS = ("tolerance",)
_FAMILIES = ["Point", "Line", "Triangle", "Quad", "Tetra", "Pyramid", "Prism", "Hexa"]


class _Item(ctypes.Structure):
    _fields_ = [("key", c_char_p), ("kind", c_int), ("style", c_int), ("number", c_double),
                ("text", c_char_p), ("rows", c_int64), ("columns", c_int64), ("steps", c_int64),
                ("starts", POINTER(c_int64)), ("indices", POINTER(c_int32)),
                ("values", POINTER(c_double))]


def _load(name: str) -> ctypes.CDLL:
    """From FEMGRAPH_LIBRARY_DIR, or from beside this module, or from the system's folders."""
    here = Path(__file__).resolve().parent
    named = os.environ.get("FEMGRAPH_LIBRARY_DIR")
    installed = here.parent.parent  # this module is in lib/python3/dist-packages
    folders = [Path(named)] if named else [here / "femgraph.libs", here.parent / "build" / "lib",
                                           installed, *installed.glob("*-linux-*")]
    found = [folder / name for folder in folders if (folder / name).exists()]
    try:
        return ctypes.CDLL(str(found[0]) if found else name)
    except OSError as error:
        raise Error(f"{error}; set FEMGRAPH_LIBRARY_DIR to the folder of {name}") from None


@lru_cache(maxsize=None)
def _library() -> ctypes.CDLL:
    library = _load("libfemgraph.so.1")
    library.fg_context_create.restype = c_void_p
    library.fg_context_message.restype = c_char_p
    library.fg_target_objective.restype = c_char_p
    library.fg_result_item.restype = POINTER(_Item)
    return library


def _call(name: str, context: c_void_p, *arguments: Any) -> None:
    plain = [a.ctypes.data_as(c_void_p) if isinstance(a, np.ndarray) else a for a in arguments]
    if getattr(_library(), name)(*plain, context) != 0:
        raise Error(_library().fg_context_message(context).decode(errors="replace"))


def _options(values: dict[str, Any]) -> ctypes.Structure:
    class Options(ctypes.Structure):
        _fields_ = [("size", c_size_t)] + [
            (name, c_char_p if isinstance(value, str) else c_double if name in _REALS else c_int)
            for name, value in values.items()]

    return Options(ctypes.sizeof(Options),
                   *(v.encode() or None if isinstance(v, str) else v for v in values.values()))


# ---- Gmsh's model as a mesh ----

def _tags(values: Any) -> Tags:
    return np.ascontiguousarray(values, np.uint64)


@contextmanager
def _unheard() -> Iterator[None]:
    """Passes over an error of Gmsh's, and keeps it off the terminal."""
    terminal = gmsh.option.getNumber("General.Terminal")
    gmsh.option.setNumber("General.Terminal", 0)
    with suppress(Exception):
        yield
    gmsh.option.setNumber("General.Terminal", terminal)


def _whole(entity: Entity) -> Entity:
    """The entity that this one is a piece of, in a partitioned model; or else itself."""
    parent = tuple(map(int, gmsh.model.getParent(*entity)))
    return (parent[0], parent[1]) if parent[0] >= 0 else (int(entity[0]), int(entity[1]))


def _is_own(entity: Entity) -> bool:
    """Neither ghost cells, nor an interface between parts."""
    return _whole(entity)[0] == entity[0] and not gmsh.model.getType(*entity).startswith("Ghost")


def _entities(saved_only: bool) -> list[Entity]:
    """With `saved_only`, those that Gmsh would save, if they hold every top-dimension element."""
    entities = [entity for entity in gmsh.model.getEntities()
                if len(gmsh.model.mesh.getElementTypes(*entity)) and _is_own(entity)]
    grouped = [entity for entity in entities if len(gmsh.model.getPhysicalGroupsForEntity(*entity))]
    top = max((dimension for dimension, _ in entities), default=0)
    is_whole = all(entity in grouped for entity in entities if entity[0] == top)
    saves_all = gmsh.option.getNumber("Mesh.SaveAll")
    return grouped if saved_only and is_whole and not saves_all else entities


def _read_links(mesh: c_void_p, context: c_void_p, nodes: Tags) -> None:
    for dimension, entity in gmsh.model.getEntities():
        if dimension < 3:
            master, *ends, transform = gmsh.model.mesh.getPeriodicNodes(dimension, entity, True)
            pairs = _tags(_tags(ends)[:, np.isin(_tags(ends), nodes).all(axis=0)])
            if master != entity and len(ends[0]):
                _call("fg_mesh_add_periodic", context, mesh, c_size_t(pairs.shape[1]), *pairs)
                _call("fg_mesh_add_link", context, mesh, int(dimension), int(entity), int(master),
                      np.array(transform, float) if len(transform) == 16 else None)


def _read_geometry(mesh: c_void_p, context: c_void_p) -> None:
    for dimension, tag in gmsh.model.getEntities():
        if _is_own((dimension, tag)) and _whole((dimension, tag)) == (dimension, tag):
            nodes, box = _tags(gmsh.model.mesh.getNodes(dimension, tag)[0]), None
            bounds = np.array([bound for _, bound in gmsh.model.getBoundary(
                [(dimension, tag)] if dimension else [], False, True)], np.intc)
            bounds[1:] *= -1 if dimension == 1 and min(bounds, default=0) > 0 else 1
            with _unheard():  # an entity with neither a shape nor a mesh has no box
                box = np.array(gmsh.model.getBoundingBox(dimension, tag), float)
            _call("fg_mesh_add_entity", context, mesh, int(dimension), int(tag), box,
                  c_size_t(len(bounds)), bounds, c_size_t(len(nodes)), nodes)


def _read_views(mesh: c_void_p, context: c_void_p, is_saved: bool) -> None:
    for view in gmsh.view.getTags():
        name = gmsh.option.getString(f"View[{gmsh.view.getIndex(view)}].Name")
        for _, kind, tags, values, time, components in _view_steps(view):
            if kind in ("NodeData", "ElementData"):
                _call("fg_mesh_add_field", context, mesh, name.encode(), int(kind != "NodeData"),
                      int(components), c_double(time), c_size_t(len(tags)), _tags(tags),
                      np.array(values, float))
            elif is_saved:
                warnings.warn(f'the output leaves behind the view "{name}" ({kind})', stacklevel=5)


def _read_mesh(mesh: c_void_p, context: c_void_p, saved_only: bool, is_saved: bool,
               result: Result) -> None:
    blocks = [(entity, kind, _tags(elements), _tags(nodes)) for entity in _entities(saved_only)
              for kind, elements, nodes in zip(*gmsh.model.mesh.getElements(*entity))]
    if not blocks:
        raise Error("the mesh has no elements; mesh the model first")
    tags, xyz, _ = gmsh.model.mesh.getNodes()
    used = np.isin(tags, np.concatenate([block[3] for block in blocks])) | (not saved_only)
    tags, xyz = _tags(tags)[used], np.ascontiguousarray(np.reshape(xyz, (-1, 3))[used], float)
    _call("fg_mesh_create", context, c_size_t(len(tags)), tags, xyz, byref(mesh))
    for entity, kind, elements, nodes in blocks:
        name, _, order, size = gmsh.model.mesh.getElementProperties(kind)[:4]
        family = next((k + 1 for k, start in enumerate(_FAMILIES) if name.startswith(start)), 0)
        _call("fg_mesh_add_elements", context, mesh, _whole(entity)[1], family, int(order),
              int(size), c_size_t(len(elements)), elements, nodes)
    for dimension, number in gmsh.model.getPhysicalGroups():
        members = np.array(sorted({
            _whole((dimension, tag))[1] for tag
            in gmsh.model.getEntitiesForPhysicalGroup(dimension, number)
            if _is_own((dimension, tag))}), np.intc)
        if len(members):
            _call("fg_mesh_add_group", context, mesh, int(dimension), int(number),
                  gmsh.model.getPhysicalName(dimension, number).encode(), c_size_t(len(members)),
                  members)
    _read_links(mesh, context, tags)
    if is_saved:
        _read_geometry(mesh, context)
    _call("fg_mesh_finish", context, mesh)
    result.node_tags = np.sort(tags)
    result.element_tags = np.concatenate([block[2] for block in blocks])
    parts = np.repeat([min(gmsh.model.getPartitions(*block[0]), default=0) for block in blocks],
                      [len(block[2]) for block in blocks]).astype(np.int32)
    _call("fg_mesh_add_parts", context, mesh, c_size_t(np.count_nonzero(parts)),
          result.element_tags[parts > 0], parts[parts > 0] - 1)
    result.element_tags.sort()
    _read_views(mesh, context, is_saved)


# ---- The result ----

def _array(pointer: Any, count: int) -> NDArray[Any]:
    if count == 0:
        return np.empty(0, pointer._type_)
    return np.array(np.ctypeslib.as_array(pointer, (count,)))


def _number(text: Any) -> Any:
    try:
        value = float(text)
    except ValueError:
        return text
    return int(value) if value.is_integer() else value


def _table(text: str) -> list[dict[str, Any]]:
    names, *rows = (line.split("\t") for line in text.splitlines())
    return [{name: cell if name in _NAME_COLUMNS else _number(cell)
             for name, cell in zip(names, row)} for row in rows]


def _matrix(item: _Item) -> Any:
    from scipy.sparse import csc_matrix
    starts = _array(item.starts, item.columns + 1)
    values = _array(item.values, starts[-1]) if item.values else np.ones(starts[-1])
    return csc_matrix((values, _array(item.indices, starts[-1]), starts), (item.rows, item.columns))


def _collect(item: _Item, result: Result) -> None:
    key, text = item.key.decode(errors="replace"), (item.text or b"").decode(errors="replace")
    if item.kind <= _REPORT_TABLE:
        *parents, name = key.split(".")
        branch = result.report
        for parent in parents:
            branch = branch.setdefault(parent, {})
        branch[name] = (_number(item.number) if item.kind == _NUMBER
                        else text if item.kind == _TEXT
                        else _array(item.values, item.rows).tolist() if item.kind == _NUMBERS
                        else _table(text))
    elif item.kind == _WARNING:
        warnings.warn(text, stacklevel=4)
    elif item.kind == _INDICES:
        result.indices[key] = _array(item.indices, item.rows)
    elif item.kind == _MATRIX:
        result.matrices[key] = _matrix(item)
    elif item.kind == _TABLE:
        result.tables[key] = _table(text)


def _flat_points(item: _Item, values: NDArray[np.float64]) -> NDArray[np.float64]:
    """A flat view plots each point's value against its x."""
    x, y = (values if item.kind == _PLOT else np.argwhere(values[::-1].T)).T
    return np.column_stack([x, 0 * x, 0 * x, y]).astype(float)


def _add_view(item: _Item, result: Result, node_tags: Tags, element_tags: Tags) -> None:
    title = item.key.decode(errors="replace")
    steps = _array(item.values, item.steps * item.rows * item.columns).reshape(
        item.steps, item.rows, item.columns)
    view = result.views[title] = gmsh.view.add(title)
    options = {"Visible": float(len(result.views) == 1), "LineWidth": 2.0}
    if item.kind in (_NODE_FIELD, _ELEMENT_FIELD):
        kind, tags = (("NodeData", node_tags) if item.kind == _NODE_FIELD
                      else ("ElementData", element_tags))
        for step, values in enumerate(steps):
            kept = ~np.isnan(values[:, 0])
            if kept.any():
                gmsh.view.addHomogeneousModelData(view, step, gmsh.model.getCurrent(), kind,
                                                  tags[kept], values[kept].ravel(), step,
                                                  item.columns)
    elif item.kind in (_POINTS, _SEGMENTS):
        kept, ends = ~np.isnan(steps[0, :, 0]), 1 + (item.kind == _SEGMENTS)
        places = steps[0, kept, :-1].reshape(-1, ends, 3).transpose(0, 2, 1).reshape(-1, 3 * ends)
        rows = np.hstack([places, np.repeat(steps[:, kept, -1].T, ends, axis=1)])
        gmsh.view.addListData(view, "SL" if ends == 2 else "SP", len(rows), rows.ravel())
    else:
        rows = _flat_points(item, steps[0])
        gmsh.view.addListData(view, "SP", len(rows), rows.ravel())
        options.update(Type=4, Axes=2, ColormapNumber=0, IntervalsType=1 + (item.kind == _PLOT))
    if item.style == _DISPLACEMENT and np.nanmax(np.abs(steps)) > 0:
        box = np.reshape(gmsh.model.getBoundingBox(-1, -1), (2, 3))
        size = float(np.linalg.norm(box[1] - box[0]))
        options.update(VectorType=5, DisplacementFactor=0.08 * size / np.nanmax(np.abs(steps)))
    for name, value in options.items():
        gmsh.option.setNumber(f"View[{gmsh.view.getIndex(view)}].{name}", value)


# ---- Changing the model ----

def _new_tags(tags: Tags, order: NDArray[np.int32], every: Tags) -> tuple[Tags, Tags]:
    """Old tags ascending, and the new tag of each. Those that the method did not see come last."""
    in_order = np.concatenate([tags[order], np.setdiff1d(every, tags)])
    by_old = np.argsort(in_order)
    return in_order[by_old], _tags(by_old + 1)


def _view_steps(view: int) -> list[Any]:
    """Each step of a view that has data by tag, as (step, kind, tags, values, time, components)."""
    steps = []
    for step in range(int(gmsh.option.getNumber(f"View[{gmsh.view.getIndex(view)}].NbTimeStep"))):
        with _unheard():  # how Gmsh says that the view is a list, or the step empty
            gmsh.view.getHomogeneousModelData(view, step)  # where the next call would abort
            steps.append((step, *gmsh.view.getModelData(view, step)))
    return [step for step in steps if len(step[2])]


def _mend_view(view: int, steps: list[Any], moves: dict[bool, tuple[Tags, Tags]]) -> None:
    """Gmsh moves a view's data along with the tags, but not if the view lacks the highest tag."""
    moved = []
    for step, kind, tags, values, time, components in steps:
        old, new = moves[kind == "NodeData"]
        known = np.flatnonzero(np.isin(tags, old))
        moved.append((step, kind, new[np.searchsorted(old, _tags(tags)[known])],
                      [values[k] for k in known], time, components))
    if all(len(tags) and max(tags) == moves[kind == "NodeData"][0][-1]
           for _, kind, tags, *_ in steps):
        return
    name, spare = gmsh.view.option.getString(view, "Name"), gmsh.view.add("")
    gmsh.view.option.copy(view, spare)
    gmsh.view.remove(view)
    gmsh.view.add(name, view)
    for step, *data in moved:
        gmsh.view.addModelData(view, step, gmsh.model.getCurrent(), *data)
    gmsh.view.option.copy(spare, view)
    gmsh.view.remove(spare)


def _renumber_model(result: Result) -> tuple[Tags, Tags]:
    mesh = gmsh.model.mesh
    every_element = np.concatenate([_tags(tags) for tags in mesh.getElements()[1]])
    nodes = _new_tags(result.node_tags, result.indices["node_order"], _tags(mesh.getNodes()[0]))
    elements = _new_tags(result.element_tags, result.indices["element_order"], every_element)
    views = {view: _view_steps(view) for view in gmsh.view.getTags()}
    mesh.renumberNodes(*nodes)
    mesh.renumberElements(*elements)
    for view, steps in views.items():
        _mend_view(view, steps, {True: nodes, False: elements})
    return (nodes[1][np.searchsorted(nodes[0], result.node_tags)],
            elements[1][np.searchsorted(elements[0], result.element_tags)])


def _sets_tags() -> bool:
    return bool((gmsh.GMSH_API_VERSION_MAJOR, gmsh.GMSH_API_VERSION_MINOR) >= (4, 12))


def _partition_model(elements: Tags, parts: NDArray[np.int32]) -> None:
    """Gmsh may give an interface the group numbers of its parent, which name other groups there."""
    def groups() -> dict[Entity, list[int]]:
        return {group: list(gmsh.model.getEntitiesForPhysicalGroup(*group))
                for group in gmsh.model.getPhysicalGroups()}

    gmsh.model.mesh.partition(int(parts.max()), elements, parts)
    for (dimension, number), members in groups().items():
        own = [tag for tag in members if _is_own((dimension, tag))]
        name = gmsh.model.getPhysicalName(dimension, number)
        if own != members and not name.startswith("_part{"):
            gmsh.model.removePhysicalGroups([(dimension, number)])
            if own:
                gmsh.model.addPhysicalGroup(dimension, own, number, name)


def _change_model(result: Result) -> tuple[Tags, Tags]:
    """Returns the tags that the result's nodes and elements have afterwards."""
    nodes, elements = result.node_tags, result.element_tags
    if "node_order" in result.indices and _sets_tags():
        nodes, elements = _renumber_model(result)
    if "element_part" in result.indices and _sets_tags():
        _partition_model(elements, result.indices["element_part"] + 1)
    return nodes, elements


def _output(output_file: str | os.PathLike[str] = "", format: str = "", target: str = "",
            element_types: str = "", binary: bool = False, ghosts: bool = False,
            split_files: bool = False) -> dict[str, Any]:
    """The path, and then the fields of fg_write_options up to `views`."""
    return {"path": os.fsencode(output_file), "format": format, "target": target,
            "element_types": element_types, "source": "", "binary": binary, "ghosts": ghosts,
            "split_files": split_files}


def _write(mesh: c_void_p, made: c_void_p, path: bytes, output: dict[str, Any],
           context: c_void_p) -> None:
    said = c_void_p()
    _call("fg_mesh_write", context, mesh, made, path, byref(_options(output)), byref(said))
    texts = [item.text.decode(errors="replace") for item in _items(said)]
    _library().fg_result_destroy(said)
    for text in texts:
        warnings.warn(text, stacklevel=4)


def _items(made: c_void_p) -> list[_Item]:
    items: list[_Item] = []
    while pointer := _library().fg_result_item(made, c_size_t(len(items))):
        items.append(pointer.contents)
    return items


def _run(function: str, options: dict[str, Any]) -> Result:
    threads = options["output"].pop("threads", 0)
    for name, default in globals()[function[3:]].__kwdefaults__.items():
        if isinstance(default, str) != isinstance(options[name], str):  # it would shift the struct
            raise TypeError(f"{name} takes {'text' if isinstance(default, str) else 'a number'}")
    library, result, output = _library(), Result(), _output(**options.pop("output"))
    path, shows_views = output.pop("path"), options["views"]
    changes_model = function in ("fg_renumber", "fg_decompose")
    if changes_model and not _sets_tags():
        cause = f"the API of Gmsh {gmsh.GMSH_API_VERSION} cannot set tags or partitions"
        if not path:
            raise Error(f"{cause}; give an output_file, use Gmsh 4.12 or later, or "
                        "femgraph.load_plugins() and the plugin")
        warnings.warn(f"{cause}: the file has them, but the model stays as it is", stacklevel=3)
    if function == "fg_renumber" and not options["objective"]:
        options["objective"] = (library.fg_target_objective(output["target"].encode())
                                or b"").decode()
    output["views"] = bool(path) and not changes_model
    options["views"] = shows_views or output["views"]
    is_from_file = all(gmsh.model.getType(*entity).startswith(("Discrete", "Partition", "Ghost"))
                       for entity in gmsh.model.getEntities() if entity[0] > 0) if path else False
    context, mesh, made = c_void_p(library.fg_context_create()), c_void_p(), c_void_p()
    if not context:
        raise MemoryError
    try:
        library.fg_context_set_threads(context, threads)
        saved_only = function in ("fg_stats", "fg_renumber") and not is_from_file
        _read_mesh(mesh, context, saved_only, bool(path), result)
        _call(function, context, mesh, byref(_options(options)), byref(made))
        items = _items(made)
        for item in items:
            _collect(item, result)
        if path:
            _write(mesh, made, path, output, context)
        tags = _change_model(result)
        for item in items:
            if shows_views and _NODE_FIELD <= item.kind <= _PATTERN:
                _add_view(item, result, *tags)
        return result
    finally:
        library.fg_result_destroy(made)
        library.fg_mesh_destroy(mesh)
        library.fg_context_destroy(context)
