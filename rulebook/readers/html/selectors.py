"""Whether a CSS selector matches an element, in a page that is at rest: nothing is hovered over, focused or visited."""

import re
from collections import Counter
from collections.abc import Callable
from typing import Any, NamedTuple

import cssselect
from cssselect import parser

from rulebook.readers.html.tree import Element

Test = Callable[[Element], bool]
Step = Callable[[Element], Element | None]

_LONGEST = 1000
_ATTRIBUTE_TESTS: dict[str, Callable[[str, str], bool]] = {
    "exists": lambda value, wanted: True,
    "=": lambda value, wanted: value == wanted,
    "~=": lambda value, wanted: wanted in value.split(),
    "|=": lambda value, wanted: value == wanted or value.startswith(wanted + "-"),
    "^=": lambda value, wanted: bool(wanted) and value.startswith(wanted),
    "$=": lambda value, wanted: bool(wanted) and value.endswith(wanted),
    "*=": lambda value, wanted: bool(wanted) and wanted in value,
}
_STATES: dict[str, Test] = {
    "root": lambda it: it.parent is None,
    "link": lambda it: it.is_link,
    "any-link": lambda it: it.is_link,
    "empty": lambda it: not it.children,
    "checked": lambda it: "checked" in it.attributes,
    "disabled": lambda it: "disabled" in it.attributes,
}
_NOT_A_LIST = re.compile(r":not\(([^()]*,[^()]*)\)")
_POSITION = re.compile(r"(first|last|only|nth|nth-last)-(child|of-type)")


class Selector(NamedTuple):
    test: Test
    #: An id, a class or a tag that every match has, as "#id", ".class" or "tag"; else "*".
    key: str
    specificity: tuple[int, int, int]
    pseudo: str


class _Place(NamedTuple):
    previous: Element | None
    #: Counted from the start and from the end: among all siblings, and among those with the same tag.
    child: tuple[int, int]
    of_type: tuple[int, int]


class Selectors:
    """Compiles selectors for one page. Classes and ids match in any case, as in the pages that Word writes."""

    def __init__(self) -> None:
        self._places: dict[Element, _Place] = {}

    def compile(self, text: str) -> list[Selector]:
        """One for each selector in a list. One that is not understood matches nothing."""
        found = []
        for part in _split(text):
            try:
                for it in cssselect.parse(_NOT_A_LIST.sub(_one_by_one, part)) if len(part) < _LONGEST else ():
                    pseudo = str(it.pseudo_element or "")
                    found.append(Selector(self._test(it.parsed_tree), _key(it.parsed_tree), it.specificity(), pseudo))
            except (cssselect.SelectorError, ValueError, RecursionError):
                continue
        return found

    def _test(self, node: Any) -> Test:
        if isinstance(node, parser.Element):
            tag = (node.element or "").lower()
            return lambda it: not tag or it.tag == tag
        rest = self._test(node.selector)
        if isinstance(node, parser.CombinedSelector):
            first, second = self._test(node.subselector), self._related(node.combinator, rest)
        else:
            first, second = rest, self._condition(node)
        return lambda it: first(it) and second(it)

    def _condition(self, node: Any) -> Test:
        match node:
            case parser.Class():
                return lambda it: node.class_name.lower() in it.get("class").lower().split()
            case parser.Hash():
                return lambda it: node.id.lower() == it.get("id").lower()
            case parser.Attrib() if node.operator in _ATTRIBUTE_TESTS:
                name, compare = node.attrib.lower(), _ATTRIBUTE_TESTS[node.operator]
                wanted = (node.value.value or "") if node.value else ""
                return lambda it: name in it.attributes and compare(it.get(name), wanted)
            case parser.Negation():
                negated = self._test(node.subselector)
                return lambda it: not negated(it)
            case parser.Matching() | parser.SpecificityAdjustment():
                choices = [self._test(choice) for choice in node.selector_list]
                return lambda it: any(choice(it) for choice in choices)
            case parser.Pseudo():
                return _STATES.get(node.ident) or self._position(node.ident, 0, 1)
            case parser.Function() if _POSITION.fullmatch(node.name):
                return self._position(node.name, *parser.parse_series(node.arguments))
        raise ValueError(node)

    def _position(self, name: str, step: int, offset: int) -> Test:
        if not (match := _POSITION.fullmatch(name)):
            return lambda it: False
        ends = (0, 1) if match[1] == "only" else (1,) if "last" in match[1] else (0,)

        def test(element: Element) -> bool:
            place = self._place(element)
            gaps = [(place.child if match[2] == "child" else place.of_type)[end] - offset for end in ends]
            return all(gap % step == 0 and gap // step >= 0 if step else gap == 0 for gap in gaps)

        return test

    def _related(self, combinator: str, test: Test) -> Test:
        step: Step = (lambda it: it.parent) if combinator in " >" else (lambda it: self._place(it).previous)
        if combinator in ">+":
            return lambda it: (other := step(it)) is not None and test(other)
        return _any_along(step, test)

    def _place(self, element: Element) -> _Place:
        if element not in self._places:
            siblings = element.parent.elements() if element.parent else [element]
            totals, seen = Counter(it.tag for it in siblings), Counter[str]()
            for index, it in enumerate(siblings):
                seen[it.tag] += 1
                of_type = (seen[it.tag], totals[it.tag] - seen[it.tag] + 1)
                previous = siblings[index - 1] if index else None
                self._places[it] = _Place(previous, (index + 1, len(siblings) - index), of_type)
        return self._places[element]


def _any_along(step: Step, test: Test) -> Test:
    """Whether any ancestor, or any earlier sibling, passes. Answers are kept, so that time stays linear."""
    known: dict[Element, bool] = {}

    def passes(element: Element) -> bool:
        path, other = [], step(element)
        while other is not None and other not in known:
            if test(other):
                known[other] = True
            else:
                path.append(other)
                other = step(other)
        answer = other is not None and known[other]
        known.update(dict.fromkeys(path, answer))
        return answer

    return passes


def _key(node: Any) -> str:
    if isinstance(node, parser.CombinedSelector):
        return _key(node.subselector)
    if isinstance(node, parser.Hash):
        return f"#{node.id.lower()}"
    if isinstance(node, parser.Class):
        return f".{node.class_name.lower()}"
    return (node.element or "*").lower() if isinstance(node, parser.Element) else _key(node.selector)


def _one_by_one(negation: re.Match[str]) -> str:
    return "".join(f":not({part.strip()})" for part in _split(negation[1]))


def _split(text: str) -> list[str]:
    parts, depth, start = [], 0, 0
    for match in re.finditer(r"[(\[,\])]", text):
        depth += (match[0] in "([") - (match[0] in ")]")
        if match[0] == "," and not depth:
            parts.append(text[start : match.start()])
            start = match.end()
    return [*parts, text[start:]]
