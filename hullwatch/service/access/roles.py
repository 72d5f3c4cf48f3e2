"""Roles, and the one who is asking."""

import hashlib
import secrets
from dataclasses import dataclass
from typing import Literal, get_args

UserRole = Literal["viewer", "surveyor", "engineer", "admin"]
"""Each may do all that those before it may."""
Role = Literal["logger", UserRole]
_RANKS: tuple[Role, ...] = get_args(Role)


@dataclass(frozen=True)
class Caller:
    name: str
    role: Role
    vessel: str | None = None
    """The one ship that a logger may upload for."""
    session: str | None = None
    """The cookie's secret. A token has none."""

    def may(self, least: UserRole) -> bool:
        return _RANKS.index(self.role) >= _RANKS.index(least)

    @property
    def csrf_token(self) -> str:
        return digest(f"csrf {self.session}") if self.session else ""


def new_secret() -> str:
    return secrets.token_urlsafe(32)


def digest(secret: str) -> str:
    """A random secret cannot be guessed from its hash, so that needs no salt and no slowness."""
    return hashlib.sha256(secret.encode(errors="replace")).hexdigest()
