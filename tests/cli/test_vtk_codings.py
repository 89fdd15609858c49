"""A VTK file in any coding comes back whole, as meshio sees it."""
import base64
import re
import struct
import zlib

import meshio
import numpy as np
import pytest

from harness import report

POINTS = np.array([[2, 0, 0], [0, 1, 0], [0, 0, 0], [2, 1, 0], [1, 0, 0], [1, 1, 0]], float) / 3
MESH = meshio.Mesh(POINTS, [("triangle", [[4, 0, 3], [4, 3, 5]]), ("quad", [[2, 4, 5, 1]])],
                   point_data={"u": POINTS * 7}, cell_data={"material": [[5, 6], [7]]})


@pytest.fixture(autouse=True)
def stop_at_padding(monkeypatch):
    """meshio decodes all the appended arrays for the first, which newer Pythons refuse."""
    decode = base64.b64decode
    monkeypatch.setattr(base64, "b64decode", lambda text: decode(
        re.match("[^=]*=*", text if isinstance(text, str) else text.decode())[0]))


def write_appended(path, encoding="raw"):
    """Each array is packed in blocks of 16 bytes."""
    data, tags = b"", {}
    for name, kind, values in [("Points", "Float64", POINTS), ("u", "Float64", POINTS * 7),
                               ("connectivity", "Int32", [4, 0, 3, 4, 3, 5, 2, 4, 5, 1]),
                               ("offsets", "Int32", [3, 6, 10]), ("types", "UInt8", [5, 5, 9]),
                               ("material", "Int64", [5, 6, 7])]:
        plain = np.array(values, kind.lower()).tobytes()
        blocks = [zlib.compress(plain[at:at + 16]) for at in range(0, len(plain), 16)]
        sizes = [len(blocks), 16, len(plain) % 16 or 16, *map(len, blocks)]
        components = ' NumberOfComponents="3"' if kind == "Float64" else ""
        tags[name] = (f'<DataArray type="{kind}" Name="{name}"{components} format="appended" '
                      f'offset="{len(data)}"/>\n')
        for part in (struct.pack(f"<{len(sizes)}I", *sizes), b"".join(blocks)):
            data += part if encoding == "raw" else base64.b64encode(part)
    start = ('<VTKFile type="UnstructuredGrid" version="0.1" byte_order="LittleEndian" '
             'compressor="vtkZLibDataCompressor"><UnstructuredGrid>'
             '<Piece NumberOfPoints="6" NumberOfCells="3"><Points>{Points}</Points>'
             '<PointData>{u}</PointData><Cells>{connectivity}{offsets}{types}</Cells>'
             '<CellData>{material}</CellData></Piece></UnstructuredGrid>').format(**tags)
    path.write_bytes(f'{start}<AppendedData encoding="{encoding}">_'.encode() + data
                     + b"\n</AppendedData></VTKFile>\n")


WRITERS = {"old.vtk": lambda path: meshio.vtk.write(path, MESH, fmt_version="4.2"),
           "new.vtk": lambda path: meshio.vtk.write(path, MESH),
           "packed.vtu": lambda path: meshio.vtu.write(path, MESH, header_type="UInt64"),
           "raw.vtu": write_appended,
           "appended.vtu": lambda path: write_appended(path, "base64")}


def cells_of(mesh):
    return sorted((mesh.points[nodes].tolist(), mesh.point_data["u"][nodes].tolist(), int(label))
                  for block, labels in zip(mesh.cells, mesh.cell_data["material"])
                  for nodes, label in zip(block.data, labels))


@pytest.mark.parametrize("name", WRITERS)
def test_data_stay_with_their_points_and_cells(tmp_path, name):
    path = tmp_path / name
    WRITERS[name](path)
    figures = report("renumber", path, "-o", path, "--method", "rcm")
    mesh = meshio.read(path)
    assert cells_of(mesh) == cells_of(MESH)
    widest = max(np.ptp(block.data, axis=1).max() for block in mesh.cells)
    assert widest == figures["after"]["bandwidth"] < figures["before"]["bandwidth"]


@pytest.mark.parametrize("name", ["new.vtk", "raw.vtu"])
def test_parts_join_the_data(tmp_path, name):
    path = tmp_path / name
    WRITERS[name](path)
    report("decompose", path, "--parts", 2, "-o", path)
    mesh = meshio.read(path)
    assert cells_of(mesh) == cells_of(MESH)
    assert set(np.concatenate(mesh.cell_data["Parts"]).ravel()) == {1, 2}
