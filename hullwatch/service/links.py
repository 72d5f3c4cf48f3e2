"""The paths of the pages that alerts and advice point to."""

from urllib.parse import quote

from hullwatch.models.planning.decision import Decision


def vessel_url(vessel: str, *parts: str) -> str:
    return "/vessels/" + "/".join(quote(each, safe="") for each in (vessel, *parts))


def record_url(record: int) -> str:
    return f"/records/{record}"


def subject_url(vessel: str, decision: Decision) -> str:
    if decision.detail:
        return vessel_url(vessel, "details", decision.detail)
    return record_url(decision.fracture) if decision.fracture else vessel_url(vessel, "plan")
