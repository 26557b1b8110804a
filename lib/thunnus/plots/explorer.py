"""Figures with sliders that need no server, network or widget extension.

Python computes and draws every position of the sliders beforehand. The page's script only
swaps one drawing for another.
"""

import json
import math
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from html import escape
from itertools import product
from typing import Any

from thunnus import _checks
from thunnus.errors import InputError
from thunnus.plots._svg import Mark, Panel, draw_axes, draw_marks, fit_scales, legend

__all__ = ["Explorer", "Frame", "Mark", "Panel", "Slider", "explorer"]

_MAX_FRAMES = 2_000

_STYLE = """<style>
.explorer{border:1px solid #8886;border-radius:6px;padding:.8em;font-size:.95em}
.explorer label{display:flex;flex-wrap:wrap;gap:0 .7em;align-items:center;margin:0 0 .3em}
.explorer label span{flex:0 0 16em}.explorer input{flex:1 1 8em;max-width:18em}
.explorer output{font-weight:600;flex:1 1 4em}
.explorer .panels{display:flex;flex-wrap:wrap;gap:.5em}
.explorer .panel{flex:1 1 270px;max-width:520px}.explorer .panel>svg{width:100%;height:auto}
.explorer .key{font-size:.85em;margin-right:.9em;display:inline-block}
.explorer .readout{margin:.6em 0 0;min-height:3em}
</style>"""

_SCRIPT = """<script>
document.querySelectorAll(".explorer").forEach(root => {
  const data = JSON.parse(root.querySelector("script").textContent);
  const inputs = [...root.querySelectorAll("input")];
  root.oninput = () => {
    const frame = data.frames[inputs.reduce((n, s, i) => n * data.labels[i].length + +s.value, 0)];
    inputs.forEach((s, i) => {
      s.nextElementSibling.textContent = data.labels[i][s.value];
      s.setAttribute("aria-valuetext", data.labels[i][s.value]);
    });
    root.querySelectorAll("g.marks").forEach((g, i) => {
      g.innerHTML = frame.panels[i].map(n => data.shapes[n]).join("");
    });
    root.querySelector(".readout").textContent = frame.text;
  };
  root.oninput();
});
</script>"""


@dataclass(frozen=True)
class Slider:
    """A control: its label, the values that it offers, and the value at which it starts."""

    label: str
    values: Sequence[Any]
    start: Any = None

    def __post_init__(self) -> None:
        if len(self.values) < 2:
            raise InputError(f"The slider {self.label!r} needs two or more values.")
        if self.start is not None and self.start not in list(self.values):
            raise InputError(f"The slider {self.label!r} cannot start outside its values.")


@dataclass(frozen=True)
class Frame:
    """What one position of the sliders shows: its panels, and a sentence beneath them."""

    panels: Sequence[Panel]
    text: str


@dataclass(frozen=True, repr=False)
class Explorer:
    """A finished explorer. A notebook displays it, and ``html`` can go in any page."""

    description: str
    html: str

    def __repr__(self) -> str:
        return f"<Explorer: {self.description}>"

    def _repr_html_(self) -> str:
        return self.html


def _label(value: Any) -> str:
    return value if isinstance(value, str) else f"{value:,g}"


def explorer(frame: Callable[..., Frame], sliders: Mapping[str, Slider], *, alt: str) -> Explorer:
    """Call ``frame`` for every position of the sliders, and pack the results as one figure.

    Parameters
    ----------
    frame
        Takes each slider's value by the slider's key. Every frame has the same panels, whose
        axes stay fixed so that a change can be seen.
    alt
        What the figure shows, for a reader who cannot see it.

    Examples
    --------
    >>> def frame(slope):
    ...     return Frame([Panel("x", "y", [Mark("line", [0, 1], [0, slope])])], f"Slope {slope}")
    >>> explorer(frame, {"slope": Slider("Slope", [1, 2, 3])}, alt="A line")
    <Explorer: A line>
    """
    counts = [len(slider.values) for slider in sliders.values()]
    _checks.size("The number of slider positions", math.prod(counts), _MAX_FRAMES)
    positions = list(product(*(slider.values for slider in sliders.values())))
    frames = [frame(**dict(zip(sliders, values, strict=True))) for values in positions]
    versions = list(zip(*(each.panels for each in frames), strict=True))
    scales = [fit_scales(panels) for panels in versions]
    drawn = [
        [draw_marks(panel, scale) for panel, scale in zip(each.panels, scales, strict=True)]
        for each in frames
    ]
    shapes: dict[str, int] = {}  # a shape that many frames share is stored once
    data = {
        "labels": [[_label(value) for value in slider.values] for slider in sliders.values()],
        "frames": [
            {
                "text": each.text,
                "panels": [[shapes.setdefault(s, len(shapes)) for s in marks] for marks in panels],
            }
            for each, panels in zip(frames, drawn, strict=True)
        ],
        "shapes": list(shapes),
    }

    start = tuple(s.values[0] if s.start is None else s.start for s in sliders.values())
    first = positions.index(start)
    controls = "".join(
        f'<label><span>{escape(s.label)}</span><input type="range" min="0" '
        f'max="{len(s.values) - 1}" value="{list(s.values).index(value)}">'
        f"<output>{escape(_label(value))}</output></label>"
        for s, value in zip(sliders.values(), start, strict=True)
    )
    figures = "".join(
        f'<div class="panel">{draw_axes(panels[0], scale, "".join(marks), alt)}'
        f"{legend(panels)}</div>"
        for panels, scale, marks in zip(versions, scales, drawn[first], strict=True)
    )
    payload = (
        json.dumps(data, separators=(",", ":")).replace("</", "<\\/").replace("<!", "<\\u0021")
    )
    return Explorer(
        alt,
        f'{_STYLE}<div class="explorer tex2jax_ignore mathjax_ignore">{controls}\n'
        f'<div class="panels">{figures}</div>\n'
        f'<p class="readout" aria-live="polite">{escape(frames[first].text)}</p>\n'
        f'<script type="application/json">{payload}</script></div>\n{_SCRIPT}',
    )
