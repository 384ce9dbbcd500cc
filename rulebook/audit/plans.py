"""Which checks a row calls for, and by which rules."""

from bisect import bisect_right
from collections.abc import Callable, Mapping
from dataclasses import dataclass, field
from datetime import date
from operator import itemgetter

from rulebook.audit.rulings import Ruling
from rulebook.checks.engine import Checker, Rule

#: A check that takes this fact is given the row's date for it, if the row is a trade: one with a price.
TRADED = "traded"
#: The columns that must be filled, and those that must be empty.
_Trigger = tuple[frozenset[str], frozenset[str]]


@dataclass(slots=True, eq=False)
class Step:
    """One check, for all the rows that fall under one rule."""

    check: str
    rule: Rule
    #: One such row's day. Unless the step is `dated`, any other of its era would give the same rulings.
    day: date
    dated: bool
    implied: list[tuple[str, str]]
    #: The facts that it takes from a row, and how to pick their cells.
    names: tuple[str, ...]
    pick: Callable[[list[str]], tuple[str, ...]]
    rulings: dict[tuple[str, ...], Ruling] = field(default_factory=dict)


class Planner:
    def __init__(self, checker: Checker, at: Mapping[str, int]) -> None:
        self._checker, self._at = checker, at
        catalog = checker.catalog
        self._triggers = {check: self._triggers_of(check) for check in (*catalog.audit, *catalog.checks())}
        #: The columns whose being filled decides which checks are run.
        self.deciding = sorted(
            {name for found in self._triggers.values() for a, b in found for name in a | b} & set(at)
        )
        self._changes = checker.texts.days(citation for link in catalog.links for citation in link.clauses)
        #: Checks that take no facts, such as whether a product is listed. They seldom change from day to day.
        self._daily = {
            (link.check, link.product)
            for link in catalog.links
            if link.check and link.product and link.kind and self._triggers[link.check] and not link.known_parameters()
        }
        self._eras: dict[object, str] = {}
        self._rules: dict[tuple[object, ...], list[tuple[str, Rule]]] = {}
        self.steps: dict[tuple[object, ...], Step] = {}

    def era(self, day: date) -> str:
        """A name for the days on which every step that is not `dated` gives the same rulings."""
        rules = (self._checker.rule(check, product, day) for check, product in self._daily)
        state = (bisect_right(self._changes, day), *(self._daily_reason(rule, day) for rule in rules))
        return self._eras.setdefault(state, str(len(self._eras)))

    def _daily_reason(self, rule: Rule, day: date) -> object:
        finding = self._checker.run(rule, day, ()).finding
        return finding.verdict, finding.reason

    def plan(self, day: date, product: str, check: str, filled: frozenset[str]) -> tuple[Step, ...]:
        """The check that the row names, or else all that its filled columns call for."""
        key = (bisect_right(self._changes, day), product, check, filled)
        if key not in self._rules:
            catalog = self._checker.catalog
            product = catalog.product(product)
            checks = [catalog.check(check)] if check else self._called_for(product, filled)
            self._rules[key] = [(it, self._checker.rule(it, product, day)) for it in checks]
        return tuple(self._step(name, rule, day, trade="price" in filled) for name, rule in self._rules[key])

    def _called_for(self, product: str, filled: frozenset[str]) -> list[str]:
        return [
            check
            for check, triggers in self._triggers.items()
            if self._checker.links(check, product)
            and any(need <= filled and not bar & filled for need, bar in triggers)
        ]

    def _triggers_of(self, check: str) -> list[_Trigger]:
        """Those that this table's columns can meet. Any one fact calls for a check of the user's own."""
        catalog = self._checker.catalog
        written = catalog.audit.get(check, () if check in catalog.shipped_checks else catalog.fact_names(check))
        triggers = [
            (frozenset(it for it in names if it[0] != "-"), frozenset(it[1:] for it in names if it[0] == "-"))
            for names in map(str.split, written)
        ]
        return [(need, bar) for need, bar in triggers if need <= self._at.keys()]

    def _step(self, check: str, rule: Rule, day: date, *, trade: bool) -> Step:
        traded = trade and TRADED in rule.facts
        daily = rule.link is not None and (check, rule.link.product) in self._daily
        dated = (rule.takes_case or traded) and not daily
        key = (rule, traded, day if dated or daily else None)
        if key not in self.steps:
            names = tuple(name for name in rule.facts if name in self._at)
            implied = [(TRADED, day.isoformat())] if traded else []
            self.steps[key] = Step(check, rule, day, dated, implied, names, picker([self._at[it] for it in names]))
        return self.steps[key]


def picker(columns: list[int]) -> Callable[[list[str]], tuple[str, ...]]:
    if len(columns) > 1:
        return itemgetter(*columns)
    return (lambda row: (row[columns[0]],)) if columns else lambda row: ()
