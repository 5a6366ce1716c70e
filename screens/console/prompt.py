"""The console on a terminal. One prompt lasts the whole run, so that no key is lost or echoed between lines."""

import asyncio
import contextlib
import time
from collections import deque
from collections.abc import Generator, Iterable
from typing import Any, Final

from prompt_toolkit.application import Application
from prompt_toolkit.buffer import Buffer
from prompt_toolkit.completion import CompleteEvent
from prompt_toolkit.enums import EditingMode
from prompt_toolkit.filters import Condition, has_completions, has_focus
from prompt_toolkit.formatted_text import StyleAndTextTuples
from prompt_toolkit.key_binding import KeyBindings, KeyPressEvent
from prompt_toolkit.layout import BufferControl, CompletionsMenu, FormattedTextControl, HSplit, Layout, Window
from prompt_toolkit.layout.containers import AnyContainer, ConditionalContainer
from prompt_toolkit.layout.processors import BeforeInput
from prompt_toolkit.output import ColorDepth, create_output
from prompt_toolkit.output.vt100 import Vt100_Output
from prompt_toolkit.styles import Style
from prompt_toolkit.utils import suspend_to_background_supported
from prompt_toolkit.widgets import SearchToolbar

from floor.basics.errors import InputError, printable
from screens.console.console import TICK_SECONDS, Console, Reply
from screens.console.editing import FloorCompleter, FloorLexer, SavedHistory
from screens.console.signals import StopSignals

_MENU_ROWS: Final = 8
_PLAIN: Final = "fg:default bg:default"
_STYLE: Final = Style.from_dict(
    {
        "prompt": "bold", "keyword": "bold", "buy": "bold ansigreen", "sell": "bold ansired", "member": "ansimagenta",
        "number": "ansicyan", "flag": "ansiyellow", "text": "ansigreen", "comment": "italic", "toolbar": "reverse",
        "completion-menu": _PLAIN, "completion-menu.meta.completion": _PLAIN,
        "completion-menu.completion.current": f"{_PLAIN} reverse", "completion-menu.meta.completion.current": _PLAIN,
    }
)  # fmt: skip


class Prompt:
    """The line being edited, with its toolbar and completions. Replies are printed above it."""

    def __init__(self, console: Console, stop: StopSignals, *, vi: bool) -> None:
        self._console, self._stop = console, stop
        self._completer, self._lexer = FloorCompleter(console.view), FloorLexer(console.view)
        self._typed: deque[str] = deque()
        self._under_way: Generator[Reply, None, None] | None = None
        self._buffer = Buffer(
            completer=self._completer,
            history=SavedHistory(),
            accept_handler=self._accept,
            multiline=False,
            enable_history_search=True,
        )
        output = create_output()
        if isinstance(output, Vt100_Output):
            output.enable_cpr = False  # asking where the cursor is would cost a round trip for every event
        self._app: Application[None] = Application(
            self._layout(),
            style=_STYLE,
            include_default_pygments_style=False,
            key_bindings=self._keys(),
            color_depth=ColorDepth.DEPTH_4_BIT if console.colour.in_colour else ColorDepth.DEPTH_1_BIT,
            editing_mode=EditingMode.VI if vi else EditingMode.EMACS,
            reverse_vi_search_direction=True,
            erase_when_done=True,
            output=output,
        )

    def run(self) -> None:
        with contextlib.suppress(EOFError):  # the terminal has been closed
            self._app.run(self._start, set_exception_handler=False, handle_sigint=False)

    def _start(self) -> None:
        asyncio.get_running_loop().set_exception_handler(self._fail)
        self._app.create_background_task(self._work())

    def _fail(self, _: asyncio.AbstractEventLoop, context: dict[str, Any]) -> None:
        """Leave by the usual way, which restores the terminal, and raise the error from there."""
        if self._app.future and not self._app.is_done:
            self._app.exit(exception=context.get("exception") or RuntimeError(context["message"]))

    async def _work(self) -> None:
        console, shown = self._console, ""
        self._show(console.greet())
        while not (console.finished or self._stop.status):
            self._carry_on()
            if (status := console.status()) != shown:
                shown = status
                self._app.invalidate()
            await asyncio.sleep(0 if self._under_way or self._typed else TICK_SECONDS)
        self._cut_short()
        self._app.exit()

    def _carry_on(self) -> None:
        """Work through what has been typed, but stop in time to read the keyboard and redraw."""
        until = time.monotonic() + TICK_SECONDS
        if self._under_way is None:
            self._show(self._console.tick())
        while (self._under_way or self._typed) and not self._console.finished:
            self._under_way = self._under_way or self._enter(self._typed.popleft())
            if reply := next(self._under_way, None):
                self._show([reply])
            else:
                self._under_way = None
            if time.monotonic() > until:
                break

    def _enter(self, line: str) -> Generator[Reply, None, None]:
        self._app.renderer.erase()
        self._app.print_text([*self._prompt(), *self._lexer.highlighted(printable(line.expandtabs())), ("", "\n")])
        self._app.invalidate()
        try:
            yield from self._console.enter(line.encode(errors="replace"))
        except InputError as error:
            yield Reply(str(error), is_warning=True)

    def _cut_short(self) -> None:
        self._typed.clear()
        if self._under_way:
            self._under_way.close()
            self._under_way = None

    def _show(self, replies: Iterable[Reply]) -> None:
        """Print above the prompt, which is then drawn again as it was."""
        for text, is_warning in replies:
            if text:
                self._app.renderer.erase()
                self._app.output.write_raw(self._console.colour(text, "red" if is_warning else "") + "\n")
                self._app.output.flush()
                self._app.invalidate()

    def _accept(self, buffer: Buffer) -> bool:
        self._queue(*buffer.text.removesuffix("\n").split("\n"))  # a paste may hold several lines
        self._app.vi_state.reset()
        return False

    def _queue(self, *lines: str) -> None:
        self._typed += lines
        self._carry_on()

    def _prompt(self) -> StyleAndTextTuples:
        return [("class:prompt", f"{self._console.view.seated_as or 'floor'}> ")]

    def _usage(self) -> str:
        return self._completer.at(self._buffer.document).usage if self._buffer.text else ""

    def _layout(self) -> Layout:
        search = SearchToolbar(ignore_case=True)
        line = BufferControl(
            self._buffer,
            lexer=self._lexer,
            input_processors=[BeforeInput(self._prompt)],
            search_buffer_control=search.control,
            preview_search=True,
        )
        toolbar = Window(FormattedTextControl(self._console.status), height=1, style="class:toolbar")
        usage = Window(FormattedTextControl(self._usage), height=1, style="class:comment")
        rows: list[AnyContainer] = [
            Window(line, wrap_lines=True, dont_extend_height=True),
            search,
            toolbar,
            ConditionalContainer(usage, ~has_completions),
            CompletionsMenu(_MENU_ROWS),
        ]
        return Layout(HSplit(rows), line)

    def _keys(self) -> KeyBindings:
        keys, on_the_line = KeyBindings(), has_focus(self._buffer)

        @keys.add("tab", filter=on_the_line & ~has_completions)
        def complete(_: KeyPressEvent) -> None:
            """Complete the word. A lone candidate goes in at once, ahead of keys that arrived with the Tab."""
            found = list(self._completer.get_completions(self._buffer.document, CompleteEvent()))
            if len(found) == 1:
                self._buffer.apply_completion(found[0])
            else:
                self._buffer.start_completion(insert_common_part=True)

        @keys.add("c-c", filter=on_the_line)
        def abandon(_: KeyPressEvent) -> None:
            self._cut_short()
            self._buffer.reset()

        @keys.add("c-d", filter=on_the_line & Condition(lambda: not self._buffer.text))
        def leave(_: KeyPressEvent) -> None:
            self._queue("quit")

        @keys.add("c-z", filter=suspend_to_background_supported())
        def suspend(_: KeyPressEvent) -> None:
            self._show([self._console.suspend()])
            self._app.suspend_to_background()

        return keys
