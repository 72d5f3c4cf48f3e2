"""The commands of docs/tutorial.md work in their order, and print what the page shows."""

import re
import shlex
import shutil

from pypdf import PdfReader

from tests.files import EXAMPLES, ROOT
from tests.sites import run, run_json, serving

BLOCKS = re.findall(r"```(\w+)\n(.*?)```", (ROOT / "docs" / "tutorial.md").read_text(), re.DOTALL)


def squeezed(text):
    return " ".join(text.split())


def test_the_files_shown_are_parts_of_the_example_files():
    files = [path.read_text() for path in (EXAMPLES / "tutorial").iterdir()]
    shown = [text for language, text in BLOCKS if language in ("yaml", "csv")]
    assert shown
    assert [text for text in shown if not any(text in each for each in files)] == []


def test_the_commands_take_a_ship_from_nothing_to_an_approved_plan(site):
    shutil.copytree(EXAMPLES / "tutorial", site.folder / "examples" / "tutorial")
    where, printed = {"cwd": site.folder, "environment": site.environment}, ""
    for language, text in BLOCKS:
        for line in text.splitlines():
            if language == "text":
                assert squeezed(line) in printed
            elif language == "sh":
                command, *arguments = shlex.split(line)
                assert command == "hullwatch"
                if arguments[0] == "serve":
                    with serving(*arguments, folder=site.folder, environment=site.environment) as client:
                        assert "What this advice rests on" in client.get("/vessels/meridian").text
                else:
                    result = run(*arguments, **where)
                    printed = squeezed(result.stdout + " " + result.stderr)
    (plan,) = run_json("plan", "--approved", **where)
    assert (plan["state"], plan["approved_by"]) == ("approved", "A. Berg")
    for name in ("plan.pdf", "checklist.pdf"):
        assert "Meridian" in PdfReader(site.folder / name).pages[0].extract_text()
