from harness import peak_megabytes, report, seconds
from thunnus.papers import shih2013

took = seconds(lambda: (shih2013.base_case(), shih2013.scenarios()))
report("Catch curves, 449 cases of 500, simulated and fitted", took, "s", at_most=5)
report("Catch curves, peak memory", peak_megabytes(), "MB", at_most=500)
