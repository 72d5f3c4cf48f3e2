"""Signing in, by password or by link."""

from collections.abc import Iterator
from contextlib import contextmanager, suppress

from hullwatch.errors import SignInError, StorageError, ThrottledError
from hullwatch.models.units import HOUR
from hullwatch.service.access.roles import Caller, digest, new_secret
from hullwatch.service.access.users import find_user, is_right
from hullwatch.storage.session import Row, Session
from hullwatch.storage.store import Store

SESSION_SECONDS = int(12 * HOUR)
THROTTLE_SECONDS = 900
# Failures within that time. The limit for a name alone is high, so that a stranger cannot easily lock its owner out.
_MOST_FAILURES = {"by_both": 5, "by_address": 30, "by_name": 50}


def check_password(store: Store, name: str, password: str, address: str) -> Row:
    """The user. An attempt is counted before it is checked, so that many at once get no further than many in turn."""
    attempt = {"name": digest(name.casefold()), "address": address}
    with store.writing() as session:
        session.lock("sign-in")
        (failures,) = session.all("recent_attempts", seconds=THROTTLE_SECONDS, **attempt)
        if any(failures[key] >= most for key, most in _MOST_FAILURES.items()):
            raise ThrottledError(f"Too many sign-ins have failed. Try again in {THROTTLE_SECONDS // 60} minutes.")
        session.run("add_attempt", **attempt)
        user = find_user(session, name)
    if not is_right(user["password_hash"] if user else None, password) or not user:
        raise SignInError("The name or the password is wrong.")
    with store.writing() as session:
        session.run("forget_attempts", **attempt)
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
        if user := session.one("session_user", digest=digest(secret), is_link=True):
            return _open(session, user)
    raise SignInError("That link no longer works.")


def _open(session: Session, user: Row) -> Caller:
    secret = new_secret()
    session.run("add_session", digest=digest(secret), name=user["name"], is_link=False, seconds=SESSION_SECONDS)
    return Caller(user["name"], user["role"], session=secret)


def caller_of_session(store: Store, secret: str) -> Caller | None:
    with store.single() as session:
        user = session.one("session_user", digest=digest(secret), is_link=False)
    return Caller(user["name"], user["role"], session=secret) if user else None


def sign_out(store: Store, secret: str) -> None:
    with store.writing() as session:
        session.run("end_session", digest=digest(secret))


@contextmanager
def demo_link(store: Store) -> Iterator[str]:
    """The secret of a link that signs in as `demo (simulated)`, an admin with no password who lasts as long as this."""
    name, secret = "demo (simulated)", new_secret()
    with store.writing() as session:
        session.run("remove_user", name=name)
        session.run("add_user", name=name, role="admin", hash=None)
        session.run("add_session", digest=digest(secret), name=name, is_link=True, seconds=14 * SESSION_SECONDS)
    try:
        yield secret
    finally:
        with suppress(StorageError), store.writing() as session:
            session.run("remove_user", name=name)
