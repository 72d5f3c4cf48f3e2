"""One piece of work in a plan."""

from dataclasses import dataclass
from datetime import date

from hullwatch.models.planning.causes import Cause
from hullwatch.models.planning.concerns import Action
from hullwatch.models.planning.surveys import Slot
from hullwatch.models.reliability.crack_risk import InspectionMethod


@dataclass(frozen=True)
class Task:
    """With neither a detail nor a fracture, it is for the whole space."""

    action: Action
    slot: Slot
    space: str
    causes: tuple[Cause, ...]
    method: InspectionMethod | None = None
    detail: str | None = None
    fracture: int | None = None
    class_required: bool = False

    @property
    def by(self) -> date:
        """Class takes its work on any day of the window."""
        return self.slot.survey.end if self.class_required and self.slot.survey else self.slot.day
