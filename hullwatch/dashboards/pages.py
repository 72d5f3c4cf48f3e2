"""The pages."""

from collections.abc import Awaitable, Callable
from importlib.util import find_spec
from pathlib import Path
from typing import Any
from urllib.parse import quote

from fastapi import APIRouter, FastAPI, Request, Response
from fastapi.responses import FileResponse, HTMLResponse
from fastapi.routing import APIRoute
from fastapi.staticfiles import StaticFiles
from jinja2 import Environment, PackageLoader, StrictUndefined

from hullwatch.dashboards import figures
from hullwatch.errors import HullwatchError
from hullwatch.service import overview
from hullwatch.service.alerts.raising import list_alerts
from hullwatch.service.api.app import status_of
from hullwatch.service.api.context import StoreOf
from hullwatch.service.records.keeping import list_fractures, list_inspections
from hullwatch.service.risk.plans import get_plan
from hullwatch.service.risk.pooling import odds

_TEMPLATES = Environment(
    loader=PackageLoader("hullwatch.dashboards"),
    autoescape=True,
    undefined=StrictUndefined,
    trim_blocks=True,
    lstrip_blocks=True,
)
_TEMPLATES.filters |= {
    "cdr": figures.cdr_text,
    "life": figures.life_text,
    "odds": odds,
    "day": lambda day: f"{day:%d %b %Y}",
    "shares": figures.shares,
    "share": figures.share_text,
    "segment": lambda text: quote(text, safe=""),
}
# Nothing is loaded from another host, and no text can become a script.
_POLICY = "default-src 'self'; style-src 'self' 'unsafe-inline'; img-src 'self' data: blob:; frame-ancestors 'none'"


def _page(template: str, code: int = 200, /, **values: Any) -> HTMLResponse:
    return HTMLResponse(_TEMPLATES.get_template(template).render(values), code, {"Content-Security-Policy": _POLICY})


class _PageRoute(APIRoute):
    """Shows an expected failure as a page, where the API would give JSON."""

    def get_route_handler(self) -> Callable[[Request], Any]:
        handler: Callable[[Request], Awaitable[Response]] = super().get_route_handler()

        async def explained(request: Request) -> Response:
            try:
                return await handler(request)
            except HullwatchError as error:
                return _page("problem.html", status_of(error), message=str(error))

        return explained


router = APIRouter(include_in_schema=False, route_class=_PageRoute)


@router.get("/")
def fleet_page(store: StoreOf) -> HTMLResponse:
    vessels = overview.fleet_overview(store)
    return _page("fleet.html", vessels=vessels, flagged=overview.most_urgent(vessels))


@router.get("/vessels/{vessel}")
def vessel_page(store: StoreOf, vessel: str) -> HTMLResponse:
    return _page("vessel.html", vessel=overview.fleet_overview(store, vessel=vessel)[0])


@router.get("/vessels/{vessel}/plan")
def plan_page(store: StoreOf, vessel: str) -> HTMLResponse:
    own = overview.fleet_overview(store, vessel=vessel)[0]
    return _page("plan.html", vessel=own, plan=get_plan(store, vessel), alerts=list_alerts(store, vessel=vessel))


@router.get("/vessels/{vessel}/fractures")
def fractures_page(store: StoreOf, vessel: str) -> HTMLResponse:
    own = overview.fleet_overview(store, vessel=vessel)[0]
    found, looks = list_fractures(store, vessel=vessel), list_inspections(store, vessel=vessel)
    return _page("fractures.html", vessel=own, fractures=found[::-1], inspections=looks[::-1])


@router.get("/vessels/{vessel}/details/{detail}")
def detail_page(store: StoreOf, vessel: str, detail: str) -> HTMLResponse:
    return _page("detail.html", **dict(overview.detail_overview(store, vessel=vessel, detail=detail)))


@router.get("/vendor/plotly.min.js")
def plotly() -> FileResponse:
    spec = find_spec("plotly")
    assert spec is not None and spec.origin is not None
    return FileResponse(
        Path(spec.origin).parent / "package_data" / "plotly.min.js", headers={"Cache-Control": "max-age=86400"}
    )


def add_pages(app: FastAPI) -> FastAPI:
    app.include_router(router)
    app.mount("/static", StaticFiles(packages=[("hullwatch.dashboards", "static")]))
    return app
