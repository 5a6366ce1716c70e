"""How a call fails."""

from typing import Final, Literal, TypeAlias

from msgspec import Struct

from floor.basics.errors import InputError, as_sentence
from floor.hosting.classroom.limits import TooFast

ErrorCode: TypeAlias = Literal[
    "BAD_REQUEST", "REJECTED", "UNAUTHORIZED", "API_OFF", "NOT_FOUND", "PAUSED", "RATE_LIMIT_EXCEEDED", "INTERNAL_ERROR"
]
STATUS_OF: Final[dict[ErrorCode, int]] = {
    "BAD_REQUEST": 400,
    "REJECTED": 400,
    "UNAUTHORIZED": 401,
    "API_OFF": 403,
    "NOT_FOUND": 404,
    "PAUSED": 409,
    "RATE_LIMIT_EXCEEDED": 429,
    "INTERNAL_ERROR": 500,
}


class CallFailed(InputError):
    """An error with a code of its own. Any other `InputError` is a bad request."""

    def __init__(self, code: ErrorCode, cause: str, suggestion: str = "") -> None:
        super().__init__(cause, suggestion)
        self.code = code


class ErrorReply(Struct, omit_defaults=True, forbid_unknown_fields=True):
    """The body of every reply that is not a success. `wait` is in seconds, and comes with 429."""

    code: ErrorCode
    message: str
    wait: float | None = None


def error_reply(error: InputError) -> ErrorReply:
    message = as_sentence(str(error))
    if isinstance(error, TooFast):
        return ErrorReply("RATE_LIMIT_EXCEEDED", message, whole_millis(error.wait_seconds))
    return ErrorReply(error.code if isinstance(error, CallFailed) else "BAD_REQUEST", message)


def whole_millis(seconds: float) -> float:
    """Round seconds up to a whole millisecond, so that whoever waits this long has waited enough."""
    return -(-seconds * 1_000 // 1) / 1_000
