"""Routes for signing in, and for users, tokens and the audit trail."""

from typing import Annotated
from urllib.parse import urlsplit

from fastapi import Request, Response
from pydantic import BaseModel, Field

from hullwatch.errors import InputError, SignInError, ThrottledError
from hullwatch.fleet.keys import Id, Keys
from hullwatch.service.access import audit, sessions, tokens, users
from hullwatch.service.access.roles import Caller, Role, UserRole
from hullwatch.service.api.context import CallerOf, PageOf, StoreOf, note
from hullwatch.service.api.guard import COOKIE, address, api_router, needs
from hullwatch.service.api.problems import Problem

router = api_router("access")
_LOOPBACK = ("127.0.0.1", "localhost", "::1")


class SignIn(BaseModel):
    """A name and a password, or the secret of a link."""

    name: str = ""
    password: str = ""
    link: str = ""


class SignedIn(BaseModel):
    name: str
    role: Role
    csrf_token: str
    """With the cookie, send it as `X-CSRF-Token` in every request that is not a GET."""


class PasswordChange(BaseModel):
    password: str
    new_password: str


class NewUser(Keys):
    name: str
    role: UserRole


class UserChange(Keys):
    role: UserRole | None = None
    new_password: bool = False


class UserWithPassword(users.User):
    password: str | None
    """Made at random, and shown this once."""


class TokenWanted(Keys):
    name: str
    role: Role
    vessel: Id | None = None
    days: Annotated[int, Field(ge=1, le=36_500)] | None = None


@router.post("/session", responses={429: {"model": Problem}}, **needs("anyone"))
def sign_in(request: Request, response: Response, store: StoreOf, given: SignIn) -> SignedIn:
    """Sets the session's cookie."""
    page = urlsplit(request.headers.get("origin") or str(request.url))
    is_plain = page.scheme == "http"
    if is_plain and page.hostname not in _LOOPBACK:
        raise InputError("From another machine, signing in needs HTTPS. Put Hullwatch behind a proxy that provides it.")
    try:
        if given.link:
            caller = sessions.sign_in_by_link(store, given.link)
        else:
            caller = sessions.sign_in(store, given.name, given.password, address(request))
    except SignInError as error:
        if not (given.link or isinstance(error, ThrottledError)):
            with store.reading() as session:
                user = users.find_user(session, given.name)  # What is no name may be a password in the wrong field.
            _audit_sign_in(request, user["name"] if user else "an unknown name", "401")
        raise
    _audit_sign_in(request, caller.name, "200")
    response.set_cookie(
        COOKIE, caller.session or "", sessions.SESSION_SECONDS, secure=not is_plain, httponly=True, samesite="lax"
    )
    return _signed_in(caller)


def _audit_sign_in(request: Request, who: str, outcome: str) -> None:
    store = request.app.state.store
    audit.end_entry(store, audit.begin_entry(store, who, "sign in", address(request)), outcome)


def _signed_in(caller: Caller) -> SignedIn:
    return SignedIn(name=caller.name, role=caller.role, csrf_token=caller.csrf_token)


@router.get("/session")
def who_am_i(caller: CallerOf) -> SignedIn:
    return _signed_in(caller)


@router.delete("/session", status_code=204, **needs("viewer"))
def sign_out(response: Response, store: StoreOf, caller: CallerOf) -> None:
    sessions.sign_out(store, caller.session or "")
    response.delete_cookie(COOKIE)


@router.put("/session/password", status_code=204, responses={429: {"model": Problem}}, **needs("viewer"))
def change_password(request: Request, store: StoreOf, caller: CallerOf, given: PasswordChange) -> None:
    """One's own. It ends all one's sessions."""
    try:
        sessions.check_password(store, caller.name, given.password, address(request))
    except ThrottledError:
        raise
    except SignInError:
        raise InputError("The present password is wrong.") from None
    users.change_user(store, caller.name, password=given.new_password)


@router.get("/users", **needs("admin"))
def list_users(store: StoreOf, page: PageOf) -> list[users.User]:
    return page.of(users.list_users(store))


@router.post("/users", status_code=201)
def add_user(request: Request, store: StoreOf, given: NewUser) -> UserWithPassword:
    note(request, f"{given.name}, {given.role}")
    password = users.new_password()
    return UserWithPassword(**dict(users.add_user(store, given.name, given.role, password)), password=password)


@router.patch("/users/{name}")
def change_user(request: Request, store: StoreOf, name: str, given: UserChange) -> UserWithPassword:
    changes: list[str] = []
    if given.role:
        changes.append(given.role)
    if given.new_password:
        changes.append("new password")
    note(request, ", ".join(changes))
    password = users.new_password() if given.new_password else None
    return UserWithPassword(
        **dict(users.change_user(store, name, role=given.role, password=password)), password=password
    )


@router.delete("/users/{name}", status_code=204)
def remove_user(store: StoreOf, name: str) -> None:
    """Tokens that they made stay in force until they are revoked."""
    users.remove_user(store, name)


@router.get("/tokens", **needs("admin"))
def list_tokens(store: StoreOf, page: PageOf) -> list[tokens.Token]:
    return page.of(tokens.list_tokens(store))


@router.post("/tokens", status_code=201)
def add_token(request: Request, store: StoreOf, caller: CallerOf, given: TokenWanted) -> tokens.NewToken:
    note(request, ", ".join(filter(None, [given.name, given.role, given.vessel])))
    return tokens.add_token(store, **dict(given), by=caller.name)


@router.delete("/tokens/{token_id}")
def revoke_token(store: StoreOf, token_id: int) -> tokens.Token:
    return tokens.revoke_token(store, token_id)


@router.get("/audit", **needs("admin"))
def audit_trail(store: StoreOf, page: PageOf) -> list[audit.AuditEntry]:
    """Newest first, and 100 unless `limit` is given."""
    return page.cut(audit.list_audit(store, **page.bounds(100)))
