"""Web pages."""

from rulebook.model import Paragraph


def is_html(data: bytes) -> bool:
    return False


def read_html(data: bytes) -> list[Paragraph]:
    raise NotImplementedError
