"""The JSON API: each route answers as the command of its name does with --json."""

import json
from collections.abc import Callable

from flask import Blueprint, Response, abort, request

from rulebook.errors import RulebookError
from rulebook.prose import series
from rulebook.web.context import desk, given, required

views = Blueprint("api", __name__, url_prefix="/api")


def _known_at() -> str | None:
    return given("known_at") or given("known-at")


def _search() -> object:
    limit = given("limit")
    if limit and not (limit.isascii() and limit.isdigit() and len(limit) < 10 and int(limit)):
        raise RulebookError('"limit" is not a count. Give a number such as 20.')
    return desk().search(given("q") or required("words"), on=given("on"), limit=int(limit) if limit else None)


def _check() -> object:
    own = ("check", "product", "on", "known_at", "known-at")
    facts = {name: value for name, value in request.args.items() if name not in own}
    return desk().check(required("check"), required("product"), on=given("on"), known_at=_known_at(), **facts)


_ANSWERS: dict[str, Callable[[], object]] = {
    "list": lambda: desk().list(on=given("on")),
    "filings": lambda: desk().filings(),
    "show": lambda: desk().show(required("citation"), on=given("on"), known_at=_known_at()),
    "history": lambda: desk().history(required("citation")),
    "changes": lambda: desk().changes(given("from"), given("to")),
    "search": _search,
    "redline": lambda: desk().redline(required("citation"), required("from"), required("to")),
    "report": lambda: desk().report(required("filing")),
    "export": lambda: desk().export(required("citation"), on=given("on")),
    "review": lambda: desk().review(),
    "checks": lambda: desk().checks(on=given("on")),
    "check": _check,
    "verify": lambda: desk().verify(),
}


@views.get("/<command>")
def answer(command: str) -> Response:
    if command not in _ANSWERS:
        abort(404, f"There is no such route. Ask for {series(_ANSWERS, 'or')}.")
    return Response(json.dumps(_ANSWERS[command]()), mimetype="application/json")
