"""Reading CSV, TSV and Excel files as people save them."""

from thunnus.tables._read import read_table

__all__ = ["read_table"]
