"""Reads a fleet file: gives each vessel its class's keys, then checks it and builds every detail once."""

import re
from collections.abc import Callable
from typing import Any

from hullwatch.errors import InputError, suggest
from hullwatch.ingest.fleet import responses, schema
from hullwatch.ingest.fleet.definition import VesselDefinition
from hullwatch.ingest.fleet.details_table import read_details
from hullwatch.ingest.fleet.keys import Keys
from hullwatch.ingest.fleet.located import KeyProblem, LocatedDict, load_yaml, locate, validate
from hullwatch.ingest.fleet.rao_files import NamedFiles
from hullwatch.ingest.fleet.responses import RaoSource
from hullwatch.ingest.fleet.schema import Curve, Vessel
from hullwatch.ingest.input_file import InputFile
from hullwatch.ingest.readings import FleetReading, RaoReading
from hullwatch.models.prediction import DetailModel
from hullwatch.models.response.rao import RAO

# Hot-spot stress for a metre of wave amplitude, MPa. Outside these a unit is wrong.
_PLAUSIBLE_STRESS = (0.1, 2000.0)
_KNOWN_KEYS = sorted(
    {"vessels", "classes", "curves"}
    | {
        field.alias or name
        for module in (schema, responses)
        for model in vars(module).values()
        if isinstance(model, type) and issubclass(model, Keys)
        for name, field in model.model_fields.items()
    }
)


class _FleetFile(Keys):
    vessels: list[Vessel]
    classes: dict[str, dict[str, Any]] = {}
    curves: dict[str, Curve] = {}


def recognises(file: InputFile) -> bool:
    has_key = re.search(r"""^[ \t{]*["']?(vessels|classes)["']?[ \t]*:""", file.head_text, re.MULTILINE)
    return bool(has_key) or (file.name.lower().endswith((".yaml", ".yml")) and "delivered" in file.head_text)


def read(file: InputFile, read_rao: Callable[[InputFile], RaoReading]) -> FleetReading:
    file.report.format = "yaml"
    root, files = load_yaml(file), NamedFiles(file, read_rao)
    if isinstance(root.get("vessels"), list):
        root["vessels"] = [_expanded(root, index, files) for index in range(len(root["vessels"]))]
    fleet = validate(_FleetFile, root, _KNOWN_KEYS)
    if not fleet.vessels:
        raise InputError(locate(root, ["vessels"], "is empty. Add a vessel."))
    definitions = []
    raos: dict[str, RAO] = {}
    for index, vessel in enumerate(fleet.vessels):
        for key in ("id", "imo", "mmsi"):
            if (value := getattr(vessel, key)) and any(getattr(other, key) == value for other in fleet.vessels[:index]):
                raise InputError(locate(root, ["vessels", index, key], f"{value} is used twice. Give each its own."))
        curves = {
            detail.sn_curve: fleet.curves[detail.sn_curve]
            for detail in vessel.details
            if detail.sn_curve in fleet.curves
        }
        try:
            used = _build_details(file, VesselDefinition(vessel=vessel, curves=curves), files)
        except KeyProblem as problem:
            raise InputError(locate(root, ["vessels", index, *problem.path], str(problem))) from None
        definitions.append(
            VesselDefinition(vessel=vessel, curves=curves, raos=[(source, rao.digest) for source, rao in used.items()])
        )
        raos |= {rao.digest: rao for rao in used.values()}
    return FleetReading(definitions, raos, files.paths)


def _expanded(root: LocatedDict, index: int, files: NamedFiles) -> Any:
    """The vessel with its class's keys. Details and gauges merge by id, so that one ship can differ in one key."""
    vessel = root["vessels"][index]
    if not isinstance(vessel, LocatedDict):
        return vessel
    vessel = _with_details(root, ["vessels", index], vessel, files)
    name, classes = vessel.get("class"), root.get("classes")
    if isinstance(name, str) and isinstance(classes, dict):
        if not isinstance(classes.get(name), LocatedDict):
            raise InputError(
                locate(root, ["vessels", index, "class"], f"there is no class {name}. {suggest(name, classes)}")
            )
        base, own = _with_details(root, ["classes", name], classes[name], files), vessel
        vessel = own.over(base)
        for key in ("details", "gauges"):
            if isinstance(base.get(key), list) and isinstance(own.get(key), list):
                vessel[key] = _merged(base[key], own[key])
    for detail in vessel.get("details", []):
        response = detail.get("response") if isinstance(detail, LocatedDict) else None
        if isinstance(response, LocatedDict) and not {"kind", "file"} & set(response):
            response.put("kind", "hull-girder", response.where)
    return vessel


def _with_details(root: LocatedDict, path: list[str | int], entry: LocatedDict, files: NamedFiles) -> LocatedDict:
    if isinstance(entry.get("details"), str):
        try:
            table = files.open(entry["details"])
        except InputError as error:
            raise InputError(locate(root, [*path, "details"], str(error))) from None
        entry["details"] = read_details(table)
    return entry


def _merged(shared: list[Any], own: list[Any]) -> list[Any]:
    merged = list(shared)
    unmatched = {str(entry.get("id")): index for index, entry in enumerate(shared) if isinstance(entry, LocatedDict)}
    for entry in own:
        index = unmatched.pop(str(entry.get("id")), None) if isinstance(entry, LocatedDict) else None
        if index is None:
            merged.append(entry)
        else:
            merged[index] = entry.over(shared[index])
    return merged


def _build_details(file: InputFile, definition: VesselDefinition, files: NamedFiles) -> dict[RaoSource, RAO]:
    used: dict[RaoSource, RAO] = {}
    noted: dict[str, list[str]] = {}
    for index, detail in enumerate(definition.vessel.details):
        try:
            built = definition.build(detail, lambda source: used.setdefault(source, files.rao(source)))
            _check_plausible(built.model)
        except KeyProblem as problem:
            raise KeyProblem(["details", index, *problem.path], str(problem)) from None
        for note in built.notes:
            noted.setdefault(note, []).append(detail.id)
    for note, details in noted.items():
        file.report.note(
            f"{definition.vessel.id}, {details[0] if len(details) == 1 else f'{len(details)} details'}: {note}"
        )
    return used


def _check_plausible(model: DetailModel) -> None:
    peak = max(float(rao.amplitude.max()) * scale for rao, scale in zip(model.raos, model.scales, strict=True))
    if not _PLAUSIBLE_STRESS[0] <= peak <= _PLAUSIBLE_STRESS[1]:
        raise KeyProblem(
            ["response"],
            f"gives at most {peak:.3g} MPa for each metre of wave amplitude, which no hull detail has. Check the "
            "RAO's unit and the section modulus.",
        )
