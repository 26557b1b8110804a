"""A closed loop that refits the dynamic production model every third year."""

from harness import report, seconds
from thunnus.papers import tong2013
from thunnus.strategies import DynamicProduction, closed_loop

if __name__ == "__main__":
    trial, loops = tong2013.trial(runs=250), []
    time = seconds(lambda: loops.append(closed_loop(trial, DynamicProduction(), seed=1)))
    report(f"250 runs x 25 years, {loops[0].failed.size:,} fits", time, "s", at_most=5)
