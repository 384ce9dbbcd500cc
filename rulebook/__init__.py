"""Reads exchange rule filings, versions their clauses by date, and says what a rule said on any day."""

from rulebook.book import Rulebook
from rulebook.checks.finding import Case, Finding
from rulebook.errors import RulebookError

__all__ = ["Case", "Finding", "Rulebook", "RulebookError"]
