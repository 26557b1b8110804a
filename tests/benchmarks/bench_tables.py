"""A logbook of a million rows: read_table against pandas, told how the file is written."""

import tempfile
import time
from pathlib import Path

import numpy as np
import pandas as pd

from harness import report
from thunnus import read_table

ROWS = 1_000_000


def simulated_logbook():
    rng = np.random.default_rng(1)
    days = pd.Timestamp("1990-01-01") + pd.to_timedelta(rng.integers(0, 11_000, ROWS), unit="D")
    return pd.DataFrame(
        {
            "date": days,
            "year": days.year,
            "month": days.month,
            "vessel": rng.choice([f"São João {number}" for number in range(400)], ROWS),
            "area": rng.choice(["NE", "NW", "SE", "SW"], ROWS),
            "lat": rng.integers(-9, 5, ROWS) * 5 + 2.5,
            "lon": rng.integers(4, 28, ROWS) * 5 + 2.5,
            "hooks": rng.integers(500, 4_000, ROWS),
            "catch_kg": np.where(
                rng.random(ROWS) < 0.05, np.nan, rng.lognormal(6, 1, ROWS).round(2)
            ),
        }
    )


def cpu_seconds(read, path, **options):
    """The least processor time of three reads, which other work on the machine disturbs little."""
    times = []
    for _ in range(3):
        started = time.process_time()
        read(path, **options)
        times.append(time.process_time() - started)
    return min(times)


def main():
    logbook = simulated_logbook()
    forms = {
        "plain CSV": {},
        "Windows line ends": {"lineterminator": "\r\n"},
        "semicolons and decimal commas": {"sep": ";", "decimal": ","},
        "UTF-16 with tabs": {"sep": "\t", "encoding": "utf-16"},
    }
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder, "logbook.csv")
        for form, options in forms.items():
            logbook.to_csv(path, index=False, **options)
            pd.testing.assert_frame_equal(read_table(path), logbook, check_dtype=False)
            options.pop("lineterminator", None)
            ratio = cpu_seconds(read_table, path) / cpu_seconds(pd.read_csv, path, **options)
            report(f"read a million-row logbook, {form}", ratio, "times pandas' time", at_most=3)


if __name__ == "__main__":
    main()
