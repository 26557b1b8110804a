import os
import sys
from pathlib import Path

import numpy as np

from harness import peak_megabytes, report, seconds
from thunnus.lengths import LengthFrequency, elefan

if "THUNNUS_EXTERNAL_DATA" not in os.environ:
    print("skipped ELEFAN: THUNNUS_EXTERNAL_DATA is not set")
    sys.exit()

case = Path(os.environ["THUNNUS_EXTERNAL_DATA"]) / "reference" / "elefan_synLFQ5"
sample = LengthFrequency.read(case / "length_frequency.csv")
grid = np.linspace(60, 110, 50), np.linspace(0.1, 1, 100), np.arange(20) / 20
took = seconds(lambda: elefan(sample, *grid, window=11))
report("ELEFAN, 100,000 candidates", took, "s", at_most=5)
report("ELEFAN, peak memory", peak_megabytes(), "MB", at_most=500)
