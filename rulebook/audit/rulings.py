"""The ruling on a row: that of one check, or of several together."""

from dataclasses import dataclass
from functools import lru_cache

from rulebook.checks.finding import COMPUTED, FAIL, PASS, UNDETERMINED

#: The verdict on a row that could not be read.
ERROR = "error"
#: From the gravest. A row takes the gravest verdict of its checks.
VERDICTS = (ERROR, FAIL, UNDETERMINED, PASS, COMPUTED)


@dataclass(frozen=True, slots=True, eq=False)
class Basis:
    """What many rulings have in common."""

    verdict: str
    checks: tuple[str, ...] = ()
    citations: tuple[str, ...] = ()
    unofficial: bool = False
    #: The matter is left to the exchange, so it decides a row only where no other check applies.
    discretionary: bool = False


BAD = Basis(ERROR)


class Ruling:
    __slots__ = ("basis", "printed", "reason")

    def __init__(self, basis: Basis, reason: str) -> None:
        self.basis, self.reason = basis, reason
        #: Where a writer may keep its rendering, since many rows share one ruling.
        self.printed = ""


def together(rulings: list[Ruling]) -> Ruling:
    """A row that passes shows all its working. Any other shows only what stands in its way."""
    if len(rulings) == 1:
        return rulings[0]
    basis, parts = _joint(*[ruling.basis for ruling in rulings])
    return Ruling(basis, " ".join(dict.fromkeys([lead + rulings[index].reason for index, lead in parts])))


@lru_cache(4096)
def _joint(*bases: Basis) -> tuple[Basis, list[tuple[int, str]]]:
    """The basis of several rulings; and which of their reasons to give, each with the words that lead to it."""
    shown = sorted(enumerate(bases), key=lambda pair: (pair[1].discretionary, VERDICTS.index(pair[1].verdict)))
    gravest = shown[0][1]
    if gravest.verdict not in (PASS, COMPUTED) and not gravest.discretionary:
        shown = [(index, it) for index, it in shown if it.verdict not in (PASS, COMPUTED) and not it.discretionary]
    decisive = [it for _, it in shown if it.discretionary == gravest.discretionary]
    checks = tuple(check for it in decisive for check in it.checks)
    citations = tuple(dict.fromkeys(citation for it in decisive for citation in it.citations))
    joint = Basis(gravest.verdict, checks, citations, any(it.unofficial for _, it in shown), gravest.discretionary)
    return joint, [(index, "" if it in decisive else f"Not checked, {it.checks[0]}: ") for index, it in shown]
