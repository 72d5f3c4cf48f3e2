"""The rules that raise alerts, and where they are sent."""

import re
from pathlib import Path
from typing import Annotated, Self

from pydantic import AfterValidator, BaseModel, TypeAdapter, WithJsonSchema, model_validator

from hullwatch.errors import InputError, NotFoundError, suggest
from hullwatch.fleet.keys import Id, Keys
from hullwatch.ingest.input_file import InputFile
from hullwatch.ingest.yaml_file import load_yaml, validate
from hullwatch.service.alerts.rules import RULES
from hullwatch.service.alerts.thresholds import Thresholds
from hullwatch.storage import queries
from hullwatch.storage.session import Session
from hullwatch.storage.store import Store


def _is_a_rule(name: str) -> str:
    if name not in RULES:
        raise ValueError(f"there is no rule {name}. {suggest(name, RULES)}")
    return name


RuleName = Annotated[str, WithJsonSchema({"type": "string", "enum": list(RULES)})]


class Rules(Thresholds):
    off: list[Annotated[RuleName, AfterValidator(_is_a_rule)]] = []


def _is_plain(text: str) -> str:
    """In words of its own, as pydantic's would repeat the value."""
    if not (text.isprintable() and 0 < len(text) <= 2000):
        raise ValueError("must be one line of up to 2,000 characters.")
    return text


_Secret = Annotated[str, AfterValidator(_is_plain)]


class Target(Keys):
    webhook: _Secret | None = None
    secret: _Secret | None = None
    apprise: _Secret | None = None

    @model_validator(mode="after")
    def _is_one_kind(self) -> Self:
        if (self.webhook is None) == (self.apprise is None):
            raise ValueError("give either webhook or apprise.")
        if self.webhook is not None and not re.fullmatch(r"https?://[^\s/]+\S*", self.webhook):
            raise ValueError("a webhook is an address that starts with http:// or https://.")
        if self.webhook and len(self.secret or "") < 16:
            raise ValueError("a webhook needs a secret of 16 characters or more, to sign with.")
        return self


class _SettingsFile(Keys):
    rules: Rules | None = None
    targets: dict[Id, Target] | None = None


_TARGETS = TypeAdapter(dict[str, Target])


def load_rules(session: Session) -> Rules:
    stored = queries.alerts.setting(session, name="alert rules")
    return Rules.model_validate(stored or {})


def load_targets(session: Session) -> dict[str, Target]:
    stored = queries.alerts.setting(session, name="alert targets")
    return _TARGETS.validate_python(stored or {})


def save_rules(session: Session, rules: Rules) -> None:
    queries.alerts.save_setting(session, name="alert rules", value=rules.model_dump_json())


def configure(store: Store, path: Path) -> None:
    """From a YAML file. Of `rules` and `targets`, each that it has replaces what is stored."""
    if not path.is_file():
        raise InputError(f"There is no file {path}.")
    given = validate(_SettingsFile, load_yaml(InputFile(path, path.name)))
    with store.writing() as session:
        if given.rules:
            save_rules(session, given.rules)
        if given.targets is not None:
            _save_targets(session, given.targets)


class TargetSummary(BaseModel):
    """Without its address, which may itself be a secret."""

    name: str
    kind: str


def list_targets(store: Store) -> list[TargetSummary]:
    with store.reading() as session:
        return [
            TargetSummary(name=name, kind="webhook" if each.webhook else (each.apprise or "").partition("://")[0])
            for name, each in load_targets(session).items()
        ]


def set_target(store: Store, name: str, target: Target | None) -> None:
    """None removes it, with the messages that wait for it."""
    with store.writing() as session:
        session.lock("alert targets")
        targets = load_targets(session)
        if target:
            targets[name] = target
        elif not targets.pop(name, None):
            raise NotFoundError(f"There is no target {name}.")
        _save_targets(session, targets)


def _save_targets(session: Session, targets: dict[str, Target]) -> None:
    from apprise import Apprise

    for name, target in targets.items():
        if target.apprise and not ("://" in target.apprise and Apprise().add(target.apprise)):
            raise InputError(f"Apprise does not understand the address of {name}.")
    queries.alerts.save_setting(session, name="alert targets", value=_TARGETS.dump_json(targets).decode())
    queries.alerts.forget_messages(session, keep=list(targets))
