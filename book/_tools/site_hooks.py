"""Sphinx hooks: figure captions, the front page's tally, and a site that asks nothing of the network."""

import re
import shutil
from pathlib import Path
from typing import Any

from docutils import nodes
from sphinx.application import Sphinx
from sphinx.util import logging

import verdicts
from thunnus.papers import PAPERS, tally

_LOG = logging.getLogger(__name__)
_TALLY = "<!-- tally -->"
_FIGURE = re.compile(r"\s*<!--\s*figure:(.*?)-->\s*", re.DOTALL)


def describe_figures(app: Sphinx, doctree: nodes.document) -> None:
    """Turn ``<!-- figure: words -->`` into the last figure's alt text, and style its caption."""
    waiting: list[nodes.image] = []
    for node in list(doctree.findall(lambda n: isinstance(n, nodes.image | nodes.raw))):
        if isinstance(node, nodes.image):
            if not node.get("alt"):
                waiting.append(node)
        elif match := _FIGURE.fullmatch(node.astext()):
            if not waiting:
                _LOG.warning("a figure comment follows no figure", location=node)
                continue
            waiting.pop()["alt"] = " ".join(match[1].split())
            caption = node.next_node(descend=False, siblings=True)
            if isinstance(caption, nodes.paragraph):
                caption["classes"].append("figure-caption-text")
            else:
                _LOG.warning("a figure comment has no caption after it", location=node)
            node.parent.remove(node)
    for image in waiting:
        _LOG.warning("a figure has no <!-- figure: alt text --> after it", location=image)


def insert_tally(app: Sphinx, page: str, source: list[str]) -> None:
    """Fill in the front page's tally from the recorded verdicts, which a test keeps current."""
    if _TALLY not in source[0]:
        return
    counts = {paper: tally(verdicts.recorded(paper)).sum() for paper in PAPERS}
    heads = [name.capitalize() for name in counts[PAPERS[0]].index]
    rows = [["Paper", *heads], ["---", *["---:"] * len(heads)]]
    rows += [[f"{{cite:t}}`{paper}`", *map(str, row)] for paper, row in counts.items()]
    source[0] = source[0].replace(_TALLY, "\n".join(f"| {' | '.join(row)} |" for row in rows))


def drop_thebe(app: Sphinx, page: str, template: str, context: dict[str, Any], tree: Any) -> None:
    """Thebe runs cells on a remote server. It is off, but its scripts would still load."""
    context["script_files"][:] = [
        script
        for script in context.get("script_files", [])
        if "thebe" not in f"{script.filename} {script.attributes.get('body', '')}".lower()
    ]


def prune_mathjax(app: Sphinx, error: Exception | None) -> None:
    """Keep only the parts of the bundled MathJax that pages load."""
    for folder in Path(app.outdir).glob("_static/mathjax"):
        for unused in ("sre", "adaptors", "output/svg"):
            shutil.rmtree(folder / unused, ignore_errors=True)


def setup(app: Sphinx) -> dict[str, bool]:
    app.connect("source-read", insert_tally)
    # Before Sphinx's own image collector, which fills a missing alt with the file name.
    app.connect("doctree-read", describe_figures, priority=100)
    app.connect("html-page-context", drop_thebe, priority=900)
    app.connect("build-finished", prune_mathjax, priority=900)
    return {"parallel_read_safe": True}
