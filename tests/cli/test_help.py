"""The help is complete, and in plain words."""

import re
from typing import get_args

import pytest
import typer

from hullwatch.cli.main import app
from hullwatch.cli.records import _SIZE_LABELS
from hullwatch.fleet.records import SizeClass

SPELLED_OUT = {
    "CDR": "cumulative damage ratio",
    "RAO": "response amplitude operator",
    "SCF": "stress concentration factor",
    "Hs": "significant wave height",
}


def commands(command, name="hullwatch"):
    yield name, command
    for key, each in getattr(command, "commands", {}).items():
        yield from commands(each, f"{name} {key}")


COMMANDS = dict(commands(typer.main.get_command(app)))


@pytest.mark.parametrize("name", COMMANDS)
def test_a_command_explains_itself_and_every_option_in_plain_words(name):
    command = COMMANDS[name]
    assert command.help
    assert [each.name for each in command.params if not each.help] == []
    page = " ".join(" ".join([command.help, *(each.help for each in command.params)]).split()).lower()
    for short, words in SPELLED_OUT.items():
        assert words in page or not re.search(rf"\b{short.lower()}\b", page)
    assert not re.findall(r"\b(it|them|those|class)\b", page)


def test_every_crack_size_has_a_label_that_leads_in_millimetres():
    for size in set(get_args(SizeClass)) - {"through"}:
        assert re.match(r"[a-z ]*[\d-]+ mm", _SIZE_LABELS[size])
