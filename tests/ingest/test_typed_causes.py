import pickle

import pytest

from hullwatch.fleet.spaces import Space
from hullwatch.ingest.file_errors import FileError, Location
from hullwatch.ingest.input_file import InputFile
from hullwatch.ingest.report import cause_in_channel, channel_cause
from hullwatch.ingest.yaml_file import load_yaml, validate
from hullwatch.service.imports.history import ImportResult
from hullwatch.service.imports.importing import import_paths


def test_an_error_keeps_its_places_and_keys_on_the_way_from_a_worker(tmp_path):
    path = tmp_path / "space.yaml"
    path.write_text("name: Hold 1\nx_from_m: aft\nx_to_m: fore\n")
    with pytest.raises(FileError) as caught:
        validate(Space, load_yaml(InputFile(path, path.name)))
    error = pickle.loads(pickle.dumps(caught.value))
    assert [(each.location, each.keys) for each in error.problems] == [
        (Location("space.yaml", "line 2"), ("x_from_m",)),
        (Location("space.yaml", "line 3"), ("x_to_m",)),
    ]
    assert str(error) == str(caught.value)
    assert str(error).splitlines()[1].startswith("space.yaml, line 3: x_to_m: ")


def test_a_refused_file_keeps_a_name_that_holds_a_colon(site):
    missing = site.folder / "voyage 12: noon.csv"
    (result,) = import_paths(site.store, [missing])
    assert (result.outcome, result.name) == ("refused", str(missing))


def test_the_typed_causes_of_an_import_are_neither_stored_nor_sent():
    result = ImportResult(name="rao.csv", outcome="skipped", is_read_with_fleet=True)
    for fields in (result.model_dump(mode="json"), ImportResult.model_json_schema()["properties"]):
        assert not {"problems", "is_read_with_fleet"} & set(fields)


def test_a_stored_cause_belongs_to_its_own_channel_alone():
    assert channel_cause("SG1", "a spike") == "SG1, a spike"
    assert cause_in_channel("sg1", "SG1, a spike") == "a spike"
    assert cause_in_channel("strasse", "Straße, a spike") == "a spike"
    assert cause_in_channel("sg1", "SG12, a spike") is None
    assert cause_in_channel("sg1", "out of order in time, and sorted") is None
