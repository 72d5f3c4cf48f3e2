"""What the routes share."""

from typing import Annotated

from fastapi import Depends, Request
from pydantic import BaseModel

from hullwatch.service.store import Store


class Problem(BaseModel):
    detail: str


def _store(request: Request) -> Store:
    return request.app.state.store


StoreOf = Annotated[Store, Depends(_store)]


def assess_soon(request: Request) -> None:
    if timers := request.app.state.timers:
        timers.assess_soon()
