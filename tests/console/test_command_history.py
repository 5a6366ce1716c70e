from floor.basics.files.folders import data_folder
from screens.command_history import LONGEST_LINE, MOST_LINES, CommandHistory


def save(data):
    data_folder().mkdir()
    (data_folder() / "history.txt").write_bytes(data)


def test_two_floors_at_once_keep_each_others_lines():
    one, other = CommandHistory(), CommandHistory()
    one.add("open")
    other.add("halt")
    one.add("close")
    assert one.lines == ["open", "close"]
    assert CommandHistory().lines == ["open", "halt", "close"]


def test_blanks_repeats_escapes_and_huge_lines_are_not_kept():
    history = CommandHistory()
    for line in ("open", " open ", "", "\x1b[2J", "x" * (LONGEST_LINE + 1), "say \udcff", "wait\t1s"):
        history.add(line)
    assert history.lines == CommandHistory().lines == ["open", "wait 1s"]


def test_damage_costs_only_the_damaged_lines():
    save(b"open\r\n\xff\xfe\x00\nhalt\nbuy 10")
    history = CommandHistory()
    assert history.lines == ["open", "halt"]
    history.add("close")
    assert CommandHistory().lines == ["open", "halt", "close"]


def test_the_history_and_its_file_are_bounded():
    save("".join(f"wait {number}s\n" for number in range(3 * MOST_LINES)).encode())
    history = CommandHistory()
    history.add("open")
    assert (len(history.lines), history.lines[-2:]) == (MOST_LINES, [f"wait {3 * MOST_LINES - 1}s", "open"])
    assert (data_folder() / "history.txt").read_text().count("\n") == MOST_LINES + 1


def test_with_nowhere_to_save_it_lasts_for_the_run():
    data_folder().write_text("a file where the folder should be")
    history = CommandHistory()
    history.add("open")
    assert history.lines == ["open"]
