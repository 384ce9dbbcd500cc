"""Writes an answer to a file, in the format that its ending names."""

from collections.abc import Callable, Mapping
from pathlib import Path
from typing import TypeVar

from rulebook import files
from rulebook.answers.redlines import Redline
from rulebook.answers.reports import Report
from rulebook.errors import RulebookError
from rulebook.prose import series
from rulebook.render import critic, html

_Answer = TypeVar("_Answer")


def write_redline(redline: Redline, path: Path) -> None:
    _write(redline, path, {".html": html.redline, ".md": critic.redline})


def write_report(report: Report, path: Path) -> None:
    _write(report, path, {".html": html.report})


def _write(answer: _Answer, path: Path, formats: Mapping[str, Callable[[_Answer], str]]) -> None:
    render = formats.get(path.suffix.lower())
    if render is None:
        raise RulebookError(f"{path} names no format that can be written. End the name in {series(formats, 'or')}.")
    files.write(path, render(answer))
