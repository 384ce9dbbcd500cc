"""Footnotes, which a page keeps at its end."""

import re
from dataclasses import replace
from typing import NamedTuple

from rulebook.model import Paragraph
from rulebook.readers.blocks import raised
from rulebook.readers.html.tree import HEADINGS, Element
from rulebook.runs import substitute

_MARK = re.compile(r"[\[(]?(\d{1,4}|[ivxl]{1,6}|[a-z]|[*†‡]{1,3})[\])]?\.?")
_NOTE_WORD = re.compile(r"(foot|end|cite_)-?note|noteref|(?<![a-z])(ftnt?|edn|fn)(ref)?(?![a-z])", re.I)
_RAISED = re.compile("[⁰¹²³⁴-⁹]+")
_UNLINKED = re.compile(rf"[\[(]?({_RAISED.pattern})[\]).:]? ?(?=.)")


class Note(NamedTuple):
    mark: str
    #: None where the note has been cited before.
    body: Element | None


def take_linked(root: Element) -> dict[Element, Note]:
    """Take each note out of the page, and give it under the link that cites it."""
    elements = list(root.walk())
    places = {it.get(name): at for at, it in reversed(list(enumerate(elements))) for name in ("name", "id")}
    notes: dict[Element, Note] = {}
    marks: dict[Element, str] = {}
    for at, link in enumerate(elements):
        if not link.is_link or not (target := link.get("href").partition("#")[2]) or places.get(target, 0) <= at:
            continue
        if not (match := _MARK.fullmatch(link.opening(10))) or not _cites_a_note(link):
            continue
        if (body := _body(elements[places[target]], link, match[1])) is None:
            continue
        first = body not in marks
        mark = marks.setdefault(body, raised(match[1] if match[1].isdecimal() else str(len(marks) + 1)))
        notes[link] = Note(mark, body if first else None)
        if first:
            _remove_number(body, match[1])
    for holder in {body.parent for body in marks if body.parent}:
        holder.children = [it for it in holder.children if not isinstance(it, Element) or it not in marks]
    return notes


def _cites_a_note(link: Element) -> bool:
    return _is_named_a_note(link) or any(it.look.raised for it in link.walk())


def _is_named_a_note(element: Element) -> bool:
    return any(_NOTE_WORD.search(element.get(name)) for name in ("href", "id", "class", "role", "style"))


def _body(target: Element, link: Element, number: str) -> Element | None:
    """The block that holds one note and nothing else."""
    block = next((it for it in (target, *target.ancestors()) if it.is_block), target)
    if block.tag in HEADINGS or block.tag.startswith("t") or block in link.ancestors():
        return None
    if block is not target and not re.match(rf"[\[(]?{re.escape(number)}(?!\d)|[↑^]", block.opening(10)):
        return None
    if block is not target and any(it.tag == "br" for it in block.walk()) and _anchors(block) > 1:
        return None
    holder = block.parent
    if holder and holder.tag in ("div", "li", "aside") and block is not target and holder not in link.ancestors():
        begins_it = next(it for it in holder.children if isinstance(it, Element)) is block
        if begins_it and _anchors(holder) == 1 and (_is_named_a_note(holder) or _is_named_a_note(target)):
            return holder
    return block


def _anchors(element: Element) -> int:
    return sum(it.tag == "a" and bool(it.get("name") or it.get("id")) and _cites_a_note(it) for it in element.walk())


def _remove_number(body: Element, number: str) -> None:
    """The note's own number, and its links back to the text."""
    numbered = body.display == "list-item"
    body.display = "block"
    for link in body.walk():
        if link.is_link and "#" in link.get("href") and link.opening(10).strip("\ufe0e\ufe0f") in ("↩", "↑", "^"):
            link.hide()
    own = re.compile(rf"\s*[\[(]?{re.escape(number)}(?![\w,%]|\.\d)[\])]?[.:]?")
    texts = [(text, holder) for text, holder in body.texts() if text.text.strip()][:4]
    if not texts or (numbered and not texts[0][1].look.linked):
        return
    if own.fullmatch(texts[0][0].text.rstrip()) and not texts[0][0].text.lstrip().startswith(("[", "(")):
        texts[0][0].text = ""
    elif match := own.match("".join(text.text for text, _ in texts)):
        left = match.end()
        for text, _ in texts:
            text.text, left = text.text[left:], max(0, left - len(text.text))


def with_unlinked_in_place(paragraphs: list[Paragraph]) -> list[Paragraph]:
    """A paragraph that begins with a raised number is a note, if an earlier one cites that number."""
    groups: list[list[Paragraph]] = []
    citing: dict[str, list[Paragraph]] = {}
    for paragraph in paragraphs:
        text = paragraph.text
        if (match := _UNLINKED.match(text)) and match[1] in citing and "\t" not in text:
            runs = substitute(paragraph.runs, re.compile(f"^{re.escape(match[0])}"), f"{match[1]} ")
            citing.pop(match[1]).append(replace(paragraph, runs=runs, set_off=True, tight=False))
            continue
        if not groups or not paragraph.tight:
            groups.append([])
        groups[-1].append(paragraph)
        citing |= dict.fromkeys(_RAISED.findall(text, 1), groups[-1])
    return [paragraph for group in groups for paragraph in group]
