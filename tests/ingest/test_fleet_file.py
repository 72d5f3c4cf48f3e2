import pytest

from hullwatch.errors import InputError
from tests import files

FLEET = """\
curves:
  yard: {m1: 3, k1: 1e12}
classes:
  Aframax:
    length_m: 233.5
    breadth_m: 42
    block_coefficient: 0.845
    loading_conditions:
      loaded: {draught_m: 15.6}
    details:
      - id: deck
        sn_curve: den/F
        scf: 1.2
        response: {kind: hull-girder, section_modulus_m3: 30}
vessels:
  - id: NO
    class: Aframax
    delivered: 2010-05-01
  - id: 007
    class: Aframax
    delivered: 13 May 2011
    details:
      - {id: deck, sn_curve: yard}
      - {id: bottom, sn_curve: den/G}
    gauges:
      - {id: SG1, unit: µε, detail: deck}
"""


def test_sister_ships_share_their_class_and_may_differ_in_one_key(read):
    first, second = read(FLEET)[0].vessels
    assert (first.vessel.id, second.vessel.id, str(second.vessel.delivered)) == ("NO", "007", "2011-05-13")
    assert [(each.id, each.sn_curve, each.scf) for each in second.vessel.details] == [
        ("deck", "yard", 1.2),
        ("bottom", "den/G", 1),
    ]
    assert first.vessel.details[0].sn_curve == "den/F"
    assert second.curve(second.vessel.details[0]).log_k1 == 12


@pytest.mark.parametrize(
    ("old", "new", "message"),
    [
        (
            "scf: 1.2",
            "scff: 1.2",
            r"line 13: vessels\[NO\].details\[deck\].scff: there is no such key here. Did you mean scf",
        ),
        ("scf: 1.2", "scf: -1", r'line 13: .*scf: should be greater than or equal to 0.01, not "-1"'),
        ("scf: 1.2", "scf: 1,2", r'line 13: .*scf: should be a valid number, not "1,2"'),
        ("scf: 1.2", "scf: nan", "line 13: .*scf: should be a finite number"),
        ("scf: 1.2", "scf: 1.2\n        scf: 2", "line 14: the key scf comes twice"),
        ("den/F", "den/X", "line 12: .*sn_curve: There is no S-N curve den/X"),
        ("    delivered: 2010-05-01\n", "", r"line 16: vessels\[NO\].delivered: is required"),
        ("2010-05-01", "01/05/2010", "line 18: .*could be 1 May or 5 January"),
        (
            "detail: deck}",
            "detail: dekc}",
            r"line 26: .*gauges\[SG1\].detail: there is no detail dekc. Did you mean deck",
        ),
        ("unit: µε", "unit: mV", "line 26: .*unit: mV is no unit of strain or stress"),
        ("id: 007", "id: NO", "line 19: .*id: NO is used twice"),
        ("id: bottom", "id: a/b", "line 24: .*cannot contain a slash"),
        ("class: Aframax\n    delivered: 2010", "class: Afra\n    delivered: 2010", "line 17: .*Did you mean Aframax"),
        ("hull-girder", "girder", "line 14: .*response: .*'stress-rao', 'bending-moment-rao', .*'hull-girder'"),
        ("section_modulus_m3: 30", "section_modulus_m3: 30000", "line 14: .*which no hull detail has"),
        ("    breadth_m: 42\n", "", "line 13: .*needs the vessel's length, breadth"),
        ("{m1: 3, k1: 1e12}", "{m1: 3, k1: 1e12, m2: 5}", "line 2: curves.yard: .*needs both knee_cycles and m2"),
        ("{draught_m: 15.6}", "{draught_m: 15.6, share: 0.5}", "line 8: .*the shares add up to 0.5"),
        ("  - id: NO", "\t- id: NO", "line 16: not valid YAML.*not tabs"),
        (
            "kind: hull-girder,",
            "kind: bending-moment-rao, file: no.rao,",
            "line 14: .*response.file: there is no file no.rao",
        ),
    ],
)
def test_an_error_names_the_key_and_the_line(read, old, new, message):
    with pytest.raises(InputError, match=f"^fleet.yaml, {message}"):
        read(FLEET.replace(old, new), "fleet.yaml")


def test_details_come_from_a_table_and_its_errors_name_the_row(read, tmp_path):
    files.write(tmp_path / "rao.csv", files.rao_table())
    table = "Id;Space;SN curve;SCF;Response;File\ntoe;Tank 3;den/F;1,5;stress-rao;rao.csv\n"
    fleet = {"vessels": [files.vessel(details="details.csv")]}
    files.write(tmp_path / "details.csv", table)
    (detail,) = read(fleet)[0].vessels[0].vessel.details
    assert (detail.space, detail.scf, detail.response.file) == ("Tank 3", 1.5, "rao.csv")
    files.write(tmp_path / "details.csv", table + "heel;Tank 3;den/F;x;stress-rao;rao.csv\n")
    with pytest.raises(InputError, match=r"^details.csv, row 3: .*\[heel\].scf"):
        read(fleet)


def test_half_an_rao_is_never_mirrored_silently(read, tmp_path):
    files.write(tmp_path / "rao.csv", files.rao_table(headings=[0, 90, 180]))

    def fleet(side, **keys):
        response = {"kind": "stress-rao", "file": "rao.csv"} | keys
        return {"vessels": [files.vessel(details=[files.detail(side=side, response=response)])]}

    with pytest.raises(InputError, match="not its own mirror image"):
        read(fleet("port"))
    assert "mirrored" in read(fleet(None))[1].notes[0]
    assert read(fleet("port", symmetric=True))[1].notes == []


@pytest.mark.parametrize(
    ("header", "response", "words"),
    [
        ("amplitude", {}, "does not give its amplitudes' unit"),
        ("amplitude (kNm/m)", {}, "Check the response's `kind`"),
        ("amplitude (MPa/m)", {"unit": "kPa/m"}, "says MPa/m, but the response says kPa/m"),
        ("amplitude", {"unit": "Pa/m"}, "which no hull detail has"),
    ],
)
def test_an_raos_unit_is_never_guessed(read, tmp_path, header, response, words):
    files.write(tmp_path / "rao.csv", files.rao_table().rename(columns={"amplitude (MPa/m)": header}))
    detail = files.detail(response={"kind": "stress-rao", "file": "rao.csv"} | response)
    with pytest.raises(InputError, match=words):
        read({"vessels": [files.vessel(details=[detail])]})


def test_an_rao_of_head_seas_alone_is_refused(read, tmp_path):
    files.write(tmp_path / "rao.csv", files.rao_table(headings=[180]))
    with pytest.raises(InputError, match="gap of over 90°"):
        read({"vessels": [files.vessel()]})


def test_a_ship_with_no_section_modulus_gets_the_rule_minimum(read):
    """UR S7: C L² B (Cb + 0.7) k = 10.208 × 233.5² × 42 × 1.545 × 0.78 cm³."""
    assert any("rule minimum of 28.2 m³" in note for note in read(FLEET)[1].notes)


def test_a_sister_ship_changes_one_key_of_its_classs_response(read, tmp_path):
    files.write(tmp_path / "m.csv", files.rao_table().rename(columns={"amplitude (MPa/m)": "amplitude (MNm/m)"}))
    shared = files.detail(response={"kind": "bending-moment-rao", "file": "m.csv", "section_modulus_m3": 2})
    own = {"id": "toe", "response": {"section_modulus_m3": 3}}
    fleet = {"classes": {"K": {"details": [shared]}}, "vessels": [files.vessel(details=[own]) | {"class": "K"}]}
    response = read(fleet, "fleet.yaml")[0].vessels[0].vessel.details[0].response
    assert (response.kind, response.file, response.section_modulus_m3) == ("bending-moment-rao", "m.csv", 3)
