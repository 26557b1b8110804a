"""The paper's rows of the ledger."""

from thunnus.papers._rows import Row
from thunnus.papers.huang2003 import _table_rows, _text_rows


def rows() -> list[Row]:
    return _table_rows.rows() + _text_rows.rows()
