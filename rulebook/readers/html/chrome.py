"""Hides what belongs to the site and not to the document. In doubt, text stays."""

import re
from dataclasses import dataclass

from rulebook.model import Style
from rulebook.readers.html.tree import HEADINGS, TRACKED, Element, Text, names

_CONTROLS = names("navigation search menu menubar tablist toolbar dialog alertdialog")
_LANDMARKS = {"banner": "header", "contentinfo": "footer", "complementary": "aside"}
_FOR_SCREEN_READERS = re.compile(
    r"sr-only.*|visually-?hidden.*|screen-?reader(-text|-only)?|element-invisible|skip-?(link|nav|to).*|"
    r"(usa|govuk)-(sr-only|skipnav|visually-hidden|skip-link)|headerlink|mw-editsection"
)
_KINDS = {
    "widget": names(
        "nav navbar navigation menu menubar megamenu subnav topnav sidenav breadcrumb breadcrumbs pager pagination "
        "toolbar toc share sharing sharethis addthis addtoany social newsletter subscribe signup login search "
        "related advert advertisement ads promo feedback modal popup"
    ),
    "cookies": names("cookie cookies consent gdpr onetrust cookiebot"),
    "aside": names("sidebar rail"),
    "footer": names("footer copyright"),
    "header": names("header masthead banner topbar"),
}
#: A name such as "has-sidebar" describes what is around the content.
_DESCRIBES = names("has with without no not is layout template enabled open content")
_NAME_WORD = re.compile(r"[A-Z]?[a-z]+|[A-Z]+")
_RULE_TEXT = re.compile(r"\b(shall|must|may not)\b|^\s*\[?(\(\w{1,4}\)|\.\d\d|\d{3,}\.[\w.]*)\s+[\w“\"\[]")
_DATE = re.compile(
    r"\b(Jan|Feb|Mar|Apr|May|Jun|Jul|Aug|Sep|Oct|Nov|Dec)[a-z]*\.?\s+(\d\d?,?\s+)?\d{4}|\b\d\d?/\d\d?/\d{2,4}|\d{4}-\d\d-\d\d"
)
_CAPTION = re.compile(
    r"\b(effective|published|issued|filed|dated?\s*:|re:|(notice|submission|filing|release|rule|circular|bulletin|chapter)"
    r"\s+(no\.?\s*|number\s*|#\s*)?[\w-]{0,12}\d|SR-\w+-\d|(additions|deletions) (are|is))",
    re.I,
)
_PROSE = 120


@dataclass(slots=True)
class _Tally:
    """What an element holds. Only text outside links shows it to be part of the document."""

    plain: int = 0
    linked: int = 0
    links: int = 0
    longest: int = 0
    rule_text: bool = False
    dated: bool = False
    captioned: bool = False
    titles: int = 0
    main: bool = False
    controls: bool = False

    def add(self, other: "_Tally") -> None:
        self.plain += other.plain
        self.linked += other.linked
        self.links += other.links
        self.titles += other.titles
        self.longest = max(self.longest, other.longest)
        self.rule_text |= other.rule_text
        self.dated |= other.dated
        self.captioned |= other.captioned
        self.main |= other.main
        self.controls |= other.controls

    @property
    def link_share(self) -> float:
        return self.linked / (self.linked + self.plain or 1)


def prune(root: Element) -> None:
    _Pruner(root).visit(root, in_main=False)


class _Pruner:
    def __init__(self, root: Element) -> None:
        self._tallies: dict[Element, _Tally] = {}
        for element in reversed(list(root.walk())):
            self._tallies[element] = tally = _own_tally(element)
            for child in element.children:
                if isinstance(child, Element) and child in self._tallies:
                    tally.add(self._tallies[child])
        self._page = self._tallies[root]
        self._last_text = ""
        self._panels_in: set[Element | None] = set()

    def visit(self, element: Element, *, in_main: bool) -> None:
        in_main = in_main or _is_main(element) or element.tag == "article"
        for child in element.children:
            if isinstance(child, Text):
                self._last_text = child.text.rstrip() or self._last_text
            elif child.display == "none":
                continue
            elif self._is_chrome(child, in_main=in_main):
                child.hide()
            else:
                self.visit(child, in_main=in_main)

    def _is_chrome(self, element: Element, *, in_main: bool) -> bool:
        tally = self._tallies[element]
        if tally.main or element.tag == "body":
            return False
        if any(_FOR_SCREEN_READERS.fullmatch(name) for name in element.get("class").lower().split()):
            return True
        kind = _kind(element)
        if kind == "cookies" and tally.plain < 2000 and "cookie" in element.opening(2000).lower():
            return True
        if kind == "control":
            return not tally.rule_text or tally.link_share > 0.5
        if element.get("role") == "tabpanel" and self._is_spare_panel(element, tally):
            return True
        if tally.rule_text:
            return False
        if kind and not self._holds_the_document(tally) and self._is_site_part(element, kind, in_main=in_main):
            return True
        return self._is_list_of_links(element, tally)

    def _holds_the_document(self, tally: _Tally) -> bool:
        return not self._page.main and not self._page.rule_text and 2 * tally.plain > self._page.plain

    def _is_site_part(self, element: Element, kind: str, *, in_main: bool) -> bool:
        tally = self._tallies[element]
        outside = self._page.main and not in_main
        only_title = 0 < tally.titles == self._page.titles
        # A sidebar names other rules and notices; it is this one's caption only if it gives a date too.
        captioned = tally.captioned and (tally.dated or kind == "header" or not tally.links)
        if only_title or (captioned and tally.link_share < 0.5):
            return False
        if kind == "header":
            of_site = element.get("role") == "banner" or re.search(r"(?i)site|global|masthead", _names(element))
            return not in_main and not tally.dated and bool(of_site or tally.links > 1 or tally.controls)
        if kind == "form":
            return tally.controls and tally.longest < _PROSE and not tally.dated
        if outside or tally.link_share > 0.3 or tally.controls:
            return True
        if kind == "footer":
            return not in_main and element.tag not in ("tr", "td", "tfoot")
        return kind == "aside" and not in_main and not tally.dated and self._page.rule_text and tally.links > 0

    def _is_spare_panel(self, element: Element, tally: _Tally) -> bool:
        """A tab behind the first, with nothing in it but links and their captions."""
        behind = element.parent in self._panels_in
        self._panels_in.add(element.parent)
        return (
            behind and not tally.rule_text and tally.longest < _PROSE and (tally.link_share > 0.3 or tally.plain < 20)
        )

    def _is_list_of_links(self, element: Element, tally: _Tally) -> bool:
        """Links that a sentence leads into, or that fill a table of data, belong to the text."""
        if tally.links < 3 or tally.link_share < 0.85 or not element.is_block or tally.titles:
            return False
        if self._last_text.endswith(":") or tally.linked == self._page.linked + self._page.plain:
            return False
        if element.tag in ("td", "th") and element.parent:
            return 2 * self._tallies[element.parent].plain > self._page.plain
        within = (it for it in element.walk() if it is not element)
        if sum(it.tag == "tr" for it in within) > 1 or any(
            it.tag == "td" for it in element.ancestors() if self._is_datum(it)
        ):
            return False
        between = "".join(text.text for text, holder in element.texts() if not holder.look.linked)
        return element.tag not in ("tr", "tbody", "thead", "li") and not re.search(r"[,;.]", between)

    def _is_datum(self, cell: Element) -> bool:
        return cell.parent is not None and 2 * self._tallies[cell.parent].plain <= self._page.plain


def _own_tally(element: Element) -> _Tally:
    text = " ".join(word for it in element.children if isinstance(it, Text) for word in it.text.split())
    tally = _Tally(links=element.is_link, main=_is_main(element), controls=_is_control(element))
    tally.titles = element.tag == "h1" and any(it.text.strip() and not of.look.linked for it, of in element.texts())
    if text and element.look.linked:
        tally.linked = len(text)
        tally.rule_text = bool(element.look.style & (TRACKED | Style.STRIKE))
    elif text:
        tally.plain = tally.longest = len(text.strip("|·•>»/ "))
        tally.rule_text = bool(element.look.style & (TRACKED | Style.STRIKE) or _RULE_TEXT.search(text))
        tally.dated, tally.captioned = bool(_DATE.search(text, 0, 300)), bool(_CAPTION.search(text, 0, 300))
    return tally


def _is_main(element: Element) -> bool:
    return element.tag == "main" or element.get("role") == "main"


def _is_control(element: Element) -> bool:
    if element.tag == "button":  # the heading of a section that folds is a button too
        folds = element.parent is not None and element.parent.tag in HEADINGS
        return not folds and not ("aria-expanded" in element.attributes and re.search(r"\d", element.opening()))
    if element.tag == "input":
        return element.get("type").lower() != "hidden"
    return element.tag in ("nav", "search") or element.get("role") in _CONTROLS


def _names(element: Element) -> str:
    return f"{element.get('class')} {element.get('id')}"


def _kind(element: Element) -> str | None:
    """The part of a site that an element's tag, role or names suggest."""
    if _is_control(element) or (element.tag == "label" and "for" in element.attributes):
        return "control"
    if element.tag in HEADINGS:
        return None
    named = [{word.lower() for word in _NAME_WORD.findall(name)} for name in _names(element).split()]
    words = set().union(*(words for words in named if not words & _DESCRIBES))
    if words & _KINDS["cookies"]:
        return "cookies"
    if element.tag in ("header", "footer", "aside", "form") or element.get("role") in _LANDMARKS:
        return _LANDMARKS.get(element.get("role"), element.tag)
    return next((kind for kind, known in _KINDS.items() if words & known), None) if element.is_block else None
