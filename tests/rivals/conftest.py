import pytest


@pytest.fixture(autouse=True)
def with_rivals(own_folders, monkeypatch):
    monkeypatch.delenv("FLOOR_RIVALS")
