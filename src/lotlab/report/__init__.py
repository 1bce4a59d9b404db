"""A result as one self-contained web page."""

from lotlab.report.page import write_report

__all__ = ["write_report"]
