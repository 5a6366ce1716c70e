"""The shape of the source: one name for each thing, and no import circles."""

import ast
from collections import Counter
from graphlib import TopologicalSorter
from pathlib import Path

ROOT = Path(__file__).parents[1]
MODULES = {
    ".".join(path.relative_to(ROOT).with_suffix("").parts).removesuffix(".__init__"): ast.parse(path.read_bytes())
    for package in ("floor", "screens", "keymaps")
    for path in (ROOT / package).rglob("*.py")
}


def imported_by(tree):
    """Every module of ours that it imports, in a function or for type checking too."""
    for node in ast.walk(tree):
        if isinstance(node, ast.ImportFrom):
            for alias in node.names:
                submodule = f"{node.module}.{alias.name}"
                yield submodule if submodule in MODULES else node.module
        elif isinstance(node, ast.Import):
            yield from (alias.name for alias in node.names)


def test_no_class_name_is_used_twice():
    names = Counter(node.name for tree in MODULES.values() for node in tree.body if isinstance(node, ast.ClassDef))
    assert [name for name, count in names.items() if count > 1] == []


def test_modules_can_be_put_in_import_order():
    graph = {name: set(imported_by(tree)) & set(MODULES) for name, tree in MODULES.items()}
    assert len(list(TopologicalSorter(graph).static_order())) == len(MODULES)


def test_no_variable_is_called_floor():
    for name, tree in MODULES.items():
        for node in ast.walk(tree):
            called = getattr(node, "arg", None) or getattr(node, "id", None) or getattr(node, "attr", None)
            assert called != "floor" or ast.unparse(node) == "math.floor", f"{name}:{node.lineno}"
