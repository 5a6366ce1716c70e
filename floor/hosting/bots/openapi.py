"""The OpenAPI document, made from the table of calls and the classes of their replies."""

from collections import defaultdict
from typing import Any, Final

from msgspec import json

from floor.hosting.bots.calls import AFTER_CURSOR, BASE_PATH, CALLS, RIT_CALLS, STREAM_PATH, ApiCall
from floor.hosting.bots.errors import STATUS_OF, ErrorReply
from floor.hosting.bots.parameters import QueryParameter
from floor.hosting.classroom.limits import COMMANDS_A_SECOND, COMMANDS_AT_ONCE

_ABOUT: Final = (
    "Trading in one seat of a hosted floor. The calls tagged RIT follow the REST API of Rotman Interactive Trader; "
    f"Floor is not connected with Rotman. A seat may send {COMMANDS_A_SECOND} commands a second, and "
    f"{COMMANDS_AT_ONCE} at once. A GET is slowed when the host is busy, and never refused for its rate."
)
_STREAM: Final = (
    "Server-sent events. Each has an EventReply as its data and its cursor as its id, so the header Last-Event-ID "
    "resumes it with no gap."
)


def openapi_document() -> dict[str, Any]:
    types = [ErrorReply, *(call.reply for call in CALLS)]
    (error, *replies), schemas = json.schema_components(types, ref_template="#/components/schemas/{name}")
    paths: defaultdict[str, dict[str, Any]] = defaultdict(dict)
    for call, reply in zip(CALLS, replies, strict=True):
        paths[call.path][call.method.lower()] = _operation(call, reply, error)
    stream = {"description": _STREAM, "content": {"text/event-stream": {"schema": {"type": "string"}}}}
    paths[STREAM_PATH]["get"] = {
        "summary": "Your events as they happen",
        "tags": ["Floor"],
        "parameters": [_parameter(AFTER_CURSOR, STREAM_PATH)],
        "responses": {"200": stream, **_failures("GET", error)},
    }
    keys = {
        "header": {"type": "apiKey", "in": "header", "name": "X-API-Key"},
        "parameter": {"type": "apiKey", "in": "query", "name": "key"},
    }
    return {
        "openapi": "3.1.0",
        "info": {"title": "Floor", "version": "1", "description": _ABOUT},
        "servers": [{"url": BASE_PATH}],
        "security": [{name: []} for name in keys],
        "paths": dict(paths),
        "components": {"schemas": schemas, "securitySchemes": keys},
    }


def _operation(call: ApiCall, reply: object, error: object) -> dict[str, Any]:
    success = _response("Success", reply)
    if call.method != "GET":
        success["headers"] = {"X-Wait-Until": _header("The seconds until the next order would be taken", "number")}
    return {
        "summary": call.summary,
        "tags": ["RIT" if call in RIT_CALLS else "Floor"],
        "parameters": [_parameter(parameter, call.path) for parameter in call.parameters],
        "responses": {"200": success, **_failures(call.method, error)},
    }


def _parameter(parameter: QueryParameter, path: str) -> dict[str, Any]:
    return {
        "name": parameter.name,
        "in": "path" if f"{{{parameter.name}}}" in path else "query",
        "description": parameter.about,
        "required": parameter.required,
        "schema": parameter.type.schema,
    }


def _failures(method: str, error: object) -> dict[str, Any]:
    codes = defaultdict(list)
    for code, status in STATUS_OF.items():
        if method != "GET" or code not in ("REJECTED", "PAUSED", "RATE_LIMIT_EXCEEDED"):
            codes[str(status)].append(code)
    failures = {status: _response(" or ".join(names), error) for status, names in codes.items()}
    if "429" in failures:
        failures["429"]["headers"] = {"Retry-After": _header("The wait, in whole seconds", "integer")}
    return failures


def _response(description: str, schema: object) -> dict[str, Any]:
    return {"description": description, "content": {"application/json": {"schema": schema}}}


def _header(description: str, json_type: str) -> dict[str, Any]:
    return {"description": description, "schema": {"type": json_type}}
