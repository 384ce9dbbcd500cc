"""Rules on rows. Tables repeat themselves, so each date and each set of facts is worked out once and remembered."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass, field
from datetime import date
from operator import itemgetter
from typing import Any

from rulebook.audit.columns import CHECK, DATE, PRODUCT
from rulebook.audit.notation import DateOrderError
from rulebook.audit.rulings import ERROR, Basis, Ruling, adds_to, joint_basis, joint_reason
from rulebook.checks.engine import Checker, Rule
from rulebook.checks.facts import Notation, split_moment
from rulebook.checks.finding import UNDETERMINED
from rulebook.errors import RulebookError
from rulebook.readers.decoding import clean
from rulebook.tables import Batch

#: These two bound the memory that an audit takes.
_MOST_RULINGS, _MOST_PLANS = 100_000, 40_000
_BAD = Basis(ERROR)
_NOT_CALLED_FOR = Ruling(
    Basis(UNDETERMINED), "No check applies to this row. Give a fact to judge, such as price or net, or name a check."
)
#: A check that takes this fact is given the row's date for it.
_TRADED = "traded"


@dataclass(slots=True, eq=False)
class _Step:
    """One check, for all the rows that fall under one rule."""

    check: str
    rule: Rule
    day: date
    names: tuple[str, ...]
    #: The columns that must be filled and those that must be empty, in any one pair. None if the check is named.
    triggers: list[tuple[set[str], set[str]]] | None
    implied: list[tuple[str, str]]
    pick: Callable[[list[str]], Any]
    rulings: dict[Any, Ruling] = field(default_factory=dict)
    #: Whether it is called for, by which of its cells are filled.
    called: dict[tuple[bool, ...], bool] = field(default_factory=dict)


_Plan = tuple[_Step, ...] | Ruling


class Judge:
    def __init__(self, checker: Checker, at: Mapping[str, int], given: Mapping[str, str], notation: Notation) -> None:
        """`given` stands in for the date, product or check of a row that has none."""
        self._checker, self._at, self._given, self._notation = checker, at, given, notation
        self._head = _picker([at[name] for name in (DATE, PRODUCT, CHECK) if name in at])
        self._plans: dict[Any, _Plan] = {}
        self._days: dict[str, date] = {}
        self._steps: dict[tuple[object, ...], _Step] = {}
        self._called_for: dict[str, list[str]] = {}
        self._bases: dict[tuple[object, ...], Basis] = {}
        self._joint: dict[tuple[Ruling, Ruling], Ruling] = {}
        self._remembered = 0

    def rule_on(self, batch: Batch) -> list[Ruling]:
        self._forget_if_full()
        head, plans, joint, skipped = self._head, self._plans, self._joint, _NOT_CALLED_FOR
        found: list[Ruling] = []
        try:
            for row in batch.rows:
                plan = plans.get(head(row))
                if plan is None:
                    plan = self._plan(row)
                ruling = skipped
                if isinstance(plan, tuple):
                    for step in plan:
                        cells = step.pick(row)
                        own = step.rulings.get(cells) or self._run(step, cells)
                        if own is not skipped:
                            ruling = own if ruling is skipped else joint.get((ruling, own)) or self._join(ruling, own)
                else:
                    ruling = plan
                found.append(ruling)
        except DateOrderError as error:
            raise RulebookError(f"Line {batch.lines[len(found)]}: {error}") from None
        for index, fault in batch.faults.items():
            found[index] = Ruling(_BAD, fault)
        return found

    def _forget_if_full(self) -> None:
        if len(self._plans) + len(self._steps) > _MOST_PLANS:
            for memory in (self._plans, self._steps, self._days):
                memory.clear()
        if self._remembered > _MOST_RULINGS:
            self._remembered = 0
            self._joint.clear()
            for step in self._steps.values():
                step.rulings.clear()

    def _plan(self, row: list[str]) -> _Plan:
        written, product, check = (
            (_tidy(row[self._at[name]]) if name in self._at else "") or self._given.get(name, "")
            for name in (DATE, PRODUCT, CHECK)
        )
        day_text, clock = split_moment(written)
        key = (None, day_text, product, check)
        if (plan := self._plans.get(key) if clock else None) is None:
            try:
                plan = self._steps_for(day_text, product, check)
            except DateOrderError:
                raise
            except RulebookError as error:
                plan = Ruling(_BAD, str(error))
        # With a time of day in it, the cell itself may never come again.
        self._plans[key if clock else self._head(row)] = plan
        return plan

    def _steps_for(self, written: str, product: str, check: str) -> tuple[_Step, ...]:
        if not written or not product:
            raise RulebookError(f"It has no {'product' if written else 'date'}. Fill it in, or remove the row.")
        if written not in self._days:
            self._days[written] = self._notation.day(written)
        catalog = self._checker.catalog
        product = catalog.product(product)
        if product not in self._called_for:
            linked = dict.fromkeys(link.check for link in catalog.links if link.check and link.product == product)
            self._called_for[product] = [
                it for it in {**catalog.audit, **linked} if it in linked and self._triggers(it)
            ]
        checks = [catalog.check(check)] if check else self._called_for[product]
        return tuple(self._step(it, product, self._days[written], named=bool(check)) for it in checks)

    def _triggers(self, check: str) -> list[tuple[set[str], set[str]]]:
        """Those that this table's columns can meet. Any one fact calls for a check of the user's own."""
        catalog = self._checker.catalog
        own = sorted(catalog.fact_names(check))
        sets = [it.split() for it in catalog.audit.get(check, () if check in catalog.shipped_checks else own)]
        pairs = [({it for it in names if it[0] != "-"}, {it[1:] for it in names if it[0] == "-"}) for names in sets]
        return [(filled, empty) for filled, empty in pairs if filled <= self._at.keys()]

    def _step(self, check: str, product: str, day: date, *, named: bool) -> _Step:
        rule = self._checker.rule(check, product, day)
        dated = not named and _TRADED in rule.facts
        key = (rule, check, named, day if rule.takes_case or dated else None)
        if key not in self._steps:
            triggers = None if named else self._triggers(check)
            wanted = {*rule.facts, *(name for pair in triggers or () for names in pair for name in names)}
            names = tuple(name for name in self._at if name in wanted)
            implied = [(_TRADED, day.isoformat())] if dated else []
            self._steps[key] = _Step(
                check, rule, day, names, triggers, implied, _picker([self._at[it] for it in names])
            )
        return self._steps[key]

    def _run(self, step: _Step, picked: Any) -> Ruling:
        cells = [*map(_tidy, (picked,) if len(step.names) == 1 else picked)]
        filled = tuple(map(bool, cells))
        if (called := step.called.get(filled)) is None:
            present = {name for name, cell in zip(step.names, cells, strict=True) if cell}
            called = step.triggers is None or any(need <= present and not bar & present for need, bar in step.triggers)
            step.called[filled] = called
        ruling = self._check(step, cells) if called else _NOT_CALLED_FOR
        step.rulings[picked] = ruling
        self._remembered += 1
        return ruling

    def _check(self, step: _Step, cells: list[str]) -> Ruling:
        try:
            result = self._checker.run(step.rule, step.day, [*step.implied, *zip(step.names, cells)], self._notation)  # noqa: B905
        except DateOrderError:
            raise
        except RulebookError as error:
            return Ruling(_BAD, str(error))
        finding = result.finding
        key = (finding.verdict, finding.discretionary, step.check, result.texts)
        if (basis := self._bases.get(key)) is None:
            citations, unofficial = tuple(it.citation for it in result.texts), any(it.unofficial for it in result.texts)
            basis = self._bases[key] = Basis(
                finding.verdict, (step.check,), citations, unofficial, finding.discretionary
            )
        return Ruling(basis, finding.reason)

    def _join(self, one: Ruling, other: Ruling) -> Ruling:
        first, second = (one, other) if one.basis.gravity >= other.basis.gravity else (other, one)
        ruling = first
        if adds_to(first, second):
            key = (first.basis, second.basis)
            if key not in self._bases:
                self._bases[key] = joint_basis(*key)
            ruling = Ruling(self._bases[key], joint_reason(first, second))
        self._joint[one, other] = ruling
        self._remembered += 1
        return ruling


def _picker(columns: list[int]) -> Callable[[list[str]], Any]:
    return itemgetter(*columns) if columns else lambda row: ()


def _tidy(cell: str) -> str:
    return cell.strip() if cell.isascii() else clean(cell).strip()
