"""The answer of `compare`."""

from rulebook.answers.marks import Marked, marked
from rulebook.comparing import Input, redline_of


class Comparison(Marked):
    #: The names of the two files.
    old: str
    new: str
    warnings: list[str]


def comparison(old: Input, new: Input) -> Comparison:
    warnings = list(dict.fromkeys(old.warnings + new.warnings))
    return {"old": old.name, "new": new.name, **marked(redline_of(old, new)), "warnings": warnings}
