"""The screen to beat: four stock DataTable ladders, with 16 cells changing 30 times a second."""

import random

from textual.app import App
from textual.containers import Horizontal
from textual.coordinate import Coordinate
from textual.widgets import DataTable, Static

ROWS = 40


class TableApp(App):
    CSS = "DataTable { width: 1fr; height: 100%; } Static { dock: top; }"

    def compose(self):
        yield Static("size 10")
        with Horizontal():
            for _ in range(4):
                yield DataTable()

    def on_mount(self):
        self.chance, self.tables = random.Random(1), list(self.query(DataTable))
        for table in self.tables:
            table.add_columns("mine", "bid", "price", "ask")
            table.add_rows(("", "100", f"{3 - row / 20:.2f}", "100") for row in range(ROWS))
        self.set_interval(1 / 30, self.change_cells)

    def change_cells(self):
        for table in self.tables:
            for _ in range(4):
                cell = Coordinate(self.chance.randrange(ROWS), self.chance.choice((1, 3)))
                table.update_cell_at(cell, str(self.chance.randrange(100, 999)))

    def on_key(self, event):
        self.query_one(Static).update("size 20" if event.character == "]" else "size 10")


if __name__ == "__main__":
    TableApp().run()
