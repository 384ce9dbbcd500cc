"""The text that a browser makes up: the numbers of lists, and the content of ::before and ::after."""

import re
from collections.abc import Iterable, Iterator, Mapping
from dataclasses import dataclass
from functools import lru_cache
from typing import Any

import tinycss2  # type: ignore[import-untyped]

from rulebook.readers.html.numbering import Numbering
from rulebook.readers.html.tree import Element

_ITEM = "list-item"
_LISTS = ("ol", "ul", "menu", "dir")
_CHANGE = re.compile(r"([A-Za-z_][\w-]*)(?:\s+([-+]?\d{1,9}))?")
_INTEGER = re.compile(r"\s*([-+]?\d{1,9})")
_QUOTES = {"open-quote": "“", "close-quote": "”"}
_LONGEST = 500


@dataclass(slots=True)
class _Counter:
    #: It lasts until this element ends.
    scope: Element | None
    value: int
    step: int = 1


class Counters:
    """To be told of each element as it begins and ends, in order."""

    def __init__(self, numbering: Numbering) -> None:
        self._numbering = numbering
        self._counters: dict[str, list[_Counter]] = {}
        self._made_in: dict[Element | None, list[str]] = {}

    def enter(self, element: Element) -> None:
        css = element.css
        if element.tag in _LISTS:
            step = -1 if "reversed" in element.attributes else 1
            start = _integer(element.get("start"))
            first = start if start is not None else 1 if step > 0 else _count_items(element)
            self._reset(_ITEM, first - step, element).step = step
        if element.display == _ITEM and _ITEM not in css.get("counter-increment", ""):
            counter = self._innermost(_ITEM, element.parent)
            value = _integer(element.get("value"))
            counter.value = counter.value + counter.step if value is None else value
        self._change(css, element if element.tag in _LISTS else element.parent, element.parent)

    def leave(self, element: Element) -> None:
        for name in self._made_in.pop(element, ()):
            counters = self._counters[name]
            counters[:] = [counter for counter in counters if counter.scope is not element]

    def marker(self, item: Element) -> str:
        """An item's number; nothing for a bullet."""
        if (content := item.pseudo.get("marker", {}).get("content", "normal")) != "normal":
            return self._content(content, item)
        kind = item.look.list_style
        if kind.startswith(('"', "'")):
            return self._content(kind, item)
        return self._numbering.marker(self._innermost(_ITEM, item.parent).value, kind)

    def generated(self, element: Element, pseudo: str) -> str:
        css = element.pseudo.get(pseudo, {})
        if css.get("content", "none") in ("none", "normal") or css.get("display") == "none":
            return ""
        self._change(css, element, element)
        return self._content(css["content"], element)

    def _change(self, css: Mapping[str, str], list_scope: Element | None, scope: Element | None) -> None:
        for name, value in _changes(css.get("counter-reset"), 0):
            self._reset(name, value, list_scope if name == _ITEM else self._scope_of(name, scope, list_scope))
        for name, value in _changes(css.get("counter-increment"), 1):
            self._innermost(name, scope).value += value
        for name, value in _changes(css.get("counter-set"), 0):
            self._innermost(name, scope).value = value

    def _scope_of(self, name: str, parent: Element | None, own: Element | None) -> Element | None:
        """A counter serves later siblings too, unless that would hide the counter of a list around this one."""
        counters = self._counters.get(name)
        return own if counters and counters[-1].scope is not parent else parent

    def _reset(self, name: str, value: int, scope: Element | None) -> _Counter:
        counters = self._counters.setdefault(name, [])
        if counters and counters[-1].scope is scope:
            counters.pop()
        else:
            self._made_in.setdefault(scope, []).append(name)
        counters.append(_Counter(scope, value))
        return counters[-1]

    def _innermost(self, name: str, scope: Element | None) -> _Counter:
        return counters[-1] if (counters := self._counters.get(name)) else self._reset(name, 0, scope)

    def _content(self, content: str, element: Element) -> str:
        text = ""
        for token in _tokens(content):
            if token == "/" or len(text) > _LONGEST:  # what follows a slash is for screen readers
                break
            if token.type == "string":
                text += token.value
            elif token.type == "ident":
                text += _QUOTES.get(token.lower_value, "")
            elif token.type == "function":
                text += self._call(token.lower_name, _words(token.arguments), element)
        # Icon fonts keep their pictures at private code points.
        return re.sub("[\ud800-\uf8ff]", "", text)

    def _call(self, function: str, words: list[str], element: Element) -> str:
        match function, words:
            case "counter", [name, *kind]:
                return self._numbering.numeral(self._innermost(name, element).value, "".join(kind))
            case "counters", [name, separator, *kind]:
                self._innermost(name, element)
                return separator.join(
                    self._numbering.numeral(counter.value, "".join(kind)) for counter in self._counters[name]
                )
            case "attr", [name, *_]:
                return element.get(name.lower())
        return ""


def _count_items(holder: Element) -> int:
    children = (it for it in holder.elements() if it.display != "none" and it.tag not in _LISTS)
    return sum(1 if child.display == _ITEM else _count_items(child) for child in children)


def _changes(value: str | None, default: int) -> Iterator[tuple[str, int]]:
    for name, number in _CHANGE.findall(value[:_LONGEST]) if value else ():
        if name != "none":
            yield name, int(number or default)


def _integer(text: str) -> int | None:
    return int(match[1]) if (match := _INTEGER.match(text)) else None


@lru_cache(maxsize=256)
def _tokens(content: str) -> list[Any]:
    return list(tinycss2.parse_component_value_list(content[:_LONGEST]))


def _words(arguments: Iterable[Any]) -> list[str]:
    return [token.value for token in arguments if token.type in ("ident", "string")]
