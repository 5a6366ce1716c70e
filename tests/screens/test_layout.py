"""Where the panels are: every cell is used once, idle panels shrink, nothing jumps, and any panel zooms."""

from collections import Counter, defaultdict
from itertools import pairwise

import pytest

from floor.basics.prices import format_price
from floor.exchange.language.script import parse_script
from floor.exchange.language.statements import PANELS
from screens.text import plain
from screens.workspace.actions.moving import has_panel
from screens.workspace.placing import IDLE_AFTER, MESSAGE_ROWS_KEPT, PICTURES
from screens.workspace.widgets.drawable import Box
from screens.workspace.widgets.list_panel import ListPanel
from tests.screens.driver import POST, Screen, lesson_state, live_state, script_state, staged_state

SEATS = ["specialist", "maker", "broker", "trader"]
SIZES = [(80, 24), (120, 36), (200, 50)]
ODD_SIZES = [(72, 20), (79, 23), (100, 60), (109, 30), (110, 26), (160, 45), (176, 39), (240, 25), (300, 90)]
STEP = 500


def boxes(screen):
    return {name: box for name, (panel, box) in screen.placed().items() if panel.boxed}


def cells(box):
    return [(x, y) for x in range(box.x, box.x + box.width) for y in range(box.y, box.y + box.height)]


def focusable(screen):
    return ["ladder", *(name for name in screen.panels.by_name if has_panel(screen.state, name))]


def resized(screen, size):
    screen.screen = Box(0, 0, *size)
    screen.text()
    return screen


@pytest.mark.parametrize("start", [*SEATS, "lesson"])
def test_whatever_has_the_focus_is_in_view_and_the_panels_fill_their_room_once(start):
    screen = Screen(lesson_state("1") if start == "lesson" else live_state("--seat", start))
    for size in SIZES + ODD_SIZES:
        ladders = []
        for name in focusable(resized(screen, size)):
            screen.state.focus = name
            placed = boxes(screen)
            used = Counter(cell for box in placed.values() for cell in cells(box))
            rows = {y for _, y in used}
            assert (max(used.values()), len(used)) == (1, size[0] * len(rows))
            assert {"ladder-0", "timers", "violations"} <= placed.keys()
            assert name.replace("ladder", "ladder-0") in placed
            ladders.append(placed["ladder-0"])
        assert size not in SIZES or len(set(ladders)) == 1


@pytest.mark.parametrize(
    ("seat", "size", "needed"),
    [
        ("specialist", (80, 24), {"inbox", "tape"}),
        ("specialist", (120, 36), {"inbox", "complex", "positions", "chain", "chart"}),
        ("maker", (80, 24), {"positions"}),
        ("maker", (120, 36), {"complex", "positions", "chain", "news", "chart", "volatility"}),
        ("broker", (80, 24), {"inbox", "blotter"}),
        ("broker", (120, 36), {"inbox", "complex", "blotter", "chart"}),
        ("trader", (80, 24), {"news", "positions"}),
        ("trader", (120, 36), {"news", "complex", "positions", "strategies", "chart"}),
    ],
)
def test_each_seat_has_its_own_work_in_view(seat, size, needed):
    assert needed <= boxes(Screen(live_state("--seat", seat), size)).keys()


@pytest.mark.parametrize("seat", SEATS)
def test_a_large_screen_has_no_empty_boxes(seat):
    screen = Screen(live_state("--seat", seat), (200, 50)).run_for(1)
    empty = {name: box.height for name, box in boxes(screen).items() if screen.panels.by_name[name].is_empty}
    assert "violations" in empty
    assert max(empty.values()) == 3, empty


def test_the_form_is_one_line_until_it_is_used_and_folds_up_when_left_alone():
    screen = Screen(live_state("--seat", "maker")).keys("p")
    before = boxes(screen)
    assert before["complex"].height == 1
    assert "vertical" not in screen.text()
    screen.keys("B", "right", "S")
    assert "vertical" in screen.panel("complex")
    assert "sell  10" in screen.panel("complex")
    assert all(boxes(screen)[name] == before[name] for name in ("ladder-0", "chain", "positions"))
    screen.tick(IDLE_AFTER)
    assert boxes(screen)["complex"].height == 1
    assert "vertical" in screen.panel("complex")


def test_an_emptied_panel_keeps_its_size_for_a_while():
    screen = Screen(staged_state())
    idle = boxes(screen)["timers"].height
    screen.command("ACME buy 5 OCT 50C @ 2.10 customer id=c1")
    busy = boxes(screen)["timers"].height
    screen.keys("d", "p")
    assert (idle, screen.panels.timers.items()) == (3, [])
    assert boxes(screen)["timers"].height == busy > idle
    screen.tick(IDLE_AFTER)
    assert boxes(screen)["timers"].height == idle


@pytest.mark.parametrize("seat", SEATS)
def test_over_a_live_day_no_row_moves_and_no_panel_flickers(seat):
    """One person's day, watched at three sizes. They trade now and then, and otherwise let their clocks run out."""
    state = live_state("--seat", seat, "--difficulty", "busy", "--minutes", "2")
    screens = [Screen(state, size) for size in SIZES]
    places, heights = defaultdict(set), defaultdict(list)
    for step in range(220):
        for screen in screens[1:]:
            screen._placing.let_pass(STEP)
        for _ in range(2):
            screens[0].tick(STEP / 2)
        if step % 50 == 20:
            screens[0].keys(*["up"] * 3, "b", "space")
        for screen in screens:
            placed = screen.placed()
            messages = {cell for name in ("coach", "headline") if name in placed for cell in cells(placed[name].box)}
            for name, (panel, box) in placed.items():
                key = screen.screen.width, name
                assert not panel.boxed or (box.x, box.y + box.height - 1) not in messages
                if name.startswith("ladder") or (isinstance(panel, ListPanel) and panel.items()):
                    places[key].add(box._replace(height=box.height + panel.rows_cut))
                if panel.boxed and name not in PICTURES:
                    heights[key].append(box.height + panel.rows_cut)
            heights[screen.screen.width, "messages"].append(-max(box.y + box.height for box in boxes(screen).values()))

    assert {key: boxes for key, boxes in places.items() if len(boxes) > 1} == {}
    assert any(len(set(sizes)) > 1 for (_, name), sizes in heights.items() if name != "messages")
    for (_, name), sizes in heights.items():
        changes = [(step, after > before) for step, (before, after) in enumerate(pairwise(sizes)) if after != before]
        for (grew_at, grew), (shrank_at, grew_again) in pairwise(changes):
            least = MESSAGE_ROWS_KEPT if name == "messages" else IDLE_AFTER
            assert grew_again or not grew or (shrank_at - grew_at) * STEP >= least, name


def test_a_long_message_shortens_the_panels_and_leaves_their_rows_and_frames():
    screen = Screen(live_state(), (80, 24)).keys("p")
    before = screen.panel("ladder-0").split("\n")
    screen.state.tell("A message that goes on and on. " * 12)
    after = screen.panel("ladder-0").split("\n")
    assert len(after) < len(before)
    assert after[:-1] == before[: len(after) - 1]
    assert after[-1].startswith("┗")
    assert after[-1] in screen.text()
    for _ in range(20):
        screen.press("down")
        screen.state.tell("A message that goes on and on. " * 12)
        assert format_price(screen.panels.ladder.column.cursor) in screen.panel("ladder-0")


def test_a_change_in_the_level_of_help_does_not_move_the_prices():
    screen = Screen(live_state(), (80, 24)).keys("p")
    before = screen.panels.ladder.column.rows()
    after = screen.keys("H").panels.ladder.column.rows()
    assert len(after) > len(before)
    assert after[: len(before)] == before


@pytest.mark.parametrize("size", [(72, 20), *SIZES])
def test_any_panel_zooms_with_the_urgent_ones_in_view_and_goes_back(size):
    screen = Screen(live_state(), size).keys("p")
    for name in focusable(screen):
        screen.state.focus = name
        before = boxes(screen)
        zoomed = boxes(screen.keys("z"))
        own = [box for other, box in zoomed.items() if other.partition("-")[0] == name]
        assert sum(box.width for box in own) == size[0]
        assert own[0].height >= size[1] // 2
        assert {"timers", "inbox"} <= zoomed.keys()
        assert {"status", "gauges", "coach", "footer"} <= screen.placed().keys()
        assert boxes(screen.keys("z")) == before


def test_escape_or_another_panels_key_ends_a_zoom_and_an_urgent_panel_does_not():
    screen = Screen(live_state()).keys("p")
    assert screen.keys("6", "z", "escape").state.zoomed == ""
    assert screen.keys("6", "z", "8").state.zoomed == ""
    assert screen.keys("6", "z", "2").state.zoomed == "chain"


def test_no_order_is_sent_from_a_ladder_that_a_zoom_hides():
    screen = Screen(staged_state(seat="MM1")).keys("6", "z", "b")
    assert "not in view" in plain(screen.state.message.line)
    assert screen.state.view.orders.own() == []
    assert len(screen.keys("escape", "b").state.view.orders.own()) == 1


@pytest.mark.parametrize("size", [(72, 20), *SIZES])
@pytest.mark.parametrize("target", [name for name in PANELS if name not in ("ladder", "status")])
def test_a_panel_that_a_lesson_points_at_is_in_view(target, size):
    script = parse_script(f'{POST}\nseat ACME\npoint {target}\nsay "Look here."\ntask "Trade"\ngoal trade')
    screen = Screen(script_state(script), size).run_for(0.2)
    assert "▶" in screen.panel(target)
    assert "▶" in screen.text().split("\n")[boxes(screen)[target].y]
