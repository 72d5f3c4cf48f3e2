"""What the pages, the API and the commands say of spaces, and of the detail that a fracture is at."""

import re

import pytest

from tests.files import detail, vessel
from tests.sites import run, serving

ODD_NAME = "<b>Deep</b> tank"


@pytest.fixture(scope="module")
def client(new_site):
    spaces = [
        {"name": "No.3 WBT (S)", "x_from_m": 90, "x_to_m": 130},
        {"name": "Ballast pump room", "x_from_m": 30, "x_to_m": 40},
        {"name": ODD_NAME, "use": "ballast"},
    ]
    details = [detail(space="WBT 3 stbd", frame="62", longitudinal="SL34"), detail(id="deck", space="COT 4P")]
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


def test_a_fracture_in_doubt_is_asked_about_until_it_is_answered(client):
    def add(**keys):
        return client.post("/api/v1/fractures", json={"vessel": "ship", "date": "2024-02-01"} | keys).json()["id"]

    def command(*arguments):
        return run("fractures", *arguments, environment=client.site.environment).stdout

    sure, first, second = add(space="WBT 3S", frame="#62", longitudinal="L34"), add(space="WBT 3S"), add(frame="62")
    assert "Matched by its place" in client.get(f"/records/{sure}").text
    assert "Which detail is this fracture at?" in client.get(f"/records/{first}").text
    assert f'href="/records/{first}#question"' in client.get("/vessels/ship/fractures").text
    listed = command()
    assert "toe (matched)" in listed
    assert f"Is fracture {second} on ship at one of the details toe, deck?" in listed

    client.patch(f"/api/v1/records/{first}", json={"no_detail": "true"}).raise_for_status()  # As the page sends it.
    command("place", second, "--detail", "deck")
    assert "Which detail is this fracture at?" not in client.get(f"/records/{first}").text
    found = client.get("/api/v1/fractures").json()
    assert [(each["detail"], each["detail_is_matched"], each["possible_details"]) for each in found] == [
        ("toe", True, []),
        (None, False, []),
        ("deck", False, []),
    ]
