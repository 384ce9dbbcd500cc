import inspect
import keyword
import re
import shlex
from pathlib import Path

import pytest

from rulebook import Rulebook
from rulebook.cli import main

ROOT = Path(__file__).resolve().parents[1]
PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").glob("*.md"))]


def read(name):
    return (ROOT / name).read_text(encoding="utf-8")


@pytest.mark.parametrize("name", main.commands)
def test_each_command_is_documented_and_has_a_twin(name):
    section = read("docs/commands.md").partition(f"## `rulebook {name}")[2].partition("\n## ")[0]
    options = {opt for param in main.commands[name].params for opt in param.opts if opt.startswith("-")}
    assert section
    assert {option for option in options - {"--db", "--json"} if option not in section} == set()
    twin = name + "_" * keyword.iskeyword(name)
    assert inspect.getdoc(getattr(Rulebook, twin))
    assert re.search(rf"\| `(Rulebook\.)?{twin}\(", read("docs/python-api.md"))


def test_the_readme_commands_run(cli, monkeypatch):
    lines = read("README.md").partition("## Use")[2].split("```")[1].splitlines()[1:]
    for program, *arguments in map(shlex.split, lines):
        if program == "export":
            monkeypatch.setenv(*arguments[0].split("="))
        else:
            assert cli(*arguments, status=int(arguments[0] == "audit")).stdout
    assert Path("report.html").exists()


def test_the_walk_through_linking_runs(cli):
    page = read("docs/linking.md")
    for name, text in re.findall(r"This is `(.+)`:\n\n```\w+\n([^`]+)", page):
        Path(name).write_text(text, encoding="utf-8")
    results = [cli(*shlex.split(line)[1:]) for line in page.partition("```sh\n")[2].partition("```")[0].splitlines()]
    assert ": pass" in results[-1].stdout


def test_each_check_and_its_facts_are_documented(demo):
    page = read("docs/checks.md")
    checks = [it for on in ("2004-09-30", "2013-06-30", None) for entry in demo.checks(on=on) for it in entry["checks"]]
    names = {it["check"] for it in checks} | {fact["name"] for it in checks for fact in it["facts"]}
    assert {name for name in names if not re.search(f"`{name}[`=]", page)} == set()


def test_the_python_example_runs():
    exec(read("docs/python-api.md").partition("```python")[2].partition("```")[0])
    assert Path("report.html").exists()


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_links_lead_somewhere(page):
    targets = re.findall(r"\]\(([^)#]+)", page.read_text(encoding="utf-8"))
    assert [target for target in targets if not (page.parent / target).exists()] == []
