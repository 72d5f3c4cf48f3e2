"""What has been done to a detail in service. It comes from the fracture database, not from the fleet file."""

from datetime import date

from pydantic import BaseModel


class Renewal(BaseModel):
    date: date
    kind: str
    sn_curve: str | None
    scf: float | None


class Upkeep(BaseModel):
    renewals: list[Renewal] = []
    """Oldest first."""
    thickness_mm: dict[date, float] = {}
