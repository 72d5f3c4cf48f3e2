"""The people who sign in."""

import re
import secrets
import threading
from contextlib import suppress
from datetime import datetime
from functools import cache

from argon2 import PasswordHasher
from argon2.exceptions import VerificationError
from pydantic import BaseModel

from hullwatch.errors import InputError, NotFoundError
from hullwatch.service.access.roles import UserRole, digest
from hullwatch.storage import queries
from hullwatch.storage.queries.access import AccountRow
from hullwatch.storage.session import Session
from hullwatch.storage.store import Store

_SHORTEST, _LONGEST = 12, 200
_NAME = re.compile(r"\w[\w .@+'-]{0,79}")
_HASHER = PasswordHasher()
# A hash takes 64 MB, so a flood of sign-ins must queue.
_HASHING = threading.BoundedSemaphore(2)


class User(BaseModel):
    name: str
    role: UserRole
    created_at: datetime


def new_password() -> str:
    """About 95 bits, in signs that cannot be misread."""
    return "-".join("".join(secrets.choice("abcdefghjkmnpqrstuvwxyz23456789") for _ in range(5)) for _ in range(4))


def is_right(stored: str | None, password: str) -> bool:
    """As slow for a name that is unknown as for one that is known."""
    with _HASHING, suppress(VerificationError):
        return _HASHER.verify(stored or _decoy(), password.encode(errors="replace")) and stored is not None
    return False


@cache
def _decoy() -> str:
    return _HASHER.hash(new_password())


def _hashed(password: str) -> str:
    if not _SHORTEST <= len(password) <= _LONGEST:
        raise InputError(f"A password has {_SHORTEST} to {_LONGEST} characters.")
    with _HASHING:
        return _HASHER.hash(password.encode(errors="replace"))


def checked_name(name: str) -> str:
    if not _NAME.fullmatch(name) or name != name.strip():
        raise InputError("A name has up to 80 letters, digits, spaces and the signs . @ + ' -")
    return name


def find_user(session: Session, name: str) -> AccountRow | None:
    return queries.access.user_by_name(session, name=name) if _NAME.fullmatch(name) else None


def list_users(store: Store) -> list[User]:
    with store.reading() as session:
        return [User(**row) for row in queries.access.users(session)]


def add_user(store: Store, name: str, role: UserRole, password: str) -> User:
    hashed = _hashed(password)
    with store.writing() as session:
        if row := queries.access.add_user(session, name=checked_name(name), role=role, hash=hashed):
            return User(**row)
    raise InputError(f"There is a user {name} already.")


def change_user(store: Store, name: str, *, role: UserRole | None = None, password: str | None = None) -> User:
    """A new password signs the user out everywhere, and lifts a lock-out."""
    hashed = None if password is None else _hashed(password)
    with store.writing() as session:
        row = _locked(session, name, stays_admin=role in (None, "admin"))
        if role:
            queries.access.set_role(session, name=row["name"], role=role)
        if hashed:
            queries.access.set_password(session, name=row["name"], hash=hashed)
            queries.access.forget_attempts(session, name=digest(name.casefold()), address=None)
    return User(name=row["name"], role=role or row["role"], created_at=row["created_at"])


def remove_user(store: Store, name: str) -> None:
    with store.writing() as session:
        queries.access.remove_user(session, name=_locked(session, name, stays_admin=False)["name"])


def _locked(session: Session, name: str, *, stays_admin: bool) -> AccountRow:
    session.lock("users")
    if not (row := find_user(session, name)):
        raise NotFoundError(f"There is no user {name}.")
    if not stays_admin and queries.access.admins(session) == [row["name"]]:
        raise InputError(f"{row['name']} is the only admin. Make another first.")
    return row


def create_first_admin(store: Store) -> str | None:
    """Where there is no admin: the user `admin`, whose password this gives."""
    with store.writing() as session:
        session.lock("users")
        if queries.access.admins(session) or find_user(session, "admin"):
            return None
        password = new_password()
        queries.access.add_user(session, name="admin", role="admin", hash=_hashed(password))
    return password
