import pytest
from hypothesis import HealthCheck, settings

# A property's verdict must not depend on the run or on how busy the machine is. `--hypothesis-profile explore` draws
# new examples.
settings.register_profile("explore", deadline=None, database=None, suppress_health_check=[HealthCheck.too_slow])
settings.register_profile("repeatable", settings.get_profile("explore"), derandomize=True)
settings.load_profile("repeatable")


@pytest.fixture(autouse=True)
def own_folders(tmp_path, monkeypatch):
    """No test reads or writes the user's own files."""
    monkeypatch.setenv("FLOOR_DATA_DIR", str(tmp_path / "data"))
    monkeypatch.setenv("FLOOR_CONFIG_DIR", str(tmp_path / "config"))
    monkeypatch.setenv("FLOOR_RIVALS", "off")  # they take seconds, so only their own tests have them
    monkeypatch.delenv("NO_COLOR", raising=False)
    monkeypatch.delenv("FLOOR_DEBUG", raising=False)
    monkeypatch.delenv("FLOOR_ENCODING", raising=False)
