"""`floor check` against players who do not think."""

import pytest

from screens.bluffers import BLUFFERS, bluff
from screens.cli.main import main
from tests.training.post import POST, TWO_TASKS
from tests.training.test_course import LESSONS

ONE_KEY = [bluffer for bluffer in BLUFFERS if len(bluffer.actions) == 1]
NEEDS_A_CHOICE = {
    "the book": ("order-types", 2),
    "display": ("exemptions", 3),
    "the Amex's machines": ("exposure", 2),
    "the ISE": ("quote-width", 2),
    "Phlx": ("the-wheel", 2),
    "complex orders": ("ratios", 2),
    "Nasdaq": ("nasdaq-aiq", 2),
    "ETFs": ("etf-auto-ex", 1),
    "risk": ("delta-hedging", 2),
}


@pytest.mark.parametrize("name", ["exam-broker", "exam-maker", "exam-specialist"])
def test_no_bluffer_reaches_50_in_an_exam(name):
    assert max(bluff(LESSONS[name], bluffer).points for bluffer in BLUFFERS) < 50


@pytest.mark.parametrize("topic", NEEDS_A_CHOICE)
def test_each_topic_has_a_task_that_no_one_key_passes(topic):
    name, number = NEEDS_A_CHOICE[topic]
    assert [bluffer.does for bluffer in ONE_KEY if number in bluff(LESSONS[name], bluffer).passed] == []


@pytest.mark.parametrize(("options", "status"), [([], 0), (["--strict"], 1)])
def test_a_bluffer_who_passes_is_a_warning_and_with_strict_a_failure(options, status, tmp_path, capsys):
    drill = tmp_path / "drill.floor"
    drill.write_text(POST + TWO_TASKS)
    assert main(["check", str(drill), *options]) == status
    warnings = capsys.readouterr().err
    assert "a bluffer who only presses display passes, with 100" in warnings
    assert "only presses ship" not in warnings


@pytest.mark.parametrize("name", ["1", "01", "reading-a-ladder", "01-reading-a-ladder"])
def test_check_takes_a_lesson_by_any_exact_name(name):
    assert main(["check", name]) == 0
