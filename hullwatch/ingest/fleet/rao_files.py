"""The files that a fleet file names, each read once."""

from collections.abc import Callable
from pathlib import Path

from hullwatch.errors import InputError
from hullwatch.ingest.fleet.definition import match_loading
from hullwatch.ingest.fleet.responses import RaoSource
from hullwatch.ingest.input_file import InputFile
from hullwatch.ingest.options import read_options
from hullwatch.ingest.readings import RaoReading
from hullwatch.ingest.tables.vocabulary import UNITS, unit_key
from hullwatch.models.response.rao import RAO


class NamedFiles:
    def __init__(self, fleet: InputFile, read_rao: Callable[[InputFile], RaoReading]) -> None:
        self._fleet, self._read_rao = fleet, read_rao
        self._readings: dict[RaoSource, RaoReading] = {}
        self._raos: dict[RaoSource, RAO] = {}
        self.paths: dict[str, Path] = {}

    def open(self, name: str) -> InputFile:
        path = (self._fleet.locate or self._fleet.path.parent.joinpath)(name.replace("\\", "/"))
        try:
            if not path.is_file():
                raise InputError(f"there is no file {name}. Paths start from the fleet file's folder.")
            path.open("rb").close()
        except OSError as error:
            raise InputError(f"{name} cannot be opened ({error.strerror}).") from None
        self.paths[name] = path
        return InputFile(path, name)

    def rao(self, source: RaoSource) -> RAO:
        """In MPa or MN·m for each metre of wave amplitude."""
        if source not in self._raos:
            reading = self._reading(source)
            if "amplitude" not in reading.units:
                raise InputError(f"{source.file} holds motions, not a stress or a bending moment.")
            loadings = [loading for _, loading in reading.raos]
            index = 0 if loadings == [""] else match_loading(source.loading, loadings)
            if index < 0:
                raise InputError(
                    f"{source.file} has the loading conditions {', '.join(loadings)}, but not {source.loading}. Add it."
                )
            rao = reading.raos["amplitude", loadings[index]]
            self._raos[source] = rao.scaled(_factor(source, reading.units["amplitude"]))
        return self._raos[source]

    def _reading(self, source: RaoSource) -> RaoReading:
        key = source.model_copy(update={"loading": ""})
        if key not in self._readings:
            file = self.open(source.file)
            units = {"frequency": source.frequency_unit} if source.frequency_unit else {}
            file.options = read_options({"units": units, "sheet": source.sheet, "head_seas_deg": source.head_seas_deg})
            self._readings[key] = self._read_rao(file)
            for note in file.report.notes:
                self._fleet.report.note(f"{source.file}: {note}")
        return self._readings[key]


def _factor(source: RaoSource, in_file: str | None) -> float:
    factors = UNITS[source.quantity]
    example = "MPa/m" if source.quantity == "stress-rao" else "kNm/m"
    given = [unit for unit in (source.unit, in_file) if unit]
    if not given:
        raise InputError(
            f"{source.file} does not give its amplitudes' unit. Add such as `unit: {example}` to the response."
        )
    found = [factors.get(unit_key(unit)) for unit in given]
    if found[0] is None:
        raise InputError(
            f"the amplitudes of {source.file} are in {given[0]}, which is not such as {example}. Check the response's "
            "kind, or set its `unit`."
        )
    if found[-1] not in (None, found[0]):
        raise InputError(f"{source.file} says {in_file}, but the response says {source.unit}. Correct one.")
    return found[0]
