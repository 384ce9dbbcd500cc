"""What follows for a clause that a filing does not print, where the filing repeals or copies all that is above it."""

from dataclasses import replace

from rulebook.model import Action, DoubtKind, Kind, Side, Statement, Version
from rulebook.numbers import is_under
from rulebook.timeline.tracks import doubted, version_of


def stands_under(version: Version, chapter: str | None, above: Statement) -> bool:
    number = (above.before or above).number.casefold()
    if above.kind is Kind.CHAPTER:
        return version.kind is not Kind.CHAPTER and (chapter or "").casefold() == number
    return version.number.casefold() != number and is_under(version.number.casefold(), number)


def passed_over(version: Version, above: Statement) -> Version | None:
    """The clause from the filing's date, in doubt, or repealed if a reviewer has said so."""
    if above.after is None:
        message = f"{above.filing} repeals {above.number}, but does not print this clause. It has probably gone too."
        doubt = above.doubt(DoubtKind.OMITTED_TEXT, message, grave=True)
    else:
        message = f"The copy of {above.number} in {above.filing} lacks this clause, and no filing on record repeals it."
        doubt = above.doubt(DoubtKind.UNMARKED_CHANGE, message)
    doubt = replace(doubt, clause=version.number, after="")
    if any(it.doubt == doubt.id and it.action is Action.ACCEPT and not it.undone_by for it in above.decisions):
        return replace(version_of(above, Side.AFTER, None, version.number, above.effective), kind=version.kind)
    later = replace(version, start=above.effective, takes_effect=False, renumbered_as=None, renumbered_from=None)
    return None if above.dismisses(doubt) else doubted(later, doubt)
