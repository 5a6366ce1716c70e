"""Makes the manual's pictures and its rule reference. Run it with `make docs`."""

import asyncio
import os
import re
import tempfile
from pathlib import Path

from floor.exchange.language import rulebook
from screens.cli.snapshot import picture
from tests.manual.trainer_picture import trainer_picture
from tests.screens.driver import Screen, live_state, staged_state
from tests.screens.newcomer import follow_the_advice, play_the_day

DOCS = Path(__file__).parents[2] / "docs"


def rule_reference():
    lines = [
        "# Rule reference",
        "",
        "Every rule id that an event can carry, and every setting. `floor rules NAME` prints the same entries. "
        "These are",
        "filings of 2004 and a [model of January 2024](ise-2024.md), not today's rules: "
        "see [Rules and venues](venues.md).",
        "",
        "<!-- Made from floor/exchange/rules by `make docs`. -->",
    ]
    for clause in rulebook.clauses():
        lines += ["", f"## {clause.id}: {clause.title}"]
        for heading, paragraphs in rulebook.entry(clause):
            listed = "".join(f"\n- {paragraph}" for paragraph in paragraphs)
            lines += [
                "",
                "**Settings.**\n" + listed if heading == "Settings" else f"**{heading}.** {' '.join(paragraphs)}",
            ]
    return "\n".join(lines) + "\n"


def _at_the_post():
    """A specialist who has kept up, but for one order."""
    screen = Screen(live_state())
    for _ in range(40):
        follow_the_advice(screen)
        screen.run_for(3)
    while len(screen.market.exchange.timers.running) < 1:
        screen.run_for(1)
    screen.run_for(3).state.message = None
    return screen


def pictures():
    shared = (
        "MM1 quote 55C 30 @ 0.45 / 30 @ 0.60\nmember MM2 maker\nMM2 quote 55C 10 @ 0.45 / 10 @ 0.60\nACME sell 25 "
        "55C id=c4"
    )
    ended = play_the_day(Screen(live_state("--seat", "maker", "--minutes", "6")), pace=3)
    ended.state.seat.collect_rivals(wait=True)
    scenes = {
        "floor": (_at_the_post(), (120, 36)),
        "debrief": (ended, (100, 36)),
        "why": (Screen(staged_state(shared)).keys("w"), (100, 26)),
        "ticket": (Screen(staged_state(seat="ACME")).keys("c", "r"), (80, 24)),
    }
    for name, (screen, size) in scenes.items():
        yield name, _without_fonts(asyncio.run(picture(screen.state, size)))
    with tempfile.TemporaryDirectory() as folder:
        yield "trainer", _without_fonts(trainer_picture(Path(folder)))


def _without_fonts(svg):
    """So that it fetches nothing."""
    return re.sub(r"\s*@font-face \{.*?\}", "", svg, flags=re.DOTALL)


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as folder:
        os.environ["FLOOR_DATA_DIR"] = os.environ["FLOOR_CONFIG_DIR"] = folder
        (DOCS / "rule-reference.md").write_text(rule_reference(), encoding="utf-8")
        for name, svg in pictures():
            (DOCS / "pictures" / f"{name}.svg").write_text(svg, encoding="utf-8")
