"""The manual's examples run, its links lead somewhere, and its lists are complete."""

import re
import shlex
import subprocess
import sys

import pytest

import floor.api
from floor.basics.events import KINDS
from floor.basics.files.toml import Document
from floor.exchange.language.grammar import JOURNALS, OFFICIAL, PLAIN_FLAGS, SCRIPTING, SET_UP, VALUE_FLAGS, VERBS
from floor.exchange.language.paste import parse_paste
from floor.exchange.language.records import FIELDS
from floor.exchange.language.script import parse_script
from floor.exchange.venues.loader import venue_from
from floor.teaching.course.check import examine
from keymaps.actions import ACTIONS
from keymaps.loader import keymap_from
from screens.cli.arguments import parse_arguments
from screens.cli.preferences import saved_in
from tests.manual.generate import DOCS, rule_reference

PAGES = {
    path.name: path.read_text(encoding="utf-8") for path in [DOCS.parent / "README.md", *sorted(DOCS.glob("*.md"))]
}


def blocks(language, page=None):
    return [
        pytest.param(code, id=f"{name}-{number}")
        for name, text in PAGES.items()
        for number, code in enumerate(re.findall(rf"^```{language}\n(.*?)^```", text, re.DOTALL | re.MULTILINE), 1)
        if page in (None, name)
    ]


def run_python(code):
    run = subprocess.run([sys.executable, "-c", code], capture_output=True, text=True)
    assert run.returncode == 0, run.stderr
    return run.stdout


@pytest.mark.parametrize("code", blocks("floor"))
def test_script(code):
    assert examine(parse_script(code), ACTIONS) == ([], [])


@pytest.mark.parametrize("code", blocks("python", "api.md"))
def test_api_example(code):
    assert re.match(r"Price, then time|Traded [1-9]", run_python(code))


def test_the_new_rule_works_once_a_venue_names_it(tmp_path):
    venue = tmp_path / "own.toml"
    venue.write_text('extends = "amex-etf"\nadd = ["odd-lots"]')
    use = f"""
from floor.api import Floor, explain
floor = Floor({str(venue)!r})
floor.send("list XYZ\\nmember S specialist\\nmember A broker\\nS quote XYZ 500 @ 10.00 / 500 @ 10.05\\nopen")
print(explain(floor.send("A buy 150 XYZ id=a")[-1]))
"""
    (rule,) = blocks("python", "architecture.md")
    assert "a (buy 150 at market) is not a multiple of 100." in run_python(rule.values[0] + use)


def test_toml_examples():
    (venue, with_a_day), (keymap, config) = (
        [Document(block.values[0], "example.toml") for block in blocks("toml", page)]
        for page in ("venues.md", "keys.md")
    )
    assert ("display-limit", 15_000) in venue_from(venue).settings
    assert venue_from(with_a_day).day.settings[0].value == 15_000
    assert keymap_from(keymap).label("display") == "F5"
    assert saved_in(config).seat == "maker"


def test_pasted_examples():
    assert [len(parse_paste(line).legs) for line in blocks("text", "ticket.md")[0].values[0].splitlines()] == [2, 2, 3]


@pytest.mark.parametrize("code", blocks("console"))
def test_command_lines_are_understood(code):
    for line in re.findall(r"^(?:\$ )?(?:\.venv/bin/)?floor\b([^>|<#\n]*)", code, re.MULTILINE):
        assert ":" in parse_arguments(shlex.split(line)).handler


def anchor_of(title):
    """The anchor that GitHub gives a heading, which leaves out its punctuation."""
    return re.sub(r"[^\w -]", "", title.lower()).replace(" ", "-")


@pytest.mark.parametrize("page", PAGES)
def test_links(page):
    folder = DOCS.parent if page == "README.md" else DOCS
    for target, anchor in re.findall(r"\]\((?!https?:)([^)#]+)(?:#([^)]+))?\)", PAGES[page]):
        text = (folder / target).read_text(encoding="utf-8")
        assert not anchor or anchor in map(anchor_of, re.findall(r"^#+ (.*)", text, re.MULTILINE))


def test_the_readme_lists_every_page():
    assert [page for page in PAGES if page != "README.md" and f"(docs/{page})" not in PAGES["README.md"]] == []


def test_the_rule_reference_is_up_to_date():
    assert PAGES["rule-reference.md"] == rule_reference(), "run: make docs"


@pytest.mark.parametrize(
    ("pages", "words"),
    [
        (["language.md"], [*SET_UP, *OFFICIAL, *VERBS, *PLAIN_FLAGS, *VALUE_FLAGS, *KINDS]),
        (["language.md"], {field for fields in FIELDS.values() for field in fields}),
        (["drills.md"], SCRIPTING),
        (["files.md"], JOURNALS),
        (["api.md"], floor.api.__all__),
    ],
)
def test_every_word_is_documented(pages, words):
    code = " ".join(span for page in pages for span in re.findall(r"`([^`\n]+)`", PAGES[page]))
    code += " " + " ".join(re.findall(r"^\*\*(?:Command|Flag|Event)\.\*\* ([^:]+)", PAGES["rule-reference.md"], re.M))
    assert [word for word in words if not re.search(rf"(?<![\w-]){re.escape(word)}(?![\w-])", code)] == []
