"""Corner-point grids as VTK, which ParaView opens, and as GRDECL, which modelling packages and simulators do."""

from collections.abc import Mapping
from dataclasses import dataclass
from pathlib import Path
from typing import Any, TextIO
from xml.sax.saxutils import quoteattr

import numpy as np
from numpy.typing import NDArray

from petrocore.common.arrays import Floats, Mask

_CORNERS = ((0, 0), (0, 1), (1, 1), (1, 0))
_HEXAHEDRON = 12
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

        held = np.asarray(active.any(axis=2))
        corner = np.arange(4 * held.size).reshape(*held.shape, 2, 2)
        down, across = (held[:-1] == held[1:]) & ~cuts[0, :-1], (held[:, :-1] == held[:, 1:]) & ~cuts[1, :, :-1]
        first = np.append(corner[:-1, :, 1][down], corner[:, :-1, :, 1][across])
        second = np.append(corner[1:, :, 0][down], corner[:, 1:, :, 0][across])
        links = coo_array((np.ones(len(first)), (first, second)), (corner.size, corner.size))
        nodes = connected_components(links, directed=False)[1].astype(np.int64)
        averaging = coo_array((1 / np.bincount(nodes)[nodes], (nodes, corner.ravel() // 4)))
        return cls(pillars, nodes.reshape(corner.shape), averaging @ depths.reshape(held.size, -1), active)


def write_vtk(path: Path, grid: CornerGrid, properties: Mapping[str, NDArray[Any]]) -> None:
    """An unstructured grid (.vtu) of the active cells. Its z is elevation, so up is up."""
    rows, columns, layers = grid.active.shape
    points = np.empty((len(grid.depths), layers + 1, 3))
    points[:, :, 2] = -grid.depths
    for down, across in _CORNERS:
        points[grid.nodes[:, :, down, across], :, :2] = grid.pillars[down:, across:][:rows, :columns, None]
    # Seen from above, a hexahedron's lower face must run anticlockwise.
    (a, b), (c, d) = grid.pillars[0, 1] - grid.pillars[0, 0], grid.pillars[1, 0] - grid.pillars[0, 0]
    corners = _CORNERS if a * d > b * c else _CORNERS[::-1]
    row, column, layer = np.nonzero(grid.active)
    upper = np.column_stack([grid.nodes[row, column, *corner] * (layers + 1) + layer for corner in corners])
    sections: dict[str, dict[str, NDArray[Any]]] = {
        "Points": {"points": points.reshape(-1, 3)},
        "Cells": {
            "connectivity": np.hstack([upper + 1, upper], dtype=np.int32).ravel(),
            "offsets": 8 * np.arange(1, len(row) + 1, dtype=np.int32),
            "types": np.full(len(row), _HEXAHEDRON, np.uint8),
        },
        "CellData": {
            name: values[grid.active].astype(np.int32 if values.dtype.kind == "i" else np.float32)
            for name, values in properties.items()
        },
    }
    lines = [
        '<?xml version="1.0"?>',
        '<VTKFile type="UnstructuredGrid" version="1.0" byte_order="LittleEndian" header_type="UInt64">',
        f'<UnstructuredGrid><Piece NumberOfPoints="{points.size // 3}" NumberOfCells="{len(row)}">',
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
            offset += 8 + values.nbytes
        lines.append(f"</{section}>")
    with path.open("wb") as file:
        file.write("\n".join([*lines, "</Piece></UnstructuredGrid>", '<AppendedData encoding="raw">_']).encode())
        for values in (values for arrays in sections.values() for values in arrays.values()):
            file.write(values.nbytes.to_bytes(8, "little"))
            file.write(np.ascontiguousarray(values, values.dtype.newbyteorder("<")).data)
        file.write(b"\n</AppendedData>\n</VTKFile>\n")


def write_grdecl(path: Path, grid: CornerGrid, properties: Mapping[str, NDArray[Any]], title: str = "") -> None:
    """I runs along the columns, J along the rows and K down. A property's keyword has at most eight characters."""
    rows, columns, layers = grid.active.shape
    ends = [np.full((rows + 1, columns + 1, 1), depth) for depth in (grid.depths.min(), grid.depths.max())]
    nodes = grid.nodes.transpose(0, 2, 1, 3)
    with path.open("w", encoding="ascii", errors="replace", newline="\n") as file:
        file.write(f"-- {' '.join(title.split())[:120]}\nSPECGRID\n{columns} {rows} {layers} 1 F /\n\n")
        file.write("GRIDUNIT\n'METRES' /\n\n")
        _keyword(file, "COORD", [np.concatenate([grid.pillars, ends[0], grid.pillars, ends[1]], axis=2)], "%.2f")
        bounds = (grid.depths[:, layer + side][nodes] for layer in range(layers) for side in (0, 1))
        _keyword(file, "ZCORN", bounds, "%.2f")
        _keyword(file, "ACTNUM", grid.active.transpose(2, 0, 1), "%d")
        for name, values in properties.items():
            by_layer = np.where(grid.active, values, 0).transpose(2, 0, 1)
            _keyword(file, name, by_layer, "%d" if values.dtype.kind == "i" else "%.4f")


def _keyword(file: TextIO, name: str, blocks: Any, style: str) -> None:
    file.write(f"{name}\n")
    for block in blocks:
        whole, rest = divmod(block.size, 6)
        template = (" ".join([style] * 6) + "\n") * whole + (" ".join([style] * rest) + "\n" if rest else "")
        file.write(template % tuple(block.ravel().tolist()))
    file.write("/\n\n")
