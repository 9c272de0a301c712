"""Corner-point grids as VTK, which ParaView opens, and as GRDECL, which modelling packages and simulators do."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from pathlib import Path
from typing import Any, TextIO
from xml.sax.saxutils import quoteattr

import numpy as np
from numpy.typing import NDArray

from petrocore.common.arrays import Floats, Mask

_CORNERS = ((0, 0), (0, 1), (1, 1), (1, 0))
_HEXAHEDRON = 12
"""VTK's number for this type of cell."""
_LENGTH_BYTES = 8
"""Each appended array is led by its length, as a UInt64."""
_GRDECL_VALUES_TO_A_LINE = 6
_VTK_TYPES = {"float64": "Float64", "float32": "Float32", "int32": "Int32", "uint8": "UInt8"}


@dataclass(frozen=True)
class CornerGrid:
    """Columns of cells on upright pillars. Neighbouring columns share their corners, except across a fault."""

    pillars: Floats
    """(x, y) by (row + 1, column + 1)."""
    nodes: NDArray[np.int64]
    """By (row, column, near or far along the rows, near or far along the columns): a row of ``depths``."""
    depths: Floats
    """Of the layers' bounds, positive down, by (node, bound)."""
    active: Mask
    """By (row, column, layer)."""

    @classmethod
    def of(cls, pillars: Floats, depths: Floats, active: Mask, cuts: Mask) -> "CornerGrid":
        """From depths at the columns' centres. ``cuts``, by (axis, row, column), part a column from the next."""
        from scipy.sparse import coo_array
        from scipy.sparse.csgraph import connected_components

        is_active = np.asarray(active.any(axis=2))
        corner = np.arange(4 * is_active.size).reshape(*is_active.shape, 2, 2)
        joins_next_row = (is_active[:-1] == is_active[1:]) & ~cuts[0, :-1]
        joins_next_column = (is_active[:, :-1] == is_active[:, 1:]) & ~cuts[1, :, :-1]
        # Where two columns join, the far corners of one are the near corners of the next: each such group is a node.
        far = np.append(corner[:-1, :, 1][joins_next_row], corner[:, :-1, :, 1][joins_next_column])
        near = np.append(corner[1:, :, 0][joins_next_row], corner[:, 1:, :, 0][joins_next_column])
        links = coo_array((np.ones(len(far)), (far, near)), (corner.size, corner.size))
        nodes = connected_components(links, directed=False)[1].astype(np.int64)
        # A node lies at the mean depth of the columns that share it.
        column_of_corner = corner.ravel() // 4
        averaging = coo_array((1 / np.bincount(nodes)[nodes], (nodes, column_of_corner)))
        return cls(pillars, nodes.reshape(corner.shape), averaging @ depths.reshape(is_active.size, -1), active)


def write_vtk(path: Path, grid: CornerGrid, properties: Mapping[str, NDArray[Any]]) -> None:
    """An unstructured grid (.vtu) of the active cells. Its z is elevation, so up is up."""
    points = _vtk_points(grid)
    hexahedra = _vtk_hexahedra(grid)
    sections: dict[str, dict[str, NDArray[Any]]] = {
        "Points": {"points": points},
        "Cells": {
            "connectivity": hexahedra.ravel(),
            "offsets": 8 * np.arange(1, len(hexahedra) + 1, dtype=np.int32),
            "types": np.full(len(hexahedra), _HEXAHEDRON, np.uint8),
        },
        "CellData": {
            name: values[grid.active].astype(np.int32 if values.dtype.kind == "i" else np.float32)
            for name, values in properties.items()
        },
    }
    with path.open("wb") as file:
        file.write(_vtk_header(sections, len(points), len(hexahedra)).encode())
        for arrays in sections.values():
            for values in arrays.values():
                file.write(values.nbytes.to_bytes(_LENGTH_BYTES, "little"))
                file.write(np.ascontiguousarray(values, values.dtype.newbyteorder("<")).data)
        file.write(b"\n</AppendedData>\n</VTKFile>\n")


def _vtk_points(grid: CornerGrid) -> Floats:
    """X, Y and elevation of every bound at every node."""
    rows, columns, layers = grid.active.shape
    points = np.empty((len(grid.depths), layers + 1, 3))
    points[:, :, 2] = -grid.depths
    for down, across in _CORNERS:
        points[grid.nodes[:, :, down, across], :, :2] = grid.pillars[down:, across:][:rows, :columns, None]
    return points.reshape(-1, 3)


def _vtk_hexahedra(grid: CornerGrid) -> NDArray[np.int32]:
    """The eight points of each active cell. Seen from above, its lower face must run anticlockwise."""
    along_row = grid.pillars[0, 1] - grid.pillars[0, 0]
    along_column = grid.pillars[1, 0] - grid.pillars[0, 0]
    is_anticlockwise = along_row[0] * along_column[1] > along_row[1] * along_column[0]
    corners = _CORNERS if is_anticlockwise else _CORNERS[::-1]
    bounds = grid.active.shape[2] + 1
    row, column, layer = np.nonzero(grid.active)
    upper = np.column_stack([grid.nodes[row, column, *corner] * bounds + layer for corner in corners])
    return np.hstack([upper + 1, upper], dtype=np.int32)


def _vtk_header(sections: Mapping[str, Mapping[str, NDArray[Any]]], point_count: int, cell_count: int) -> str:
    """The XML that says where each array lies in the bytes that follow it."""
    lines = [
        '<?xml version="1.0"?>',
        '<VTKFile type="UnstructuredGrid" version="1.0" byte_order="LittleEndian" header_type="UInt64">',
        f'<UnstructuredGrid><Piece NumberOfPoints="{point_count}" NumberOfCells="{cell_count}">',
    ]
    offset = 0
    for section, arrays in sections.items():
        lines.append(f"<{section}>")
        for name, values in arrays.items():
            components = ' NumberOfComponents="3"' if values.ndim > 1 else ""
            kind = _VTK_TYPES[values.dtype.name]
            lines.append(
                f'<DataArray type="{kind}" Name={quoteattr(name)}{components} format="appended" offset="{offset}"/>'
            )
            offset += _LENGTH_BYTES + values.nbytes
        lines.append(f"</{section}>")
    return "\n".join([*lines, "</Piece></UnstructuredGrid>", '<AppendedData encoding="raw">_'])


def write_grdecl(path: Path, grid: CornerGrid, properties: Mapping[str, NDArray[Any]], title: str = "") -> None:
    """I runs along the columns, J along the rows and K down. A property's keyword has at most eight characters."""
    rows, columns, layers = grid.active.shape
    top = np.full((rows + 1, columns + 1, 1), grid.depths.min())
    bottom = np.full_like(top, grid.depths.max())
    nodes = grid.nodes.transpose(0, 2, 1, 3)
    with path.open("w", encoding="ascii", errors="replace", newline="\n") as file:
        file.write(f"-- {' '.join(title.split())[:120]}\nSPECGRID\n{columns} {rows} {layers} 1 F /\n\n")
        file.write("GRIDUNIT\n'METRES' /\n\n")
        _keyword(file, "COORD", [np.concatenate([grid.pillars, top, grid.pillars, bottom], axis=2)], "%.2f")
        bounds = (grid.depths[:, layer + side][nodes] for layer in range(layers) for side in (0, 1))
        _keyword(file, "ZCORN", bounds, "%.2f")
        _keyword(file, "ACTNUM", grid.active.transpose(2, 0, 1), "%d")
        for name, values in properties.items():
            by_layer = np.where(grid.active, values, 0).transpose(2, 0, 1)
            _keyword(file, name, by_layer, "%d" if values.dtype.kind == "i" else "%.4f")


def _keyword(file: TextIO, name: str, blocks: Iterable[NDArray[Any]], style: str) -> None:
    file.write(f"{name}\n")
    for block in blocks:
        whole_lines, rest = divmod(block.size, _GRDECL_VALUES_TO_A_LINE)
        template = (" ".join([style] * _GRDECL_VALUES_TO_A_LINE) + "\n") * whole_lines
        if rest:
            template += " ".join([style] * rest) + "\n"
        file.write(template % tuple(block.ravel().tolist()))
    file.write("/\n\n")
