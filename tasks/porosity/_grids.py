"""Each interval's grid in depth, as a file for ParaView or for a reservoir simulator."""

from pathlib import Path

import numpy as np

from petrocore.formats.surfaces import CornerGrid, write_grdecl, write_vtk
from petrocore.geostats.porosity import PorosityModel
from petrocore.settings.porosity import PorositySettings
from petrocore.store.disk import file_stem, replacing

_VTK_NAMES = ("POROSITY_LOW", "POROSITY", "POROSITY_HIGH", "PROBABILITY", "GEOBODY", "FAULT_BLOCK")
_GRDECL_KEYWORDS = ("POROLOW", "PORO", "POROHIGH", "POROPROB", "GEOBODY", "FAULTBLK")


def write_grids(folder: Path, model: PorosityModel, settings: PorositySettings) -> None:
    for gridded in model.grids:
        outline = gridded.interval.outline
        lattice = gridded.interval.lattice
        corners = CornerGrid.of(gridded.pillars_m, gridded.depths.bounds_m, gridded.has_result, lattice.cuts)
        fault_blocks = np.broadcast_to(lattice.blocks[:, :, None], lattice.shape)
        properties = [*gridded.cells.statistics, model.body_ranks[outline.name], fault_blocks]
        # The number keeps the files apart, so the stem can do without its digest.
        stem = f"{outline.number + 1}-{file_stem(outline.name.lower()).partition('--')[0]}"
        if "vtk" in settings.export:
            named = dict(zip(_VTK_NAMES, properties, strict=True))
            with replacing(folder / f"{stem}.vtu") as path:
                write_vtk(path, corners, named | {"IMPEDANCE": np.exp(gridded.fitted.log_impedance)})
        if "grdecl" in settings.export:
            title = f"Written by petrocore: {outline.name} to {outline.base_name}. Depths are approximate."
            with replacing(folder / f"{stem}.grdecl") as path:
                write_grdecl(path, corners, dict(zip(_GRDECL_KEYWORDS, properties, strict=True)), title)
