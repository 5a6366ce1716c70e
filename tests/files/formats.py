"""Each kind of file that Floor reads, and a command that shows what it read."""

from floor.basics.files.folders import config_folder

SCRIPT = """\
# Café opening
list XYZ041015C50
member SPEC specialist
say "Zoë's quote has no bid"
SPEC quote 50C - / 20 @ 1.20
open
"""
CHAIN = """\
Café Holdings,Last: 50.12,Change: -0.05
"Date: March 4, 2024",Bid: 50.10,Ask: 50.15
Calls,Net,Bid,Ask
XYZ 2024-04-05 50 call,-0.10,"2.00",2.20
"""
VENUE = """\
# Café rules
extends = "plain"
add = ['ise-803-width']
[settings]
max-width = 0.10
"""
KEYMAP = """\
# Café keys
[keys]
cancel-all = ["f5", 'ctrl+y']
"""
CONFIG = """\
# Café defaults
keymap = "vim"
"""
CLEAN = {"script": SCRIPT, "chain": CHAIN, "venue": VENUE, "keymap": KEYMAP, "config": CONFIG}


def place(kind, folder):
    """Where to save a file of this kind, and the arguments that read it."""
    if kind == "config":
        config_folder().mkdir(parents=True, exist_ok=True)
        return config_folder() / "config.toml", ["keys"]
    path = folder / {"script": "day.floor", "chain": "chain.csv"}.get(kind, f"{kind}.toml")
    if kind == "venue":
        script = folder / "wide.floor"
        script.write_text(f'venue "venue.toml"\n{SCRIPT}SPEC quote 50C 20 @ 1.00 / 20 @ 1.20\n', encoding="utf-8")
        return path, ["run", str(script)]
    return path, [*{"script": ["run"], "chain": ["import"], "keymap": ["keys", "--keymap"]}[kind], str(path)]
