"""Requests to a host's API, with the standard library alone."""

import http.client
import json
import time
from typing import Any, Final
from urllib.parse import urlencode, urlsplit

from floor.basics.errors import InputError, quoted

USUAL_PORT: Final = 9999
PATIENCE_SECONDS: Final = 60
REUSE_WITHIN_SECONDS: Final = 10
"""How long an idle connection is reused. The host closes an old one, and a lost command cannot safely be resent."""


class HostRefused(InputError):
    """The host's own answer to a request that it would not carry out."""

    def __init__(self, code: str, message: str, wait_seconds: float) -> None:
        super().__init__(message)
        self.code = code
        self.wait_seconds = wait_seconds


class HostLink:
    """One connection to a host, under one key. A remote floor holds one."""

    def __init__(self, address: str, key: str) -> None:
        try:
            url = urlsplit(address if "://" in address else f"//{address}")
            if url.scheme not in ("", "http", "https") or not url.hostname:
                raise ValueError(address)
            kind = http.client.HTTPSConnection if url.scheme == "https" else http.client.HTTPConnection
            port = url.port or (None if url.scheme else USUAL_PORT)
            self._connection: http.client.HTTPConnection = kind(url.hostname, port, timeout=PATIENCE_SECONDS)
        except (ValueError, http.client.InvalidURL):
            raise InputError(
                "that is not a host's address", "Give the address first, such as localhost:9999."
            ) from None
        if not key.isprintable():
            raise InputError("the key holds a character that cannot be sent")
        self._place = f"{self._connection.host}:{self._connection.port}"
        self._base = url.path.rstrip("/").removesuffix("/v1") + "/v1/floor"
        self._headers = {"X-API-Key": key.strip().encode()}
        self._last_used = 0.0

    def request(self, method: str, path: str, **parameters: object) -> Any:
        """Make a request, and return its decoded reply. Raises HostRefused, or InputError if there is no answer."""
        if time.monotonic() - self._last_used > REUSE_WITHIN_SECONDS:
            self.close()
        target = f"{self._base}{path}?{urlencode(parameters, errors='replace')}"
        try:
            self._connection.request(method, target, headers=self._headers)
            response = self._connection.getresponse()
            reply = json.loads(response.read())
            if response.status != http.client.OK:
                raise HostRefused(reply["code"], reply["message"], reply.get("wait", 0))
        except (OSError, http.client.HTTPException) as error:
            self.close()
            cause = getattr(error, "strerror", None) or type(error).__name__
            raise InputError(f"no answer from {quoted(self._place)} ({cause})", "Is its host running?") from None
        except (ValueError, KeyError, TypeError):
            raise InputError(f"what answers at {quoted(self._place)} is not Floor's API") from None
        finally:
            self._last_used = time.monotonic()
        return reply

    def close(self) -> None:
        """Close the connection. The next request opens it again."""
        self._connection.close()
