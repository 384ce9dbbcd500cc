"""Commands that run checks."""

from pathlib import Path

import click

from rulebook.cli.options import book, db_option, emit, json_option, on_option
from rulebook.errors import RulebookError
from rulebook.render import terminal

_EXIT_STATUS = {"fail": 1, "undetermined": 3}


@click.command()
@click.argument("name", metavar="CHECK")
@click.argument("product")
@click.argument("facts", metavar="[NAME=VALUE]...", nargs=-1)
@on_option
@db_option
@json_option
def check(name: str, product: str, facts: tuple[str, ...], on: str | None, db: Path | None, as_json: bool) -> None:
    """Run one check by the rules of a date.

    \b
    rulebook check strikes kc-wheat-options --on 2013-07-01 settlement=7.10 month=2014-07
    """
    answer = book(db).check(name, product, on=on, **_facts(facts))
    emit(answer, as_json, terminal.checked)
    click.get_current_context().exit(_EXIT_STATUS.get(answer["verdict"], 0))


def _facts(pairs: tuple[str, ...]) -> dict[str, str]:
    facts: dict[str, str] = {}
    for pair in pairs:
        name, equals, value = pair.partition("=")
        name = name.strip().lower()
        if not equals or not name:
            raise RulebookError(f'"{pair}" is not a fact. Write NAME=VALUE, as in settlement=7.10.')
        if name == "on" or name in facts:
            raise RulebookError("Give the date with --on." if name == "on" else f"{name} is given twice. Give it once.")
        facts[name] = value
    return facts


COMMANDS = (check,)
