"""Signing in, by password or by link."""

from collections.abc import Iterator
from contextlib import contextmanager, suppress

from hullwatch.errors import SignInError, StorageError, ThrottledError
from hullwatch.models.units import HOUR
from hullwatch.service.access.roles import Caller, digest, new_secret
from hullwatch.service.access.users import find_user, is_right
from hullwatch.storage import queries
from hullwatch.storage.queries.access import AccountRow, SessionUserRow
from hullwatch.storage.session import Session
from hullwatch.storage.store import Store

SESSION_SECONDS = int(12 * HOUR)
THROTTLE_SECONDS = 900
# Failures within that time. The limit for a name alone is high, so that a stranger cannot easily lock its owner out.
_MOST_BY_BOTH = 5
_MOST_BY_ADDRESS = 30
_MOST_BY_NAME = 50


def check_password(store: Store, name: str, password: str, address: str) -> AccountRow:
    """The user. An attempt is counted before it is checked, so that many at once get no further than many in turn."""
    name_digest = digest(name.casefold())
    with store.writing() as session:
        session.lock("sign-in")
        failures = queries.access.recent_attempts(session, seconds=THROTTLE_SECONDS, name=name_digest, address=address)
        if (
            failures["by_both"] >= _MOST_BY_BOTH
            or failures["by_address"] >= _MOST_BY_ADDRESS
            or failures["by_name"] >= _MOST_BY_NAME
        ):
            raise ThrottledError(f"Too many sign-ins have failed. Try again in {THROTTLE_SECONDS // 60} minutes.")
        queries.access.add_attempt(session, name=name_digest, address=address)
        user = find_user(session, name)
    if not is_right(user["password_hash"] if user else None, password) or not user:
        raise SignInError("The name or the password is wrong.")
    with store.writing() as session:
        queries.access.forget_attempts(session, name=name_digest, address=address)
    return user


def sign_in(store: Store, name: str, password: str, address: str) -> Caller:
    user = check_password(store, name, password, address)
    with store.writing() as session:
        session.lock("users")
        if find_user(session, name) != user:
            raise SignInError("The account has just been changed. Try again.")
        return _open(session, user)


def sign_in_by_link(store: Store, secret: str) -> Caller:
    with store.writing() as session:
        if user := queries.access.session_user(session, digest=digest(secret), is_link=True):
            return _open(session, user)
    raise SignInError("That link no longer works.")


def _open(session: Session, user: SessionUserRow) -> Caller:
    secret = new_secret()
    queries.access.add_session(
        session, digest=digest(secret), name=user["name"], is_link=False, seconds=SESSION_SECONDS
    )
    return Caller(user["name"], user["role"], session=secret)


def caller_of_session(store: Store, secret: str) -> Caller | None:
    with store.single() as session:
        user = queries.access.session_user(session, digest=digest(secret), is_link=False)
    return Caller(user["name"], user["role"], session=secret) if user else None


def sign_out(store: Store, secret: str) -> None:
    with store.writing() as session:
        queries.access.end_session(session, digest=digest(secret))


@contextmanager
def demo_link(store: Store) -> Iterator[str]:
    """The secret of a link that signs in as `demo (simulated)`, an admin with no password who lasts as long as this."""
    name = "demo (simulated)"
    secret = new_secret()
    with store.writing() as session:
        queries.access.remove_user(session, name=name)
        queries.access.add_user(session, name=name, role="admin", hash=None)
        queries.access.add_session(
            session, digest=digest(secret), name=name, is_link=True, seconds=14 * SESSION_SECONDS
        )
    try:
        yield secret
    finally:
        with suppress(StorageError), store.writing() as session:
            queries.access.remove_user(session, name=name)
