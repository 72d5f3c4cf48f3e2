"""A plan's lines, grouped as the work is done: by survey, and within it by space."""

from dataclasses import dataclass
from datetime import date

from hullwatch.dashboards.figures import words
from hullwatch.service.plans.items import PlanItem


@dataclass(frozen=True)
class Visit:
    survey: str
    start: date
    end: date
    items: list[PlanItem]

    @property
    def title(self) -> str:
        named = {"extra": "Cannot wait for a survey", "docking": "Docking"}
        return named.get(self.survey, f"{words(self.survey)} survey")

    @property
    def hours(self) -> float:
        return sum(item.hours for item in self.items if item.closed_by is None)

    @property
    def by_space(self) -> dict[str, list[PlanItem]]:
        """Without the lines for opening it."""
        spaces: dict[str, list[PlanItem]] = {}
        for item in sorted(self.items, key=lambda item: (item.space, item.by)):
            if item.action != "open":
                spaces.setdefault(item.space, []).append(item)
        return spaces


def visits_of(items: list[PlanItem]) -> list[Visit]:
    """In the order of their first deadlines."""
    groups: dict[tuple[str, date | None], list[PlanItem]] = {}
    for item in sorted(items, key=lambda item: item.by):
        groups.setdefault((item.survey, None if item.survey == "extra" else item.window_end), []).append(item)
    return [
        Visit(survey, min(item.window_start for item in own), max(item.window_end for item in own), own)
        for (survey, _), own in groups.items()
    ]


def work_text(item: PlanItem) -> str:
    return (
        f"Repair fracture {item.fracture}"
        if item.fracture and item.action == "repair"
        else words(item.method or "renew or redesign")
    )
