"""A new role takes its own folder, and one line elsewhere."""

import shutil
from pathlib import Path

from tests.trial_copy import assert_pass_in, copy_of_floor


def test_a_new_role_needs_no_other_edit(tmp_path):
    copy_of_floor(tmp_path)

    shutil.copytree(Path(__file__).with_name("trial_role"), tmp_path / "floor/simulation/roles/scalper")
    roles = tmp_path / "floor/basics/roles.py"
    roles.write_text(roles.read_text().replace('"trader"]', '"trader", "scalper"]'))

    assert_pass_in(tmp_path, "tests/roles/uses.py")
