"""Where the records of one ship contradict each other."""

from datetime import date

from hullwatch.service.inspections.records import Records

# By the record's id and the field at fault: what is wrong.
Conflicts = dict[tuple[int, str], str]


def conflicts_in(records: Records) -> Conflicts:
    found: Conflicts = {}
    for key, repair in records.repairs.items():
        fracture = records.fractures.get(repair.fracture or 0)
        if repair.fracture and not (
            fracture and fracture.date <= repair.date and repair.detail in (None, fracture.detail)
        ):
            found[key, "fracture"] = (
                f"Repair {key} needs fracture {repair.fracture} on the same ship and detail, found by {repair.date}."
            )
        # Who records the redesign of a place that names no detail cannot know that the place matches one.
        names_detail = repair.detail or (records.detail_of(repair) and repair.fracture not in records.matched)
        if repair.kind == "redesign" and names_detail and not (repair.sn_curve or repair.scf):
            found[key, "sn_curve"] = "A redesign needs its sn_curve or its scf."
    for key, fracture in records.fractures.items():
        if fracture.inspection and fracture.inspection not in records.inspections:
            found[key, "inspection"] = (
                f"Fracture {key} belongs to inspection {fracture.inspection}, which this ship has not."
            )
        own_repair = records.repair_of(key)
        repaired = own_repair.date if own_repair else date.max
        if fracture.verified_on and fracture.verified_on < repaired:
            found[key, "verified_on"] = f"Fracture {key} cannot be verified before it is repaired."
    return found
