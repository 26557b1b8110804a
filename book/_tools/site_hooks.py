"""Sphinx hooks: figure captions, the front page's tally, two workers, and an offline site."""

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


def share_out_notebooks(app: Sphinx, env: Any, pages: list[str]) -> None:
    """Run notebooks two at a time. Sphinx gives each worker a run of pages, so space them out."""
    notebooks = [page for page in pages if str(env.doc2path(page)).endswith(".ipynb")]
    others = [page for page in pages if page not in notebooks]
    place = {page: i / len(group) for group in (notebooks, others) for i, page in enumerate(group)}
    pages.sort(key=place.__getitem__)
    app.parallel = 2
    # These keep no state while pages are read or written, but do not declare it.
    for name in ("sphinx-mathjax-offline", "sphinx_multitoc_numbering"):
        extension = app.extensions[name]
        extension.parallel_read_safe = extension.parallel_write_safe = True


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
        for unused in ("adaptors", "output/svg"):
            shutil.rmtree(folder / unused, ignore_errors=True)
        for bundle in folder.glob("*.js"):
            if bundle.name != "tex-chtml.js":
                bundle.unlink()


def setup(app: Sphinx) -> dict[str, bool]:
    app.connect("source-read", insert_tally)
    app.connect("env-before-read-docs", share_out_notebooks)
    # Before Sphinx's own image collector, which fills a missing alt with the file name.
    app.connect("doctree-read", describe_figures, priority=100)
    app.connect("html-page-context", drop_thebe, priority=900)
    app.connect("build-finished", prune_mathjax, priority=900)
    return {"parallel_read_safe": True, "parallel_write_safe": True}
