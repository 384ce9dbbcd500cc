"""Citations, by `citation.lark`."""

import re

from lark import Token, Tree, UnexpectedInput

from rulebook import grammars
from rulebook.model import Citation
from rulebook.parsing import numbering


def parse_citation(typed: str) -> Citation:
    """Never fails: what is no number is a name, and the rulebook decides whether it has one such."""
    text = " ".join(typed.split()).rstrip(".")
    try:
        tree = grammars.load("citation").parse(re.sub(r"(?<=\w)\.(?= ?\()", "", text))
    except UnexpectedInput:
        return Citation(name=text)
    found = {str(node.data): list(map(str, node.children)) for node in tree.children if isinstance(node, Tree)}
    number = None
    if rule := found.get("rule"):
        number = numbering.rule_number(rule[0]) + "".join(rule[1:])
    elif chapter := found.get("chapter"):
        number = f"Chapter {chapter[0].upper()}"
    name = "".join(node for node in tree.children if isinstance(node, Token))
    return Citation(" ".join(found.get("lead", ())), number, "".join(found.get("filing", ())) or None, name)
