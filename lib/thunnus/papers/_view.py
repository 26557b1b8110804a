"""The ledger as a page shows it: a short tally, with the rows folded away."""

from dataclasses import dataclass
from html import escape

import numpy as np
import pandas as pd

from thunnus.papers._ledger import ledger, tally


def _figure(value: float, digits: int) -> str:
    if np.isnan(value):
        return "–"
    if abs(value) >= 10**digits or (abs(value) >= 10_000 and value == round(value)):
        return f"{value:,.0f}"
    return np.format_float_positional(
        round(value, 6) + 0.0, precision=digits, fractional=False, trim="-"
    )


def _reproduced(value: float, tolerance: float) -> str:
    """Rounded to a tenth of the tolerance or so, which another processor will also give."""
    if np.isnan(value) or not tolerance > 0:
        return _figure(value, 3)
    decimals = 1 - int(np.floor(np.log10(tolerance * 1.999)))
    return f"{round(value, decimals) + 0.0:,.{max(decimals, 0)}f}"


def _fold(source: str, rows: pd.DataFrame) -> str:
    notes = {note: number for number, note in enumerate(filter(None, rows["note"].unique()), 1)}
    body = []
    for row in rows.itertuples():
        if row.rule == "claim":
            values = ["yes", "yes" if row.reproduced else "no", "–"]
        else:
            values = [
                _figure(row.published, 9),
                _reproduced(row.reproduced, row.tolerance),
                _figure(row.tolerance, 2),
            ]
        cells = [row.quantity, *values, row.basis, row.verdict, str(notes.get(row.note, ""))]
        body.append("<tr>" + "".join(f"<td>{escape(cell)}</td>" for cell in cells) + "</tr>")
    heads = ["quantity", "published", "ours", "tolerance", "basis", "verdict", "note"]
    return (
        f'<details class="ledger"><summary>{escape(source)}: {len(rows)} '
        f"row{'s' * (len(rows) != 1)}, {(rows['verdict'] == 'differs').sum()} differing</summary>\n"
        f"<ol>{''.join(f'<li>{escape(note)}</li>' for note in notes)}</ol>\n"
        '<div style="max-height:28em;overflow:auto"><table class="dataframe">'
        f"<thead><tr>{''.join(f'<th>{head}</th>' for head in heads)}</tr></thead><tbody>\n"
        + "\n".join(body)
        + "</tbody></table></div></details>"
    )


@dataclass(frozen=True, eq=False, repr=False)
class LedgerView:
    """Ledger rows, displayed in a notebook as a tally and a fold for each table or section."""

    rows: pd.DataFrame

    def __repr__(self) -> str:
        return tally(self.rows, ["source", "basis"]).to_string()

    def _repr_html_(self) -> str:
        counts = tally(self.rows, ["source", "basis"]).reset_index()
        order = {source: i for i, source in enumerate(self.rows["source"].unique())}
        counts = counts.sort_values("source", key=lambda s: s.map(order), kind="stable")
        folds = [_fold(source, rows) for source, rows in self.rows.groupby("source", sort=False)]
        return "\n".join([counts.to_html(index=False, border=0), *folds])


def show_ledger(paper: str) -> LedgerView:
    """One paper's ledger, for display in a notebook."""
    return LedgerView(ledger(paper))
