"""Reports as one HTML page that needs no other file and runs no script. `page.html` is its template."""

import re
from collections.abc import Sequence
from functools import cache
from importlib.resources import files
from typing import TYPE_CHECKING

from floor.analysis.reports.model import FileReports, Table
from floor.analysis.reports.svg import line_class, to_svg

if TYPE_CHECKING:
    from jinja2 import Template


def to_html(reports_by_file: Sequence[FileReports]) -> str:
    return _template().render(parts={f"part{number}": part for number, part in enumerate(reports_by_file, 1)})


@cache
def _template() -> "Template":
    import jinja2  # here, so that a floor which writes no page starts without it

    folder = files("floor.analysis.reports")
    source, style = (folder.joinpath(name).read_text(encoding="utf-8") for name in ("page.html", "page.css"))
    environment = jinja2.Environment(
        autoescape=True, undefined=jinja2.StrictUndefined, trim_blocks=True, keep_trailing_newline=True
    )
    environment.filters |= {"columns": _columns, "svg": to_svg, "line_class": line_class}
    # The template is indented for its readers. In the page, that would only make every row longer.
    return environment.from_string(re.sub("(?m)^ +", "", source), globals={"style": style})


def _columns(table: Table) -> tuple[list[tuple[int, bool]], list[int]]:
    """The columns to draw, each with whether it holds numbers, and the columns whose remarks go beneath a row."""
    filled = table.filled(table.rows)
    asides = [column for column in filled if table.headings[column] in table.asides]
    return [(one, table.is_numeric(one)) for one in filled if one not in asides], asides
