"""The reports on one day, by name and in order."""

from collections.abc import Callable
from typing import Final

from floor.analysis.reports.day import Day
from floor.analysis.reports.display import display_report
from floor.analysis.reports.model import Report
from floor.analysis.reports.positions import positions_report, trades_report
from floor.analysis.reports.scorecard import scorecard_report
from floor.analysis.reports.violations import violations_report

REPORTS: Final[dict[str, Callable[[Day], Report]]] = {
    "display": display_report,
    "violations": violations_report,
    "trades": trades_report,
    "positions": positions_report,
    "scorecard": scorecard_report,
}
