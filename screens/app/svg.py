"""Making a picture of the screen come out the same in every viewer."""

import html
import re
from typing import Final

from rich.cells import cell_len

_TEXT: Final = re.compile(
    r'<text (class="[^"]*") x="([\d.]+)" (y="[\d.]+") textLength="[\d.]+" (clip-path="[^"]*")>([^<]*)</text>'
)
_CELL_WIDTH: Final = 12.2
_BRAILLE: Final = "\u2800-\u28ff"
_WORDS: Final = rf"[^\s{_BRAILLE}]+"
_PIECE: Final = re.compile(rf"[{_BRAILLE}]|{_WORDS}(?:\s{_WORDS})*")
_FONT_SIZE: Final = ("font-size: 20px", "font-size: 20.27px")
"""Rich's font size and ours, at which the usual fallback fonts (DejaVu Sans Mono, Menlo) are exactly a cell wide."""


def on_the_grid(svg: str) -> str:
    """Rich's picture, with each phrase and each dot of a chart given its own position.

    Some viewers drop the spaces that lead a text, and ignore the length that it should be stretched to.
    """
    return _TEXT.sub(_pieces, svg).replace(*_FONT_SIZE)


def _pieces(element: re.Match[str]) -> str:
    style, left, row, clip, escaped = element.groups()
    text, pieces = html.unescape(escaped), []
    for piece in _PIECE.finditer(text):
        x = float(left) + _CELL_WIDTH * cell_len(text[: piece.start()])
        length = _CELL_WIDTH * cell_len(piece[0])
        words = html.escape(piece[0]).replace("\xa0", "&#160;")
        pieces.append(f'<text {style} x="{x:g}" {row} textLength="{length:g}" {clip}>{words}</text>')
    return "".join(pieces)
