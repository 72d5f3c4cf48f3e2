"""Simulated inspections, fractures and repairs of the sample's older tanker."""

from datetime import date, timedelta

from hullwatch.ingest.records.schema import Finding, Inspection, Repair
from hullwatch.service.records.keeping import keeping
from hullwatch.service.store import Store
from hullwatch.service.vessels import definitions

_SHIP = "tanker-a"


def add_sample_records(store: Store) -> None:
    with keeping(store, "simulation") as keeper:
        vessel = definitions(keeper.session)[_SHIP].vessel
        spaces = sorted({each.space for each in vessel.details if each.space})

        def survey(years: int, findings: list[Finding]) -> tuple[int, date]:
            day = vessel.delivered + timedelta(days=365 * years - 20)
            return keeper.add(Inspection(vessel=_SHIP, date=day, method="close-visual", spaces=spaces), findings), day

        survey(5, [])
        for years, lengths in ((10, {54: 60}), (15, {58: 140, 62: 90})):
            place = {
                "space": "Ballast tank 4 starboard",
                "longitudinal": "L34",
                "member": "side longitudinal",
                "z_m": 11,
            }
            found = [
                Finding.model_validate(
                    place | {"side": "starboard", "frame": str(frame), "x_m": 4 * frame - 130, "length_mm": length}
                )
                for frame, length in lengths.items()
            ]
            inspection, day = survey(years, found)
            for fracture in range(inspection + 1, inspection + 1 + len(found)):
                keeper.add(Repair(vessel=_SHIP, date=day + timedelta(days=5), kind="weld", fracture=fracture))
