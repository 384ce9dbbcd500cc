"""Writes reference.md from the commands and from the class `Rulebook`. Run it with `make docs`."""

import inspect
import keyword
from collections.abc import Iterator
from pathlib import Path

import click

from rulebook import Rulebook
from rulebook.cli import main

HEAD = """# Reference

Each command, its options and its [Python](python-api.md) twin. [Commands](commands.md) has their JSON.
All take `--db PATH` and `--json`. `make docs` writes this page from the code."""


def signature(name: str) -> str:
    twin = name + "_" * keyword.iskeyword(name)
    function = inspect.getattr_static(Rulebook, twin)
    own = list(inspect.signature(getattr(Rulebook, twin)).parameters.values())
    owner, own = ("book", own[1:]) if inspect.isfunction(function) else ("Rulebook", own)
    bare = inspect.Signature([it.replace(annotation=it.empty) for it in own])
    return f"`{owner}.{twin}{bare}`: {' '.join(inspect.getdoc(getattr(Rulebook, twin)).split())}"


def section(name: str, command: click.Command) -> Iterator[str]:
    context = click.Context(command)
    yield f"## `{' '.join(['rulebook', name, *command.collect_usage_pieces(context)[1:]])}`"
    yield " ".join(command.help.split())
    options = (it.get_help_record(context) for it in command.params if it.name not in ("db", "as_json"))
    if rows := [f"| `{_cell(flags)}` | {_cell(words)} |" for flags, words in filter(None, options)]:
        yield "\n".join(["| Option | Does |", "|---|---|", *rows])
    yield signature(name)


def page() -> str:
    return "\n\n".join([HEAD, *(it for pair in main.commands.items() for it in section(*pair))]) + "\n"


def _cell(text: str) -> str:
    return " ".join(text.split()).replace("|", "\\|")


if __name__ == "__main__":
    Path(__file__).with_suffix(".md").write_text(page(), encoding="utf-8")
