"""From a storm to a repair, over HTTP, with a local webhook receiver and a local mail server."""

import email
import email.policy
import hmac
import json
import socket
import threading
from contextlib import contextmanager
from datetime import UTC, datetime
from http.server import BaseHTTPRequestHandler, ThreadingHTTPServer

import numpy as np
import pytest
from aiosmtpd.controller import Controller

from tests import files
from tests.files import detail, hourly_damage, log, vessel
from tests.sites import eventually, run, run_json, serving

SECRET = "a secret for this test alone"
TODAY = datetime.now(UTC)
NOW = (TODAY - files.T0).total_seconds() // 3600


@pytest.fixture
def port():
    """Ours for the whole test, and refusing connections until something listens on it."""
    with socket.socket() as reserved:
        reserved.bind(("127.0.0.1", 0))
        yield reserved


@contextmanager
def webhook(reserved):
    received = []

    class Handler(BaseHTTPRequestHandler):
        def do_POST(self):
            body = self.rfile.read(int(self.headers["Content-Length"]))
            signed = f"{self.headers['Hullwatch-Id']}.{self.headers['Hullwatch-Timestamp']}.".encode() + body
            is_signed = (
                self.headers["Hullwatch-Signature"]
                == "sha256=" + hmac.new(SECRET.encode(), signed, "sha256").hexdigest()
            )
            received.extend([json.loads(body)] * is_signed)
            self.send_response(204 if is_signed else 401)
            self.end_headers()

    server = ThreadingHTTPServer(reserved.getsockname(), Handler, bind_and_activate=False)
    server.socket.close()
    server.socket = reserved
    server.server_activate()
    threading.Thread(target=server.serve_forever, daemon=True).start()
    try:
        yield received
    finally:
        server.shutdown()


@contextmanager
def mail_server():
    class Mailbox(list):
        async def handle_DATA(self, server, session, envelope):
            self.append(email.message_from_bytes(envelope.content, policy=email.policy.default))
            return "250 OK"

    with socket.create_server(("127.0.0.1", 0)) as free:
        port = free.getsockname()[1]
    controller = Controller(Mailbox(), hostname="127.0.0.1", port=port)
    controller.start()
    try:
        yield port, controller.handler
    finally:
        controller.stop()


def set_up(site, port, **more):
    toe = detail(space="<b>Tank 3</b>", thickness_mm=20, scf=0.6, initial_cdr=0.15, yearly_target=1e-2)
    keys = {
        "class": "K",
        "delivered": f"{TODAY.year - 6}-{(TODAY.month + 5) % 12 + 1:02}-01",
        "details": [toe],
        "gauges": [],
    }
    site.fleet(*(vessel(id=name) | keys for name in ("aurora", "borealis")))
    targets = {"office": {"webhook": f"http://127.0.0.1:{port.getsockname()[1]}/hook", "secret": SECRET}} | more
    run(
        "alerts",
        "--settings",
        files.write(site.folder / "alerts.yaml", {"targets": targets}),
        environment=site.environment,
    )


def storm(api):
    content = log(NOW - np.arange(84, 0, -6), hs_m=15, tp_s=10, wave_from_deg=90).to_csv(index=False)
    api.post("/api/v1/imports", files={"files": ("storm.csv", content)}, data={"vessel": "aurora"}).raise_for_status()


def test_the_whole_story(site, port):
    with mail_server() as (mail_port, mailbox), webhook(port) as received:
        set_up(
            site, port, mail={"apprise": f"mailto://127.0.0.1:{mail_port}?from=hull@example.org&to=office@example.org"}
        )
        with serving("serve", folder=site.folder, environment=site.environment) as api:

            def row(ship):
                def fresh():
                    (found,) = api.get("/api/v1/status", params={"vessel": ship}).json()
                    return found if found["risk"] and not found["stale"] else None

                return eventually(fresh)

            def post(path, **body):
                return (
                    api.post(
                        f"/api/v1/{path}",
                        json=body | {"vessel": "aurora", "date": f"{TODAY:%F}"},
                    )
                    .raise_for_status()
                    .json()["id"]
                )

            def first_look():
                plan = api.get("/api/v1/vessels/aurora/plan").json()
                return plan, min((item["by"] for item in plan["items"] if item["detail"]), default="9999")

            calm, sister = row("aurora"), row("borealis")
            plan, planned = first_look()
            assert (calm["flag"], sister["flag"]) == ("ok", "ok")
            api.post(f"/api/v1/vessels/aurora/plan/approve?version={plan['version']}").raise_for_status()

            storm(api)
            eventually(lambda: any("Hs up to 15.0 m" in each["text"] for each in received))
            eventually(lambda: any("Hs up to 15.0 m" in each.get_body(["plain"]).get_content() for each in mailbox))
            assert row("aurora")["cdr"] - calm["cdr"] == pytest.approx(
                78 * hourly_damage(15, 10, 180, 12, 0.6), rel=0.02
            )
            draft, sooner = first_look()
            assert (draft["state"], bool(draft["changes"]), sooner < planned) == ("draft", True, True)

            post(
                "inspections",
                method="close-visual",
                details=["toe"],
                findings=[{"detail": "toe", "length_mm": 150, "through": True}],
            )
            assert row("aurora")["flag"] == "repair"
            flagged = row("borealis")
            assert (
                flagged["flag"],
                flagged["risk"]["crack_probability"] > 3 * sister["risk"]["crack_probability"],
            ) == ("inspect", True)
            eventually(lambda: any("The sister ship aurora was found cracked" in each["text"] for each in received))

            (fracture,) = api.get("/api/v1/fractures").json()
            post("repairs", kind="redesign", fracture=fracture["id"], sn_curve="dnv-c203-2016/D/air")
            renewed = row("aurora")
            assert (renewed["cdr"] < 0.03, renewed["risk"]["open_fractures"], renewed["flag"]) == (True, [], "ok")
            assert api.get("/api/v1/fractures").json()[0]["state"] == "repaired"
    assert len({each["id"] for each in received}) == len(received)
    assert SECRET not in api.log.read_text()
    for command in ("risk", "plan", "alerts", "fractures"):
        assert run_json(command, environment=site.environment)
        assert "aurora" in run(command, environment=site.environment).stdout


def test_an_alert_outlasts_a_receiver_that_is_down_and_a_restart(site, port):
    set_up(site, port)
    rules = {"rules": {"off": ["cdr", "risk", "allowable"], "heavy_weather_hs_m": 8}}
    run("alerts", "--settings", files.write(site.folder / "rules.yaml", rules), environment=site.environment)
    with serving("serve", folder=site.folder, environment=site.environment) as api:
        storm(api)
        eventually(lambda: any(each["last_error"] for each in api.get("/api/v1/alerts/undelivered").json()))
        ids = sorted(each["id"] for each in api.get("/api/v1/alerts").json())
        api.process.kill()
    with webhook(port) as received, serving("serve", folder=site.folder, environment=site.environment) as api:
        eventually(lambda: api.get("/api/v1/alerts/undelivered").json() == [])
    assert ids and sorted(each["id"] for each in received) == ids
