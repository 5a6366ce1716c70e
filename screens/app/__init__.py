"""The Textual app. Views turn the desk into lines of text; panes put those lines on the screen."""
