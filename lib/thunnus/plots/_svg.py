"""Small SVG charts for the explorers. Text and axes take the page's own colour."""

from collections.abc import Sequence
from dataclasses import dataclass
from html import escape
from typing import Literal, NamedTuple

import numpy as np
from matplotlib.ticker import MaxNLocator
from numpy.typing import ArrayLike

from thunnus import _checks
from thunnus._types import FloatArray
from thunnus.plots._style import PALETTE

_WIDTH, _HEIGHT = 360, 260
_LEFT, _RIGHT, _TOP, _BOTTOM = 58, 344, 10, 218
_PAINT = {
    "line": "fill='none' stroke='{}' stroke-width='2.2'",
    "dashed": "fill='none' stroke='{}' stroke-width='1.6' stroke-dasharray='5 4'",
    "thin": "fill='none' stroke='{}' stroke-width='.8' opacity='.7'",
    "points": "stroke='{}' stroke-width='6' stroke-linecap='round'",
    "highlight": "stroke='{}' stroke-width='13' stroke-linecap='round'",
    "band": "fill='{}' opacity='.25'",
}
_SYMBOL = {"line": "━", "dashed": "╍", "thin": "─", "points": "•", "highlight": "●", "band": "▒"}


@dataclass(frozen=True)
class Mark:
    """One series in a panel. A band runs from ``y`` to ``upper``; a NaN is not drawn."""

    kind: Literal["line", "dashed", "thin", "points", "highlight", "band"]
    x: ArrayLike
    y: ArrayLike
    label: str = ""
    colour: str = PALETTE[0]
    upper: ArrayLike | None = None

    def __post_init__(self) -> None:
        _checks.choice("kind", self.kind, _PAINT)


@dataclass(frozen=True)
class Panel:
    """One pair of axes. Without limits, they cover the marks of every frame."""

    xlabel: str
    ylabel: str
    marks: Sequence[Mark]
    xlim: tuple[float, float] | None = None
    ylim: tuple[float, float] | None = None


class Scale(NamedTuple):
    """An axis: its range in data, and on the page."""

    low: float
    high: float
    start: float
    end: float

    def place(self, values: FloatArray) -> FloatArray:
        return self.start + (values - self.low) / (self.high - self.low) * (self.end - self.start)

    def ticks(self) -> list[tuple[float, float]]:
        values = np.asarray(MaxNLocator(5, steps=[1, 2, 5, 10]).tick_values(self.low, self.high))
        slack = 1e-9 * (self.high - self.low)
        values = values[(values >= self.low - slack) & (values <= self.high + slack)]
        return list(zip(values.round(10) + 0.0, self.place(values), strict=True))


def _outline(mark: Mark) -> tuple[FloatArray, FloatArray]:
    x, y = np.broadcast_arrays(np.atleast_1d(np.asarray(mark.x, float)), np.asarray(mark.y, float))
    if mark.kind == "band":
        x, y = np.append(x, x[::-1]), np.append(y, np.asarray(mark.upper, float)[::-1])
    seen = np.isfinite(x) & np.isfinite(y)
    return x[seen], y[seen]


def fit_scales(versions: Sequence[Panel]) -> tuple[Scale, Scale]:
    """Axes that hold every version of a panel."""
    outlines = [_outline(mark) for panel in versions for mark in panel.marks]

    def span(axis: int) -> tuple[float, float]:
        values = np.concatenate([outline[axis] for outline in outlines])
        margin = 0.03 * (np.ptp(values) or 1.0)
        return values.min() - margin, values.max() + margin

    return (
        Scale(*(versions[0].xlim or span(0)), _LEFT, _RIGHT),
        Scale(*(versions[0].ylim or span(1)), _BOTTOM, _TOP),
    )


def draw_marks(panel: Panel, scales: tuple[Scale, Scale]) -> list[str]:
    """One SVG path for each mark."""
    paths = []
    for mark in panel.marks:
        x, y = (scale.place(v) for scale, v in zip(scales, _outline(mark), strict=True))
        pairs = [f"{a:.0f} {b:.1f}" for a, b in zip(x, y, strict=True)]
        if not pairs:
            continue
        dots = mark.kind in ("points", "highlight")
        path = "".join(f"M{pair}h0" for pair in pairs) if dots else "M" + " ".join(pairs)
        paths.append(f"<path d='{path}' {_PAINT[mark.kind].format(escape(mark.colour))}/>")
    return paths


def draw_axes(panel: Panel, scales: tuple[Scale, Scale], marks: str, alt: str) -> str:
    """The whole SVG of a panel, around marks that are already drawn."""

    def text(x: float, y: float, words: str, anchor: str = "middle", extra: str = "") -> str:
        return f'<text x="{x:.0f}" y="{y:.0f}" text-anchor="{anchor}"{extra}>{escape(words)}</text>'

    def tick(value: float) -> str:
        return f"{value:,.0f}" if abs(value) >= 10_000 else f"{value:g}"

    across, up = (scale.ticks() for scale in scales)
    grid = "".join(f"M{x:.0f} {_TOP}V{_BOTTOM}" for _, x in across)
    grid += "".join(f"M{_LEFT} {y:.0f}H{_RIGHT}" for _, y in up)
    words = [text(x, _BOTTOM + 16, tick(value)) for value, x in across]
    words += [text(_LEFT - 5, y + 4, tick(value), "end") for value, y in up]
    words.append(text((_LEFT + _RIGHT) / 2, _HEIGHT - 6, panel.xlabel))
    words.append(text(-(_TOP + _BOTTOM) / 2, 13, panel.ylabel, extra=' transform="rotate(-90)"'))
    box = f"{_LEFT} {_TOP} {_RIGHT - _LEFT} {_BOTTOM - _TOP}"
    window = 'x="{}" y="{}" width="{}" height="{}"'.format(*box.split())
    return (
        f'<svg viewBox="0 0 {_WIDTH} {_HEIGHT}" role="img" aria-label="{escape(alt)}" '
        f'font-size="12.5"><path d="{grid}" stroke="currentColor" opacity=".15"/>'
        f'<path d="M{_LEFT} {_TOP}V{_BOTTOM}H{_RIGHT}" fill="none" stroke="currentColor"/>'
        f'<g fill="currentColor">{"".join(words)}</g>'
        f'<svg {window} viewBox="{box}"><g class="marks">{marks}</g></svg></svg>'
    )


def legend(versions: Sequence[Panel]) -> str:
    """A key to every labelled mark."""
    marks = {mark.label: mark for panel in versions for mark in panel.marks if mark.label}
    return "".join(
        f'<span class="key"><span style="color:{escape(mark.colour)}">{_SYMBOL[mark.kind]}</span> '
        f"{escape(label)}</span>"
        for label, mark in marks.items()
    )
