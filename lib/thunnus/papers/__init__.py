"""The five papers: for each, a subpackage with its inputs and its rows of the ledger."""

from thunnus.papers._ledger import PAPERS, ledger, tally
from thunnus.papers._view import show_ledger

__all__ = ["PAPERS", "ledger", "show_ledger", "tally"]
