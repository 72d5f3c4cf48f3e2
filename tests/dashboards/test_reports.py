"""What the reports say in awkward states."""

import io
from datetime import timedelta

from pypdf import PdfReader

from hullwatch.dashboards.reports import checklist_pdf, inspection_plan_pdf
from hullwatch.fleet.records import Fracture
from hullwatch.service.plans.versions import approve_plan, get_plan
from tests.service.test_plans import on, record, steady


def text_of(pdf):
    return " ".join(" ".join(page.extract_text() for page in PdfReader(io.BytesIO(pdf)).pages).split())


def test_the_checklist_holds_urgent_repairs_when_a_survey_is_overdue(site):
    steady(site, delivered="2010-06-01", own={"space": "WBT3"})
    approve_plan(site.store, "ship", 1, by="tester")
    late = min(item.window_end for item in get_plan(site.store, "ship").items if item.class_required) + timedelta(30)
    crack = record(site, Fracture, day=late, space="WBT9", length_mm=400)
    on(site, late)
    assert f"Repair fracture {crack}" in text_of(checklist_pdf(site.store, "ship"))


def test_the_summary_says_how_much_of_a_cdr_was_carried_in(site):
    row = steady(site, own={"initial_cdr": 0.6, "initial_cdr_at": "2024-01-01"})
    assert f"{0.6 / row.cdr:.0%} carried in" in text_of(inspection_plan_pdf(site.store, "ship"))
