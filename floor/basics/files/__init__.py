"""Reading text, TOML and workbooks as people save them, and the user's own folders."""
