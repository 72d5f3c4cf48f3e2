"""Stands before every route: who is asking, may they, and the audit entry. It runs before the body is read."""

from collections.abc import Awaitable, Callable
from hmac import compare_digest
from typing import Any, Literal
from urllib.parse import unquote, urlsplit

from fastapi import APIRouter, HTTPException, Request, Response, params
from fastapi.concurrency import run_in_threadpool
from fastapi.exceptions import RequestValidationError
from fastapi.routing import APIRoute
from starlette.types import Message

from hullwatch.errors import ForbiddenError, SignInError
from hullwatch.service.access import audit
from hullwatch.service.access.roles import Caller, UserRole
from hullwatch.service.access.sessions import caller_of_session
from hullwatch.service.access.tokens import caller_of_token
from hullwatch.service.api.problems import PROBLEMS, status_of

COOKIE = "hullwatch_session"
Least = Literal["anyone", "uploader", UserRole]
"""An uploader is a logger's token, an engineer or an admin."""
_SAFE = {"GET", "HEAD"}
_LARGEST_BODY = 20 * 2**20
_LARGEST_FROM_ANYONE = 2**14


def needs(least: Least, *, changes: bool = True) -> dict[str, Any]:
    """For a route's decorator. Without it, reading needs a viewer and anything else an admin."""
    return {"openapi_extra": {"x-role": least} | ({} if changes else {"x-changes": False})}


class GuardedRoute(APIRoute):
    def __init__(self, path: str, endpoint: Callable[..., Any], **keys: Any) -> None:
        is_safe = {method.upper() for method in keys["methods"]} <= _SAFE
        extra = {"x-role": "viewer" if is_safe else "admin"} | (keys.pop("openapi_extra", None) or {})
        self.least: Least = extra["x-role"]  # type: ignore[assignment]
        self._changes = not is_safe and extra.get("x-changes", True)
        security: dict[str, Any] = {"security": [] if self.least == "anyone" else [{"token": []}]}
        super().__init__(path, endpoint, openapi_extra=extra | security, **keys)
        # A route that is copied into another router brings its `security`, and already has the role in its text.
        if "security" not in extra:
            self.description = f"{self.description}\n\nRole: {self.least}.".strip()

    def get_route_handler(self) -> Callable[[Request], Any]:
        handler: Callable[[Request], Awaitable[Response]] = super().get_route_handler()

        async def guarded(request: Request) -> Response:
            if request.method not in _SAFE:
                _require_own_page(request)
                request = self._limited(request)
            if self.least == "anyone":
                return await handler(request)
            request.state.caller = caller = await run_in_threadpool(_caller, request)
            if not self._changes:
                self._require_role(caller)
                return await handler(request)
            store = request.app.state.store
            action = f"{request.method} {unquote(request.url.path)}"
            action += f"?{unquote(request.url.query)}" if request.url.query else ""
            request.state.audit = await run_in_threadpool(
                audit.begin_entry, store, caller.name, action, address(request)
            )
            code = 500
            try:
                self._require_role(caller)
                response = await handler(request)
                code = response.status_code
                return response
            except Exception as error:
                code = 422 if isinstance(error, RequestValidationError) else status_of(error)
                raise
            finally:
                await run_in_threadpool(audit.end_entry, store, request.state.audit, str(code))

        return guarded

    def _require_role(self, caller: Caller) -> None:
        least = "engineer" if self.least in ("uploader", "anyone") else self.least
        if not (caller.may(least) or (self.least, caller.role) == ("uploader", "logger")):
            raise ForbiddenError(f"This needs the role {least}, and {caller.name} has the role {caller.role}.")

    def _limited(self, request: Request) -> Request:
        """Files go to the disk as they arrive. Any other body is held in memory."""
        if self.body_field and isinstance(self.body_field.field_info, params.Form):
            return request
        left = _LARGEST_FROM_ANYONE if self.least == "anyone" else _LARGEST_BODY

        async def receive() -> Message:
            nonlocal left
            message = await request.receive()
            left -= len(message.get("body", b""))
            if left < 0:
                raise HTTPException(413, "The request is too large.")
            return message

        return Request(request.scope, receive)


def api_router(tag: str, prefix: str = "") -> APIRouter:
    return APIRouter(prefix=f"/api/v1{prefix}", tags=[tag], route_class=GuardedRoute, responses=PROBLEMS)


def address(request: Request) -> str:
    return request.client.host if request.client else ""


def _caller(request: Request) -> Caller:
    store = request.app.state.store
    if header := request.headers.get("authorization"):
        scheme, _, secret = header.partition(" ")
        if scheme.lower() == "bearer":  # A proxy may have a scheme of its own.
            if caller := caller_of_token(store, secret.strip()):
                return caller
            raise SignInError("That token is unknown, revoked or expired.")
    cookie = request.cookies.get(COOKIE, "")
    caller = caller_of_session(store, cookie) if cookie else None
    if not caller:
        raise SignInError("Sign in, or send a token as `Authorization: Bearer TOKEN`.")
    sent = request.headers.get("x-csrf-token", "")
    if request.method not in _SAFE and not compare_digest(sent.encode(), caller.csrf_token.encode()):
        raise ForbiddenError("The page is from an earlier sign-in, or from another site. Reload it.")
    return caller


def _require_own_page(request: Request) -> None:
    """Browsers say where a request comes from. Other programs do not, and have no cookie to misuse."""
    site, origin = request.headers.get("sec-fetch-site"), request.headers.get("origin")
    try:
        is_own = (
            site in ("same-origin", "none") if site else not origin or urlsplit(origin).netloc == request.url.netloc
        )
    except ValueError:
        is_own = False
    if not is_own:
        raise ForbiddenError("Hullwatch takes no changes from another site's page.")
