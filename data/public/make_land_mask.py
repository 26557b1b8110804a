"""Make land_1deg.csv from NOAA's ETOPO 1-degree relief grid, which is in the public domain.

Usage: python make_land_mask.py etopo60.cdf (the grid is in Debian's ferret-datasets package).
Each row is a run of 1-degree cells above sea level: its latitude, and its two ends.
"""

import sys
from pathlib import Path

import numpy as np
import pandas as pd
from scipy.io import netcdf_file

with netcdf_file(sys.argv[1], mmap=False) as relief:
    lon, lat, height = (relief.variables[name][:] for name in ("ETOPO60X", "ETOPO60Y", "ROSE"))

land = height[:, np.argsort((lon + 180) % 360)] > 0
row, edge = np.nonzero(np.diff(land, axis=1, prepend=False, append=False))
runs = {"lat": lat[row[::2]].astype(float), "west": edge[::2] - 180, "east": edge[1::2] - 180}
pd.DataFrame(runs).to_csv(Path(__file__).with_name("land_1deg.csv"), index=False)
