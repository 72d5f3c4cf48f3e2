"""What the pages, the API and the commands say of spaces, and of the detail that a fracture is at."""

import re

import pytest

from tests.files import detail, vessel
from tests.sites import serving

ODD_NAME = "<b>Deep</b> tank"


@pytest.fixture(scope="module")
def client(new_site):
    spaces = [
        {"name": "No.3 WBT (S)", "x_from_m": 90, "x_to_m": 130},
        {"name": "Ballast pump room", "x_from_m": 30, "x_to_m": 40},
        {"name": ODD_NAME, "use": "ballast"},
    ]
    details = [detail(space="WBT 3 stbd", frame="62"), detail(id="deck", space="COT 4P")]
    with new_site() as site:
        site.fleet(vessel(length_m=230, breadth_m=42, spaces=spaces, details=details))
        site.assess()
        with serving("serve", folder=site.folder, environment=site.environment) as client:
            client.site = site
            yield client


def test_the_overview_of_a_vessel_gives_each_space_once_with_its_use(client):
    spaces = client.get("/api/v1/vessels/ship").json()["spaces"]
    assert [(each["name"], each["use"], each["use_source"]) for each in spaces] == [
        ("No.3 WBT (S)", "ballast", "inferred"),
        ("Ballast pump room", "machinery", "inferred"),
        (ODD_NAME, "ballast", "stated"),
        ("COT 4P", "cargo", "inferred"),
    ]


def test_the_particulars_say_whether_a_use_is_stated_or_inferred(client):
    page = client.get("/vessels/ship/particulars").text
    assert "<td>&lt;b&gt;Deep&lt;/b&gt; tank</td><td>Ballast<small>Stated</small>" in page
    assert "<td>COT 4P</td><td>Cargo<small>Inferred from the name</small>" in page
    assert ODD_NAME not in page


def test_the_drawing_colours_by_use_and_leaves_out_a_space_with_no_box(client):
    page = client.get("/vessels/ship").text
    fills = {name: fill for fill, name in re.findall(r'<rect[^>]*fill="([^"]*)"[^>]*>\s*<title>([^<]*)', page)}
    assert fills == {"No.3 WBT (S)": "#e1edf6", "Ballast pump room": "#fff"}
