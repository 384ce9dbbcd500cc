"""The ways to write a counter: the browser's own, and those that a page defines with @counter-style."""

import re
from collections.abc import Mapping

from rulebook.readers.numerals import alphabetic, roman

_BULLETS = ("none", "disc", "circle", "square", "disclosure-open", "disclosure-closed", "initial")
_GREEK = list("αβγδεζηθικλμνξοπρστυφχψω")
_SYMBOL = re.compile(r""""([^"]*)"|'([^']*)'|(\S+)""")
_LONGEST = 30


class Numbering:
    def __init__(self, defined: Mapping[str, Mapping[str, str]]) -> None:
        self._defined = defined

    def marker(self, number: int, kind: str) -> str:
        """The number with the signs around it; nothing for a bullet."""
        rule, text = self._rule(kind), self.numeral(number, kind)
        prefix, suffix = ("".join(_symbols(rule.get(*it))) for it in (("prefix", ""), ("suffix", ".")))
        return text and prefix + text + suffix

    def numeral(self, number: int, kind: str) -> str:
        if not (rule := self._rule(kind)):
            return _built_in(number, kind.lower())
        system, *rest = rule.get("system", "").split() or ["symbolic"]
        if system == "extends":
            text = _built_in(number, "".join(rest).lower())
        else:
            first = int(rest[0]) if rest and re.fullmatch(r"\d{1,9}", rest[0]) else 1
            text = _spelled(number - first + 1, system, _symbols(rule.get("symbols", ""))) or str(number)
        width, *filler = _symbols(rule.get("pad", "")) or [""]
        return "".join(filler) * (int(width) - len(text)) + text if re.fullmatch(r"\d", width) else text

    def _rule(self, kind: str) -> dict[str, str]:
        """A style's descriptors, with those of the styles that it extends."""
        rule = dict(self._defined.get(kind, {}))
        for _ in range(5):
            if base := self._defined.get(rule.get("system", "").removeprefix("extends").strip()):
                rule = {**base, **rule, "system": base.get("system", "")}
        return rule


def _built_in(number: int, kind: str) -> str:
    if kind in _BULLETS:
        return ""
    if kind.endswith(("-alpha", "-latin")):
        text = alphabetic(number)
    elif kind.endswith("-roman"):
        text = roman(number)
    elif kind == "lower-greek":
        text = _spelled(number, "alphabetic", _GREEK) or str(number)
    else:
        text = f"{number:02}" if kind == "decimal-leading-zero" else str(number)
    return text.upper() if kind.startswith("upper") else text


def _spelled(number: int, system: str, symbols: list[str]) -> str:
    """Nothing, where the system has no way to write the number."""
    if number < 1 or not symbols:
        return ""
    repeats, index = divmod(number - 1, len(symbols))
    if system == "cyclic" or (system == "fixed" and not repeats):
        return symbols[index]
    if system == "symbolic" and repeats < _LONGEST:
        return symbols[index] * (repeats + 1)
    text = ""
    while number and len(symbols) > 1 and system in ("alphabetic", "numeric"):
        number, index = divmod(number - (system == "alphabetic"), len(symbols))
        text = symbols[index] + text
    return text


def _symbols(value: str) -> list[str]:
    return ["".join(groups) for groups in _SYMBOL.findall(value)]
