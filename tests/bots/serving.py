"""A class behind the real web server on loopback, with a clock that only the test moves."""

import asyncio
import contextlib
import threading
from concurrent.futures import Future

import jsonschema
import requests

from floor.hosting.bots.calls import CALLS
from floor.hosting.bots.openapi import openapi_document
from floor.hosting.classroom.trainer_commands import carry_out
from screens.host.addresses import bind
from screens.host.web import serve_web
from tests.host.classes import host_of, run_for, send

ROSTER = "name,seat,key\nAnn Lee,maker,ann-secret\nBob,broker,bob-secret\nCy,specialist,cy-secret\n"
DOCUMENT = openapi_document()
PATIENCE = 30


class ServedClass:
    """The host runs in a thread of its own, so that clients can be ordinary programs that block."""

    def __init__(self, classroom):
        self.classroom = classroom
        self.reports = []
        self._loop = asyncio.new_event_loop()
        self._thread = threading.Thread(target=self._loop.run_forever, daemon=True)

    def __enter__(self):
        self._thread.start()
        self.host = host_of(self.classroom)
        self.host.report = self.reports.append
        listener = bind("127.0.0.1", 0, "--port")
        self.port = listener.getsockname()[1]
        self.address = f"127.0.0.1:{self.port}"
        self._server = self._start(serve_web(self.host, listener)).result(PATIENCE)
        return self

    def __exit__(self, *_):
        self._start(self._stop()).result(PATIENCE)
        self._loop.call_soon_threadsafe(self._loop.stop)
        self._thread.join(PATIENCE)
        self._loop.close()
        self.classroom.close()
        assert self.reports == []

    async def _stop(self):
        self._server.close()
        self.host.connections.close()
        others = asyncio.all_tasks() - {asyncio.current_task()}
        for task in others:
            task.cancel()
        await asyncio.gather(*others, return_exceptions=True)

    def _start(self, coroutine) -> Future:
        return asyncio.run_coroutine_threadsafe(coroutine, self._loop)

    def do(self, function, *arguments):
        """In the host's own thread."""

        async def call():
            return function(*arguments)

        return self._start(call()).result(PATIENCE)

    def run_for(self, seconds):
        self.do(run_for, self.classroom, seconds)

    def trainer(self, line):
        return self.do(carry_out, self.classroom, line)

    def types(self, name, line):
        return self.do(send, self.classroom, self.classroom.enrolment.person_named(name), line)

    @contextlib.contextmanager
    def running(self, speed):
        """The host's own clock, as fast as this."""
        self.do(lambda: self.classroom.floors.set_clocks(speed=speed))
        self.host.results.catch_up = lambda: None
        clock = self._start(self.host.run_the_clock())
        try:
            yield
        finally:
            clock.cancel()

    def client(self, key):
        return Client(self.address, key)


class Client:
    """Every reply that it gets is checked against the OpenAPI document."""

    def __init__(self, address, key):
        self.base = f"http://{address}/v1"
        self.session = requests.Session()
        self.session.trust_env = False
        self.session.headers["X-API-Key"] = key

    def request(self, method, path, id=None, **parameters):
        url = self.base + path.format(id=id)
        response = self.session.request(method, url, params=parameters, timeout=PATIENCE)
        documented = DOCUMENT["paths"][path][method.lower()]["responses"][str(response.status_code)]
        schema = {**documented["content"]["application/json"]["schema"], "components": DOCUMENT["components"]}
        jsonschema.Draft202012Validator(schema).validate(response.json())
        assert all(header in response.headers for header in documented.get("headers", ()))
        return response

    def succeeds(self, method, path, **parameters):
        response = self.request(method, path, **parameters)
        assert response.status_code == 200, response.text
        return response.json()

    def get(self, path, **parameters):
        return self.succeeds("GET", path, **parameters)

    def post(self, path, **parameters):
        return self.succeeds("POST", path, **parameters)

    def fails(self, method, path, **parameters):
        """The status, the code and the message."""
        response = self.request(method, path, **parameters)
        return response.status_code, *(response.json()[field] for field in ("code", "message"))

    def order(self, action, quantity, ticker, price=None):
        kind = "MARKET" if price is None else "LIMIT"
        return self.post("/orders", ticker=ticker, type=kind, quantity=quantity, action=action, price=price)

    def everything(self, ticker):
        """The reply to every GET."""
        given = {"ticker": ticker, "series": ticker, "id": 1}
        replies = {}
        for call in CALLS:
            if call.method == "GET":
                required = {one.name: given[one.name] for one in call.parameters if one.required}
                replies[call.path] = self.request("GET", call.path, **required).json()
        for status in ("TRANSACTED", "CANCELLED"):
            replies[status] = self.get("/orders", status=status)
        return replies
