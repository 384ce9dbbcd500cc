"""Tells a page, or a piece of one, from text that merely has some tags in it."""

import re

_SAMPLE = 1 << 18
_WIDE_ENCODINGS = (
    (re.compile(rb"\xff\xfe\0\0"), "utf-32"),
    (re.compile(rb"\0\0\xfe\xff"), "utf-32"),
    (re.compile(rb"\xff\xfe|[^\0]\0[^\0]\0"), "utf-16-le"),
    (re.compile(rb"\xfe\xff|\0[^\0]\0[^\0]"), "utf-16-be"),
)
_ASIDES = re.compile(r"<!--.*?(?:-->|\Z)|<\?[^<>]*>|\ufeff", re.S)
_PAGE = re.compile(r"\s*<(!doctype\s+html|html|head|body|meta|title|link|base|frameset)[\s>/]", re.I)
# An archive or a server may put a few lines of its own before the page.
_WRAPPED_PAGE = re.compile(r"[^`]{0,2000}?<html(\s[^<>]*)?>\s*<(head|body|title|meta)[\s>]", re.I)
_UNSHOWN = re.compile(r"<(style|script)[\s>].*?(?:</\1\s*>|\Z)", re.I | re.S)
_BLOCK = re.compile(
    r"<(/?)(p|div|h[1-6]|[uod]l|li|pre|table|section|article|main|header|footer|nav|form|blockquote|center)"
    r"(?:\s[^<>]*)?>",
    re.I,
)
_TAG = re.compile(r"</?[a-z][^<>]*>", re.I)
_BREAK = re.compile(r"<br\s*/?>", re.I)
_STYLED_START = re.compile(r"\s*<(span|font)\s+(style|face|size|color)=", re.I)
_MARKDOWN = re.compile(r"^(#{1,6} \S|```|\|.*\|$)|\*\*\w[^*\n]{0,200}\*\*|~~\w|\{(\+\+|--)", re.M)
_BLANK_LINE = re.compile(r"\S[ \t]*\n[ \t]*\n\s*\S")
_MAIL_FIELD = re.compile(
    rb"(\xef\xbb\xbf)?(MIME-Version|From|Subject|Date|Content-Type|Message-ID|Snapshot-[\w-]+):", re.I
)
_ARCHIVE_TYPE = re.compile(rb"^Content-Type:\s*(multipart/related|text/html)", re.I | re.M)


def is_html(data: bytes) -> bool:
    if is_archive(data):
        return True
    encoding = next((name for pattern, name in _WIDE_ENCODINGS if pattern.match(data)), "utf-8")
    text = _ASIDES.sub("", re.sub("\r+\n?", "\n", data[:_SAMPLE].decode(encoding, "replace")))
    return bool(_PAGE.match(text) or _WRAPPED_PAGE.match(text)) or _is_fragment(text)


def is_archive(data: bytes) -> bool:
    """Whether it is MHTML: a page with its stylesheets and pictures, in the form of an e-mail."""
    fields = re.split(rb"\n\r?\n", data[:8192], maxsplit=1)[0]
    return bool(_MAIL_FIELD.match(fields) and _ARCHIVE_TYPE.search(fields))


def _is_fragment(text: str) -> bool:
    """In HTML the tags make the paragraphs. In text the line ends do."""
    text, sheets_and_scripts = _UNSHOWN.subn("", text)
    loose, blocks = _outside_blocks(text)
    if _MARKDOWN.search(loose):
        return False
    words = _TAG.sub("", loose).strip()
    if blocks and not words:
        return not (blocks <= {"div", "center", "section"} and _MARKDOWN.search(text) and _BLANK_LINE.search(text))
    lines = sum(bool(line.strip()) for line in words.split("\n"))
    if len(_BREAK.findall(loose)) >= max(2, lines - 1):
        return True
    if _BLANK_LINE.search(words):
        return False
    if sheets_and_scripts or _STYLED_START.match(text):
        return True
    return bool(blocks - {"table"}) and 2 * len(words) < len(_TAG.sub("", text))


def _outside_blocks(text: str) -> tuple[str, set[str]]:
    """The text that stands in no block, with a mark for each stretch of blocks; and the kinds of block that end it."""
    loose, kinds, start = [], set(), 0
    depths: dict[str, int] = {}
    for match in _BLOCK.finditer(text):
        name = match[2].lower()
        if not any(depths.values()):
            loose.append(text[start : match.start()].strip(" \t"))
        if not depths.get("table"):
            kinds.add(name)
        if name in ("p", "li"):  # their end tags are optional
            depths[name] = not match[1]
        else:
            depths |= {name: max(0, depths.get(name, 0) + (-1 if match[1] else 1)), "p": 0, "li": 0}
        start = match.end()
    return "".join(loose) + ("" if any(depths.values()) else text[start:]), kinds
