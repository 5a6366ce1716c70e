"""The routes under `/v1`."""

import asyncio
import contextlib
import math
import time
from collections.abc import Awaitable, Callable, Mapping
from functools import cache, partial
from typing import Final

from aiohttp import web
from msgspec import json

from floor.basics.errors import InputError
from floor.hosting.bots.bot_seat import BotSeats, Steps
from floor.hosting.bots.calls import BASE_PATH, CALLS, DOCUMENT_PATH, GET_EVENTS, STREAM_PATH, ApiCall
from floor.hosting.bots.errors import STATUS_OF, CallFailed, error_reply, whole_millis
from floor.hosting.bots.floor_calls import LONGEST_WAIT_SECONDS
from floor.hosting.bots.floor_replies import EventsReply
from floor.hosting.bots.openapi import openapi_document
from floor.hosting.classroom.classroom import Classroom
from floor.hosting.classroom.people import Person
from screens.host.bots.turns import Turns, TurnTaker
from screens.host.connections import MOST_CONNECTIONS
from screens.host.gate import NotAdmitted
from screens.host.host import Host

GONE_AFTER_SECONDS: Final = 20.0
CONNECTIONS_KEPT: Final = 4


class Caller:
    """One person's programs. They count as one link while they keep calling, and as a dropped link when they stop."""

    def __init__(self, classroom: Classroom, person: Person) -> None:
        self.person = person
        self.taker = TurnTaker()
        self._classroom = classroom
        self._last_call: float | None = None
        self._connections: set[asyncio.Transport] = set()

    def note_call(self) -> None:
        if self._last_call is None:
            self._classroom.arrive(self.person)
            asyncio.get_running_loop().call_later(GONE_AFTER_SECONDS, self._depart_if_silent)
        self._last_call = time.monotonic()

    def _depart_if_silent(self) -> None:
        assert self._last_call is not None
        seconds_left = self._last_call + GONE_AFTER_SECONDS - time.monotonic()
        if seconds_left > 0:
            asyncio.get_running_loop().call_later(seconds_left, self._depart_if_silent)
        else:
            self._last_call = None
            self._classroom.depart(self.person)

    def may_keep(self, connection: asyncio.Transport | None) -> bool:
        """Whether this connection may stay open. Only a few may, so that programs can never crowd a person out."""
        self._connections = {one for one in self._connections if not one.is_closing()}
        if connection and len(self._connections) < CONNECTIONS_KEPT:
            self._connections.add(connection)
        return connection in self._connections


LONGEST_TURN_SECONDS: Final = 0.002
COST_OF_A_REQUEST: Final = 0.0003
"""The seconds charged for work outside a request's turn: reading it, checking its key and writing the reply."""
MOST_UNANSWERED: Final = 2 * MOST_CONNECTIONS

_HEADERS: Final = {"Cache-Control": "no-store", "X-Content-Type-Options": "nosniff"}

Answer = Callable[[web.Request, Caller], Awaitable[web.StreamResponse]]


def add_routes(application: web.Application, host: Host) -> None:
    server, router = BotServer(host), application.router
    for call in CALLS:
        for path in (call.path, f"{call.path}/"):
            router.add_route(call.method, BASE_PATH + path, partial(server.serve, partial(server.answer, call)))
    router.add_route("GET", BASE_PATH + STREAM_PATH, partial(server.serve, server.stream))
    router.add_route("GET", BASE_PATH + DOCUMENT_PATH, server.document)
    router.add_route("*", BASE_PATH + "/{unknown:.*}", partial(server.serve, server.not_found))


class BotServer:
    """Answers programs' requests for one host. Every call is carried out in turns, and for the holder of its key."""

    def __init__(self, host: Host) -> None:
        self._host = host
        self._seats = BotSeats(host.classroom)
        self._callers: dict[Person, Caller] = {}
        self._turns = Turns()
        self._strangers = TurnTaker()
        self._unanswered: dict[asyncio.Task[object], web.Request] = {}

    def _keep_track_of(self, request: web.Request) -> None:
        """Note a request, and drop abandoned ones if too many wait. A client can hang up faster than its turns come."""
        if len(self._unanswered) >= MOST_UNANSWERED:
            for task, earlier in list(self._unanswered.items()):
                if earlier.transport is None or earlier.transport.is_closing():
                    task.cancel()
        own_task = asyncio.current_task()
        assert own_task
        self._unanswered[own_task] = request
        own_task.add_done_callback(lambda task: self._unanswered.pop(task, None))

    async def serve(self, answer: Answer, request: web.Request) -> web.StreamResponse:
        self._keep_track_of(request)
        keeps_connection = False
        try:
            caller = await self._caller_of(request)
            if keeps_connection := caller.may_keep(request.transport):
                self._host.connections.mark_signed_in(request.transport)
            response = await answer(request, caller)
        except InputError as error:
            response = _failure(error)
        except Exception as error:
            # Only its class is told, since its words may repeat a request, and the room reads the trainer's screen.
            self._host.report(f"A program's request met an internal error: {type(error).__name__}.")
            response = _failure(CallFailed("INTERNAL_ERROR", "the host could not answer that", "Tell the trainer."))
        if not keeps_connection:
            response.force_close()
        return response

    async def _caller_of(self, request: web.Request) -> Caller:
        key = request.headers.get("X-API-Key") or request.query.get("key", "")
        try:
            person = await self._host.gate.holder_of(key, request.remote or "")
        except NotAdmitted as error:
            advice = error.suggestion or "Give your own as the header X-API-Key, or as the parameter key."
            raise CallFailed("UNAUTHORIZED", error.cause, advice) from None
        if person not in self._callers:
            self._callers[person] = Caller(self._host.classroom, person)
        return self._callers[person]

    async def answer(self, call: ApiCall, request: web.Request, caller: Caller) -> web.Response:
        response = _json(await self._carry_out(call, caller, {**request.query, **request.match_info}))
        if call.method != "GET":
            classroom = self._host.classroom
            classroom.attendance[caller.person].note_activity()
            wait = classroom.floors.seat_of(caller.person).rate.wait_for()
            response.headers["X-Wait-Until"] = str(whole_millis(wait))
        return response

    async def _carry_out(self, call: ApiCall, caller: Caller, given: Mapping[str, str]) -> object:
        began_in, steps, cost = None, None, COST_OF_A_REQUEST
        while True:
            async with self._turns.turn(caller.taker, cost):
                bot = self._seats.of(caller.person)
                caller.note_call()
                # A read begins again in the next round's seat. A command must not be sent twice.
                if steps is None or (bot is not began_in and call.method == "GET"):
                    began_in, steps = bot, call.steps(bot, given)
                try:
                    sleep = _take_some(steps)
                except StopIteration as finished:
                    return finished.value
            cost = 0
            await asyncio.sleep(sleep)

    async def stream(self, request: web.Request, caller: Caller) -> web.StreamResponse:
        """Stream a seat's events. A client that does not read is sent no more, and the seat's log keeps the rest."""
        cursor = request.headers.get("Last-Event-ID") or request.query.get("after", "")
        page = await self._carry_out(GET_EVENTS, caller, {"after": cursor})
        response = web.StreamResponse(headers={**_HEADERS, "Content-Type": "text/event-stream"})
        with contextlib.suppress(ConnectionError, InputError):  # a client learns of a refusal when it connects again
            await response.prepare(request)
            while isinstance(page, EventsReply):
                await response.write(_server_sent(page))
                given = {"after": page.cursor, "wait": str(LONGEST_WAIT_SECONDS)}
                page = await self._carry_out(GET_EVENTS, caller, given)
        return response

    async def not_found(self, request: web.Request, caller: Caller) -> web.Response:
        async with self._turns.turn(caller.taker, COST_OF_A_REQUEST):
            raise CallFailed("NOT_FOUND", "there is no such call", f"GET {BASE_PATH}{DOCUMENT_PATH} lists them.")

    async def document(self, request: web.Request) -> web.Response:
        """Serve the OpenAPI document. It needs no key, so all who ask for it share one place in the queue."""
        self._keep_track_of(request)
        async with self._turns.turn(self._strangers, COST_OF_A_REQUEST):
            return web.Response(body=_document(), content_type="application/json", headers=_HEADERS)


def _take_some(steps: Steps[object]) -> float:
    """Take one turn's worth of steps, and return the seconds to sleep. StopIteration carries the call's reply."""
    until = time.thread_time() + LONGEST_TURN_SECONDS
    while True:
        sleep = next(steps)
        if sleep or time.thread_time() > until:
            return sleep


@cache
def _document() -> bytes:
    return json.encode(openapi_document())


def _json(reply: object, status: int = 200) -> web.Response:
    return web.Response(body=json.encode(reply), status=status, content_type="application/json", headers=_HEADERS)


def _failure(error: InputError) -> web.Response:
    reply = error_reply(error)
    response = _json(reply, STATUS_OF[reply.code])
    if reply.wait is not None:
        response.headers["Retry-After"] = str(math.ceil(reply.wait))
    return response


def _server_sent(page: EventsReply) -> bytes:
    """A page as server-sent events. An empty page becomes a comment, which shows that both ends are still there."""
    messages = (f"id: {event.cursor}\ndata: ".encode() + json.encode(event) + b"\n\n" for event in page.events)
    return b"".join(messages) or b":\n\n"
