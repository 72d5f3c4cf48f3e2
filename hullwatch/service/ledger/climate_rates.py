"""Damage rates in a vessel's climates. They change only with the fleet file, so each assessment hands them on."""

from collections.abc import Callable, Mapping
from functools import cached_property

from hullwatch.fleet.definition import Tables, VesselDefinition
from hullwatch.models.damage.prediction import DetailModel, Operation, unlogged_rate
from hullwatch.service.fingerprints import fingerprint

_OPERATION_KEYS = {"climate", "design", "future_trade", "loading_conditions", "operating_profile", "sea"}


class ClimateRates:
    """Each is a damage a second where there is no log."""

    def __init__(self, definition: VesselDefinition, tables: Callable[[], Tables]) -> None:
        self._definition = definition
        self._tables = tables
        self._operations: dict[str, Operation] = {}
        self.known: Mapping[str, float] = {}
        self.used: dict[str, float] = {}

    def usual(self, model: DetailModel) -> float:
        return self._rate("usual", model)

    def design(self, model: DetailModel) -> float:
        return self._rate("design", model)

    def future(self, model: DetailModel) -> float:
        return self._rate("future", model)

    @cached_property
    def _inputs(self) -> str:
        return fingerprint(self._definition.vessel.model_dump_json(include=_OPERATION_KEYS), self._definition.climates)

    def _rate(self, which: str, model: DetailModel) -> float:
        key = fingerprint(which, self._inputs, model)[:24]
        if key not in self.used:
            self.used[key] = self.known[key] if key in self.known else unlogged_rate(model, self._operation(which))
        return self.used[key]

    def _operation(self, which: str) -> Operation:
        if which not in self._operations:
            trade = self._definition.vessel.future_trade if which == "future" else None
            self._operations[which] = self._definition.operation(self._tables(), design=which == "design", trade=trade)
        return self._operations[which]
