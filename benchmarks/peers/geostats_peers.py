"""Run under the peers' interpreter: time their simulations, or read exported grids with independent readers."""

import contextlib
import io
import json
import sys
import time
from pathlib import Path

import numpy as np


def speeds(problem):
    import gstools
    import pandas as pd
    from geostatspy import GSLIB, geostats

    (x, y), scores, reach = np.array(problem["places"], float).T, np.array(problem["scores"]), problem["range"]
    variogram = GSLIB.make_variogram(nug=0, nst=1, it1=1, cc1=1, azi1=0, hmaj1=reach, hmin1=reach)

    def sgsim(side):
        # Data that lie on its nodes make its matrices singular.
        data = pd.DataFrame(
            {"X": (x + 0.37) * side / problem["side"], "Y": (y + 0.37) * side / problem["side"], "V": scores}
        )
        with contextlib.redirect_stdout(io.StringIO()), contextlib.redirect_stderr(io.StringIO()):
            geostats.sgsim(
                data, "X", "Y", "V", wcol=-1, scol=-1, tmin=-99, tmax=99, itrans=0, ismooth=0, dftrans=0, tcol=0,
                twtcol=0, zmin=-4, zmax=4, ltail=1, ltpar=-4, utail=1, utpar=4, nsim=1, nx=side, xmn=0, xsiz=1, ny=side,
                ymn=0, ysiz=1, seed=1, ndmin=0, ndmax=8, nodmax=8, mults=0, nmult=2, noct=-1, ktype=0, colocorr=0,
                sec_map=0, vario=variogram,
            )  # fmt: skip

    def conditioned(side):
        kriging = gstools.krige.Simple(gstools.Spherical(dim=2, len_scale=reach), [x, y], scores)
        gstools.CondSRF(kriging).structured([np.arange(side)] * 2, seed=1)

    found = {}
    for name, run, side in (
        ("GeostatsPy sgsim", sgsim, 50),
        ("GSTools conditioned field", conditioned, problem["side"]),
    ):
        run(25)
        start = time.process_time()
        run(side)
        found[name] = side**2 / (time.process_time() - start)
    return found


def pore_volumes(problem):
    import vtk
    from resdata.grid import Grid
    from vtk.util.numpy_support import vtk_to_numpy

    reader, sizes = vtk.vtkXMLUnstructuredGridReader(), vtk.vtkCellSizeFilter()
    reader.SetFileName(problem["stem"] + ".vtu")
    sizes.SetInputConnection(reader.GetOutputPort())
    sizes.Update()
    volume, porosity = (vtk_to_numpy(sizes.GetOutput().GetCellData().GetArray(name)) for name in ("Volume", "POROSITY"))
    grid = Grid.load_from_grdecl(problem["stem"] + ".grdecl")
    poro = np.array(Path(problem["stem"] + ".grdecl").read_text().split("\nPORO\n")[1].split("/")[0].split(), float)
    return {"VTK": float(volume @ porosity), "resdata": float(grid.export_volume(grid.export_index()) @ poro)}


if __name__ == "__main__":
    print(json.dumps({"speeds": speeds, "pore_volumes": pore_volumes}[sys.argv[1]](json.load(sys.stdin))))
