"""A saved mapping: the options for one vendor's export, written once in YAML."""

from pathlib import Path

from hullwatch.errors import InputError
from hullwatch.ingest.input_file import InputFile
from hullwatch.ingest.options import ReadOptions
from hullwatch.ingest.yaml_file import load_yaml, validate


def read_mapping(path: Path) -> ReadOptions:
    if not path.is_file():
        raise InputError(f"{path}: there is no such mapping file.")
    return validate(ReadOptions, load_yaml(InputFile(path, str(path))))
