"""Which vessel a file is of."""

from collections.abc import Hashable
from pathlib import PurePath
from typing import Any

import pandas as pd

from hullwatch.fleet.definition import VesselDefinition
from hullwatch.fleet.vessel import Vessel
from hullwatch.ingest.input_file import InputFile
from hullwatch.spelling.vocabulary import squash

Fleet = dict[str, VesselDefinition]


def vessel_of(file: InputFile, fleet: Fleet, named: str | None) -> str:
    """The one that the user named, else the folder's, else the only one there is."""
    if named:
        return named
    if not fleet:
        raise file.error("there is no vessel to give it to. Import the fleet file first.")
    known = ", ".join(list(fleet)[:12])
    folders = [part for part in PurePath(file.name).parts[:-1] if part in fleet]
    if not (folders or file.may_guess_vessel):
        raise file.error(f"its folder is not the id of a vessel. Add the vessel, or move it to one of {known}.")
    if folders or len(fleet) == 1:
        vessel = folders[-1] if folders else next(iter(fleet))
        file.report.note(f"Given to {vessel}, {'after its folder' if folders else 'the only vessel'}.")
        return vessel
    raise file.error(f"does not say which vessel it is of. Pass --vessel with one of {known}.")


def fixes_by_vessel(file: InputFile, fixes: pd.DataFrame, fleet: Fleet, named: str | None) -> dict[str, pd.DataFrame]:
    keys = fixes.reindex(columns=["ship", "mmsi", "imo", "vessel"]).groupby("ship").first()
    owners = {ship: _owner(row, fleet) for ship, row in zip(keys.index, keys.to_dict("records"), strict=True)}
    if len(owners) == 1:
        (owner,) = owners.values()
        (row,) = keys.to_dict("records")
        vessel = named or owner or vessel_of(file, fleet, named)
        if owner not in (None, vessel) or (owner is None and _has_other_number(row, fleet[vessel].vessel)):
            found = owner or ", ".join(f"{key} {row[key]:.0f}" for key in ("mmsi", "imo") if pd.notna(row[key]))
            raise file.error(
                f"is the log of another ship ({found}), not of {vessel}. Check --vessel and the fleet file."
            )
        if owner is None and pd.notna(row["vessel"]):
            if not named:
                raise file.error(
                    f'is the log of "{row["vessel"]}", which is no id or name in the fleet. If that is {vessel}, pass '
                    f"--vessel {vessel}."
                )
            file.report.note(f'The file calls the ship "{row["vessel"]}".')
        return {vessel: fixes}
    owner_of_fix = fixes["ship"].map({ship: owner for ship, owner in owners.items() if named in (None, owner)})
    if owner_of_fix.isna().all():
        raise file.error(
            f"holds {len(owners)} ships, and none is {named or 'in the fleet'}. Give the vessel its mmsi or imo in "
            "the fleet file."
        )
    file.report.count("set aside", "ships that are not in the fleet", int(owner_of_fix.isna().sum()), "row")
    return {
        vessel: rows.sort_values("time", kind="stable").drop_duplicates("time", keep="last")
        for vessel, rows in fixes.groupby(owner_of_fix)
    }


def _owner(row: dict[Hashable, Any], fleet: Fleet) -> str | None:
    vessels = [definition.vessel for definition in fleet.values()]
    # The IMO number stays with the hull, where an MMSI goes with the flag and a name is shared by many.
    for key in ("imo", "mmsi"):
        for vessel in vessels:
            if getattr(vessel, key) is not None and getattr(vessel, key) == row[key]:
                return vessel.id
    name = squash(row["vessel"]) if isinstance(row["vessel"], str) else ""
    named = [
        v for v in vessels if name and name in (squash(v.id), squash(v.name or "")) and not _has_other_number(row, v)
    ]
    return named[0].id if len(named) == 1 else None


def _has_other_number(row: dict[Hashable, Any], vessel: Vessel) -> bool:
    return any(
        getattr(vessel, key) and pd.notna(row[key]) and getattr(vessel, key) != row[key] for key in ("imo", "mmsi")
    )
