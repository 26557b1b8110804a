from pathlib import Path

from thunnus import limits


def test_the_book_states_every_limit():
    page = (Path(__file__).parents[2] / "book/reference/files.md").read_text(encoding="utf-8")
    stated = {name: value for name, value in vars(limits).items() if name.startswith("MAX_")}
    assert stated
    for name, value in stated.items():
        assert f"| `{name}` | {value:,} |" in page
