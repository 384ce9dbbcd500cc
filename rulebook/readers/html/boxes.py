"""Where a stylesheet puts an element, so far as that parts words or joins them."""

from rulebook.readers.html.lines import BULLET, is_label
from rulebook.readers.html.properties import pixels
from rulebook.readers.html.tree import LINES, TRACKED, Element, Text

_GROUP_ORDER = {"table-header-group": -1, "table-footer-group": 1}
#: About the width of a space, in pixels.
_SPACE = 4


def hangs(element: Element) -> bool:
    """Whether it is a number that is set beside its text."""
    if not (element.css or _in_flex(element)) or element.display in ("list-item", "table-cell") or not element.parent:
        return False
    floats = element.css.get("float") == "left" or element.css.get("position") == "absolute"
    leads = _in_flex(element) and next(filter(_has_a_box, element.parent.children[:5]), None) is element
    if not (floats or leads or element.tag == "dt" or element.display == "inline-block"):
        return False
    text = element.opening()
    if not is_label(text) and not BULLET.fullmatch(text):
        return False
    return not element.is_block or next(filter(_has_a_box, reversed(element.parent.children[-5:])), None) is not element


def is_stacked(element: Element) -> bool:
    """Whether it stands on a line of its own, though it is no block."""
    parent = element.parent
    return parent is not None and parent.display == "flex" and "column" in parent.css.get("flex-direction", "")


def is_spaced(element: Element, side: str) -> bool:
    """Whether a stylesheet, and not a space, parts an inline element from its neighbour."""
    if element.is_block or not (element.css or _in_flex(element)):
        return False
    if element.parent and (element.look.style ^ element.parent.look.style) & (TRACKED | LINES):
        return False  # an edit may be given room even within a word
    if _in_flex(element) or (element.display == "inline-block" and "width" in element.css):
        return True
    # The same room on both sides is only a highlight's.
    return _gap(element, side) - _gap(element, "left" if side == "right" else "right") >= _SPACE


def table_parts(holder: Element) -> list[Element | Text]:
    """The children in the order of display, with cells taken out of any <ins> or <del> around them."""
    parts: list[Element | Text] = []
    for child in holder.children:
        if isinstance(child, Element) and holder.tag == "tr" and child.tag in ("ins", "del") and holds_cells(child):
            parts += table_parts(child)
        else:
            parts.append(child)
    return sorted(parts, key=lambda it: _GROUP_ORDER.get(it.display, 0) if isinstance(it, Element) else 0)


def holds_cells(element: Element) -> bool:
    if element.display == "none":
        return False
    if element.tag in ("ins", "del"):
        return any(it.tag in ("td", "th") or holds_cells(it) for it in element.elements())
    return element.tag in ("tr", "tbody", "thead", "tfoot") or element.display.endswith(("-row", "-group"))


def _in_flex(element: Element) -> bool:
    return element.parent is not None and element.parent.display in ("flex", "grid")


def _has_a_box(node: Element | Text) -> bool:
    return node.display != "none" if isinstance(node, Element) else bool(node.text.strip())


def _gap(element: Element, side: str) -> float:
    return sum(pixels(element.css.get(f"{name}-{side}")) or 0 for name in ("margin", "padding"))
