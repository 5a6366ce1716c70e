"""What keys do to a draft. The ticket draws it."""

import contextlib
from typing import Final, Literal, NamedTuple, TypeAlias

from floor.analysis.ticket.draft import Draft, DraftLeg
from floor.analysis.ticket.review import Review
from floor.analysis.ticket.templates import TEMPLATES
from floor.basics.errors import InputError, as_sentence
from floor.basics.orders import OPPOSITE
from floor.basics.prices import format_price, parse_size
from floor.basics.series import Series
from screens.workspace.state import ScreenState
from screens.workspace.widgets.drawable import Memo
from screens.workspace.widgets.field import Field

Kind: TypeAlias = Literal["strategy", "units", "side", "qty", "series", "price", "sense", "lasts", "account"]

TYPED: Final = ("units", "qty", "series", "price")
_LASTS: Final[tuple[Literal["day", "ioc", "fok"], ...]] = ("day", "ioc", "fok")
OF_A_LEG: Final[tuple[Kind, ...]] = ("side", "qty", "series")
_LETTERS: Final = {"side": "bs", "sense": "dc", "lasts": "dif", "account": "cf"}
_LONGEST_ENTRY: Final = 40
_STEPS: Final = {"[": -1, "]": 1, "pagedown": -1, "pageup": 1}


class TicketCell(NamedTuple):
    kind: Kind
    leg: int = 0


class Editor:
    def __init__(self, state: ScreenState) -> None:
        self.state = state
        self.cell = TicketCell("strategy")
        self.typed = Field()
        self._anchor = state.active_option
        self._units_asked = 0  # it outlasts a change of strategy
        self._suggestions = Memo(lambda: state.view.exchange.complete_series(self.typed.text))

    @property
    def draft(self) -> Draft:
        return self.state.draft

    def review(self) -> Review:
        return self.state.view.ticket.review(self.draft)

    def grid(self) -> list[list[TicketCell]]:
        legs = [[TicketCell(kind, leg) for kind in OF_A_LEG] for leg in range(len(self.draft.legs))]
        last = [TicketCell("price"), TicketCell("sense"), TicketCell("lasts")]
        if self.state.view.rights.has_customers:
            last.append(TicketCell("account"))
        return [[TicketCell("strategy"), TicketCell("units")], *legs, last]

    def text_of(self, cell: TicketCell, reviewed: Review) -> str:
        draft = self.draft
        match cell.kind:
            case "strategy":
                return draft.template or "as below"
            case "units" if cell == self.cell and not self.typed.fresh:
                return self.typed.text  # it may be empty for a moment, which the legs cannot be
            case "units":
                return str(reviewed.units or "")
            case "side" | "qty" | "series":
                return str(getattr(draft.legs[cell.leg], cell.kind))
            case "price":
                following = "" if reviewed.net is None else format_price(abs(reviewed.net))
                return following if draft.price is None else draft.price
            case "sense" if draft.price is None and reviewed.net:
                return "credit" if reviewed.net < 0 else "debit"
            case "sense":
                return draft.sense
            case "lasts":
                return draft.lasts
        return "firm" if draft.firm else "customer"

    def go_to(self, cell: TicketCell) -> None:
        self.cell, self.typed = cell, Field(fresh=True)
        self.typed = Field(self.text_of(cell, self.review()), fresh=True)

    def press(self, key: str) -> None:
        if self.cell.kind == "strategy" and key.isdecimal():
            self.go_to(TicketCell("units"))
        kind = self.cell.kind
        if key in ("tab", "shift+tab") or (key in ("left", "right") and kind != "strategy"):
            self._accept_completion(key)
            cells = [cell for row in self.grid() for cell in row]
            self.go_to(cells[(cells.index(self.cell) + (1 if key in ("tab", "right") else -1)) % len(cells)])
        elif key in ("up", "down"):
            self._change_row(1 if key == "down" else -1)
        elif key in _STEPS:
            self.nudge(_STEPS[key])
        elif key in ("left", "right", "space") and kind not in TYPED:
            self.nudge(-1 if key == "left" else 1)
        elif kind in TYPED:
            self._type(key)
        elif len(key) == 1:
            self._choose_by_letter(key.lower())

    def nudge(self, step: int) -> None:
        """Step the current cell to its next or previous choice, size, strike or tick."""
        draft, cell, reviewed = self.draft, self.cell, self.review()
        match cell.kind:
            case "strategy":
                self._next_template(list(TEMPLATES)[::step])
            case "units":
                self._resize(reviewed.units + step)
            case "side":
                draft.legs[cell.leg].side = OPPOSITE[draft.legs[cell.leg].side]
            case "qty" if draft.legs[cell.leg].qty.isdecimal():
                market = reviewed.markets[cell.leg]
                lot = market.series.lot if market else 1
                draft.legs[cell.leg].qty = str(max(lot, int(draft.legs[cell.leg].qty) + step * lot))
            case "series" if market := reviewed.markets[cell.leg]:
                draft.legs[cell.leg].series = self.state.view.books.short_name(
                    self._next_strike(market.series, step).name
                )
            case "price" if reviewed.net is not None:
                self._fix_price(reviewed)
                draft.price = format_price(max(0, abs(reviewed.net) + step * reviewed.tick))
            case "sense":
                self._fix_price(reviewed)
                draft.sense = "credit" if draft.sense == "debit" else "debit"
            case "lasts":
                draft.lasts = _LASTS[(_LASTS.index(draft.lasts) + step) % len(_LASTS)]
            case "account":
                draft.firm = not draft.firm
        if cell.kind in OF_A_LEG:
            draft.template = None
        self.go_to(cell)

    def use_template(self, name: str) -> None:
        if self._anchor is None:
            raise InputError("nothing is listed")
        units = self._units_asked or self.state.contracts
        self.state.view.ticket.lay_out(self.draft, name, self._anchor, units)
        if TEMPLATES[name].with_stock and self._anchor.is_mini:
            self.state.tell("These are full-size options, because a stock leg is in hundreds of shares.", "warn")
        self.go_to(TicketCell("strategy"))

    def start_with_a_template(self) -> None:
        self._next_template(list(TEMPLATES))
        while len(self.draft.legs) < 2:
            self.add_leg()

    def add_leg(self) -> None:
        legs, most = self.draft.legs, self.state.view.ticket.most_legs
        if len(legs) >= most:
            self.state.tell(f"This venue takes {most} legs.", "warn")
            return
        side = OPPOSITE[legs[-1].side] if legs else "buy"
        legs.append(DraftLeg(side, legs[-1].qty if legs else str(self.state.contracts), ""))
        self.draft.template = None
        self.go_to(TicketCell("series", len(legs) - 1))

    def remove_leg(self) -> None:
        legs = self.draft.legs
        if legs:
            del legs[self.cell.leg if self.cell.kind in OF_A_LEG else -1]
            self.draft.template = None
            self.go_to(TicketCell("series", min(self.cell.leg, len(legs) - 1)) if legs else TicketCell("strategy"))

    def repair(self) -> None:
        if sizes := self.review().repair:
            for leg, size in zip(self.draft.legs, sizes, strict=True):
                leg.qty = str(size)
            self.draft.price = None  # a price for one unit of the old ratio means nothing for the new
            self.go_to(self.cell)

    def suggestions(self) -> list[str]:
        """Listed series that begin like what is being typed."""
        if self.cell.kind != "series" or (self.typed.fresh and self.typed.text):
            return []
        return self._suggestions.given(self.typed.text, len(self.state.view.books))

    def _accept_completion(self, key: str) -> None:
        unknown = self.cell.kind == "series" and self.typed.text and not self.review().markets[self.cell.leg]
        if key == "tab" and unknown and (suggestions := self.suggestions()):
            self.draft.legs[self.cell.leg].series = suggestions[0]

    def _change_row(self, step: int) -> None:
        grid = self.grid()
        row = next(index for index, cells in enumerate(grid) if self.cell in cells)
        target = grid[(row + step) % len(grid)]
        same_column = [cell for cell in target if cell.kind == self.cell.kind or cell.kind == "qty"]
        self.go_to(max(same_column, key=lambda cell: cell.kind == self.cell.kind, default=target[0]))

    def _type(self, key: str) -> None:
        kind, is_character = self.cell.kind, len(key) == 1 or key == "space"
        # A sign means what the person takes it to mean, and shows at once in words.
        if kind == "price" and key in ("d", "+", "c", "-"):
            self._fix_price(self.review())
            self.draft.sense = "debit" if key in ("d", "+") else "credit"
        elif kind == "qty" and key in ("+", "-"):
            self.draft.legs[self.cell.leg].side = "buy" if key == "+" else "sell"
        if is_character and (
            len(self.typed.text) >= _LONGEST_ENTRY or (kind != "series" and key not in "0123456789.,")
        ):
            return
        if not self.typed.press(key):
            return
        if kind == "units":
            with contextlib.suppress(InputError):  # half a number, such as `1,`
                self._resize(parse_size(self.typed.text))
        elif kind == "price":
            self._fix_price(self.review())
            self.draft.price = self.typed.text
        else:
            setattr(self.draft.legs[self.cell.leg], kind, self.typed.text)
            self.draft.template = None

    def _resize(self, units: int) -> None:
        reviewed = self.review()
        if not reviewed.parts:
            self.state.tell("Finish the legs first: the quantity multiplies their ratio.", "warn")
        elif units > 0:
            self.draft.resize(reviewed.parts, reviewed.units, units)
            self._units_asked = units

    @property
    def units_are_unfinished(self) -> bool:
        """Whether the quantity being typed differs from what the legs have."""
        if self.cell.kind != "units" or self.typed.fresh:
            return False
        return self.typed.text.replace(",", "").lstrip("0") != str(self.review().units)

    @property
    def built_by_hand(self) -> bool:
        """Whether the person has made or changed the legs, so that a template would throw their work away."""
        return self.draft.template is None and any(leg.series for leg in self.draft.legs)

    def _choose_by_letter(self, letter: str) -> None:
        if self.cell.kind == "strategy":
            self._next_template([name for name in TEMPLATES if name.startswith(letter)])
            return
        for _ in _LASTS:  # no cell has more choices than this one
            if self.text_of(self.cell, self.review()).startswith(letter) or letter not in _LETTERS[self.cell.kind]:
                return
            self.nudge(1)

    def _next_template(self, names: list[str]) -> None:
        """Use the next template in `names` that the listed series can make."""
        after = names.index(self.draft.template) + 1 if self.draft.template in names else 0
        faults = []
        for name in names[after:] + names[:after]:
            try:
                self.use_template(name)
            except InputError as error:
                faults.append(error)
            else:
                return
        if faults and self.draft.legs:
            self.state.tell(as_sentence(faults[0].cause), "warn")

    def _fix_price(self, reviewed: Review) -> None:
        """Stop following the midpoint, at what it is now."""
        if self.draft.price is None and reviewed.net is not None:
            self.draft.set_net(reviewed.net)

    def _next_strike(self, series: Series, step: int) -> Series:
        beyond = (
            other
            for other in self.state.view.books.listed()
            if (other.root, other.expiry, other.right) == (series.root, series.expiry, series.right)
            and (other.strike - series.strike) * step > 0
        )
        return min(beyond, key=lambda other: abs(other.strike - series.strike), default=series)
