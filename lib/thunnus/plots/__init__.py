"""Figures and explorers, with a module for each subject.

A plot function takes a result and an optional ``ax``, and returns the axes.
"""

from thunnus.plots._style import COLOURS, PALETTE, colour_of, use_style

__all__ = ["COLOURS", "PALETTE", "colour_of", "use_style"]
