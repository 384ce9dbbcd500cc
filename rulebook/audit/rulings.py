"""The ruling on a row: that of one check, or of several together."""

from dataclasses import dataclass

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

    @property
    def gravity(self) -> int:
        return -len(VERDICTS) if self.discretionary else -VERDICTS.index(self.verdict)


class Ruling:
    __slots__ = ("basis", "printed", "reason")

    def __init__(self, basis: Basis, reason: str) -> None:
        self.basis, self.reason = basis, reason
        #: Where a writer may keep its rendering, since many rows share one ruling.
        self.printed = ""


def adds_to(one: Ruling, other: Ruling) -> bool:
    """A row that passes shows all its working. Any other shows only what stands in its way."""
    in_the_way = other.basis.verdict not in (PASS, COMPUTED) and not other.basis.discretionary
    return one.reason != other.reason and (in_the_way or one.basis.verdict in (PASS, COMPUTED))


def joint_basis(one: Basis, other: Basis) -> Basis:
    """`one` is no less grave than `other`."""
    checks = one.checks + (() if other.discretionary else other.checks)
    citations = tuple(dict.fromkeys(one.citations + other.citations))
    return Basis(one.verdict, checks, citations, one.unofficial or other.unofficial, one.discretionary)


def joint_reason(one: Ruling, other: Ruling) -> str:
    passed_over = f"Not checked, {other.basis.checks[0]}: " if other.basis.discretionary else ""
    return f"{one.reason} {passed_over}{other.reason}"
