"""The commands that need no screen: run, rules, keys, help, version and completion; and config.toml."""

import io
import json
import subprocess
import sys

import pytest

from floor.basics.clauses import CLAUSES
from floor.basics.settings import SETTINGS
from keymaps.actions import ACTIONS
from screens.cli.arguments import parse_arguments
from screens.cli.main import main
from screens.cli.preferences import Preferences, config_path, preferences
from tests.language.scripts import on

LATE = on("amex", "ACME buy 10 50C @ 1.10 id=c1\nACME buy 1 50C @ 1.01\nwait 31s\n")
COMMANDS = (
    "demo", "demos", "resume", "console", "run", "check", "snapshot", "report", "compare", "import", "rules", "keys",
    "completion",
)  # fmt: skip


@pytest.fixture
def exchange(capsys):
    """Run the command, and give its status, its output and its errors."""

    def run(*arguments):
        try:
            status = main(list(map(str, arguments)))
        except SystemExit as leaving:
            status = leaving.code
        return status, *capsys.readouterr()

    return run


@pytest.fixture
def day(tmp_path):
    path = tmp_path / "day.floor"
    path.write_text(LATE)
    return path


def configure(text):
    config_path().parent.mkdir()
    config_path().write_text(text)


def test_rejections_and_violations_are_results(exchange, day):
    status, out, err = exchange("run", day)
    assert (status, err) == (0, "")
    assert "09:30:30.000  violation  SPEC, fined $500: c1 was not displayed within 30s.  [amex-958A]\n" in out
    assert "rejected   ACME: 1.01 is off tick" in out


def test_a_failed_expectation_is_status_1_and_the_rest_still_runs(exchange, day):
    day.write_text(f"{LATE}expect no violation\nclose\n")
    status, out, err = exchange("run", day)
    assert status == 1
    assert err.startswith(f"floor: {day}:12: expected no violation, but got ")
    assert "closed" in out


def test_a_line_that_cannot_be_read_is_status_2_and_nothing_runs(exchange, day):
    day.write_text(f"{LATE}clsoe\n")
    assert exchange("run", day) == (2, "", f"floor: {day}:12: unknown command 'clsoe'. Did you mean 'close'?\n")


def test_json_from_standard_input_stamps_a_timer_with_its_wait(exchange, monkeypatch):
    monkeypatch.setattr(sys, "stdin", io.TextIOWrapper(io.BytesIO(LATE.encode())))
    status, out, _ = exchange("run", "-", "--json")
    lines = {event["event"]: event["line"] for event in map(json.loads, out.splitlines())}
    assert (status, lines["accepted"], lines["rejected"], lines["violation"]) == (0, 9, 10, 11)


@pytest.mark.parametrize(
    ("terminal", "environment", "options", "coloured"),
    [
        (True, {}, [], True),
        (False, {}, [], False),
        (True, {"NO_COLOR": "1"}, [], False),
        (True, {"TERM": "dumb"}, [], False),
        (True, {}, ["--json"], False),
    ],
)
def test_colour_only_on_a_terminal_that_wants_it(exchange, day, monkeypatch, terminal, environment, options, coloured):
    monkeypatch.setattr(sys.stdout, "isatty", lambda: terminal)
    for name, value in ({"TERM": "xterm"} | environment).items():
        monkeypatch.setenv(name, value)
    assert ("\x1b[" in exchange("run", day, *options)[1]) == coloured


def test_run_loads_no_terminal_library(day):
    program = "import sys; from screens.cli.main import main; main(); print(*sys.modules, file=sys.stderr)"
    run = subprocess.run([sys.executable, "-c", program, "run", day], capture_output=True, text=True, check=True)
    assert "violation" in run.stdout
    assert not {"textual", "rich", "prompt_toolkit"} & set(run.stderr.split())


def test_rules_lists_every_rule_and_setting(exchange):
    status, out, _ = exchange("rules")
    assert status == 0
    assert {*CLAUSES, *SETTINGS} <= set(out.split())


def test_rules_keeps_the_notice_and_the_house_apart(exchange):
    words = " ".join(exchange("rules", "AMEX-958a")[1].split())
    assert words.startswith("amex-958A: Limit order display The rule ")
    assert "SEC Release 34-50188, 12 August 2004 (proposed). The specialist must " in words
    assert "sent to another exchange. House choices " in words
    assert "display-limit 30s (the notice's)" in words


@pytest.mark.parametrize(
    ("word", "rules"),
    [("wheel-lot", ["phlx-1080-wheel"]), ("amex-958A-review", ["amex-958A-reliance", "amex-958A-delay"])],
)
def test_rules_finds_a_setting_or_a_venue_files_name(exchange, word, rules):
    lines = exchange("rules", word)[1].splitlines()
    assert [line.split(":")[0] for line in lines if line[:1].isalpha()] == rules


def test_keys_lists_every_action(exchange):
    rows = {
        line.split()[0]: line.split()[1] for line in exchange("keys", "--keymap", "vim")[1].splitlines() if " " in line
    }
    assert set(ACTIONS) <= set(rows)
    assert rows["down"] == "j"


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        (["rnu"], "Did you mean 'run'?"),
        (["run"], "See floor run --help."),
        (["--seat", "makr"], "Did you mean 'maker'?"),
        (["--seed", "-1"], "not a whole number"),
        (["rules", "amex-985A"], "Did you mean 'amex-958A'?"),
        (["keys", "--keymap", "vin"], "Did you mean 'vim'?"),
    ],
)
def test_a_mistake_on_the_command_line_is_one_line_and_status_2(exchange, arguments, message):
    status, out, err = exchange(*arguments)
    assert (status, out, err.count("\n")) == (2, "", 1)
    assert message in err


@pytest.mark.parametrize("command", COMMANDS)
def test_help_has_examples(exchange, command):
    assert f"    {command} " in exchange("--help")[1]
    status, out, _ = exchange(command, "--help")
    assert status == 0
    assert f"floor {command}" in out.partition("examples:")[2]


def test_version(exchange):
    assert exchange("--version") == (0, "floor 0.3.0\n", "")


@pytest.mark.parametrize("shell", ["bash", "zsh", "tcsh"])
def test_completion_knows_every_command(exchange, shell):
    status, out, _ = exchange("completion", shell)
    assert status == 0
    assert all(word in out for word in (*COMMANDS, "json"))


def test_without_a_config_file_the_defaults_hold():
    assert preferences(parse_arguments([])) == Preferences()


def test_the_command_line_overrides_the_config_file():
    configure('venue = "ISE"\nseat = "maker"\nname = "Sam"\nmouse = false')
    chosen = preferences(parse_arguments(["--seat", "broker"]))
    assert chosen == Preferences(venue="ise", seat="broker", name="Sam", mouse=False)


def test_a_file_named_in_the_config_is_looked_for_beside_it(exchange):
    configure('keymap = "mine.toml"')
    config_path().with_name("mine.toml").write_text('why = "f9"')
    assert ["why", "f9"] in [line.split()[:2] for line in exchange("keys")[1].splitlines()]


@pytest.mark.parametrize(
    ("line", "message"),
    [
        ('theem = "dark"', "unknown key 'theem'. Did you mean 'theme'?"),
        ('theme = "drak"', "unknown theme 'drak'. Did you mean 'dark'?"),
        ('mouse = "no"', "'mouse' has the wrong type. It takes true or false."),
    ],
)
def test_a_mistake_in_the_config_file(exchange, line, message):
    configure(f"\n{line}\n")
    assert exchange("keys") == (2, "", f"floor: {config_path()}:2: {message}\n")


def test_rules_explains_a_term_and_any_rule_of_that_name(exchange):
    assert "is cancelled" in " ".join(exchange("rules", "ioc")[1].split())
    both = exchange("rules", "exposure")[1]
    assert both.startswith("exposure\n")
    assert "amex-933-exposure" in both
