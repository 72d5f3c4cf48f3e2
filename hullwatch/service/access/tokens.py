"""API tokens, for programs and on-board loggers."""

from datetime import datetime

from pydantic import BaseModel

from hullwatch.errors import InputError, NotFoundError
from hullwatch.service.access.roles import Caller, Role, digest, new_secret
from hullwatch.service.access.users import checked_name
from hullwatch.service.vessels import vessel_ids
from hullwatch.storage import queries
from hullwatch.storage.store import Store


class Token(BaseModel):
    id: int
    name: str
    role: Role
    vessel: str | None
    created_at: datetime
    created_by: str
    expires_at: datetime | None
    used_at: datetime | None
    """To within an hour."""
    revoked_at: datetime | None


class NewToken(Token):
    secret: str
    """Shown this once."""


def add_token(
    store: Store, name: str, role: Role, *, by: str, vessel: str | None = None, days: int | None = None
) -> NewToken:
    if (role == "logger") != (vessel is not None):
        raise InputError("A logger's token is for one vessel, and no other token is. Check the role and the vessel.")
    secret = f"hw_{new_secret()}"
    with store.writing() as session:
        vessel_ids(session, vessel)
        row = queries.access.add_token(
            session, digest=digest(secret), name=checked_name(name), role=role, vessel=vessel, by=by, days=days
        )
        return NewToken(**row, secret=secret)


def list_tokens(store: Store) -> list[Token]:
    with store.reading() as session:
        return [Token(**row) for row in queries.access.tokens(session)]


def revoke_token(store: Store, token_id: int) -> Token:
    with store.writing() as session:
        if row := queries.access.revoke_token(session, id=token_id):
            return Token(**row)
    raise NotFoundError(f"There is no token {token_id}.")


def caller_of_token(store: Store, secret: str) -> Caller | None:
    with store.single() as session:
        row = queries.access.token_in_force(session, digest=digest(secret))
    return Caller(f"{row['name']} (token {row['id']})", row["role"], row["vessel_id"]) if row else None
