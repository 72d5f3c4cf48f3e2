"""Libraries that the browser needs, from their installed packages, and the page that describes the API."""

from importlib.util import find_spec
from pathlib import Path

from fastapi import Response
from fastapi.responses import FileResponse

from hullwatch.dashboards.pages.frame import ViewOf, page_router
from hullwatch.errors import NotFoundError
from hullwatch.service.api.guard import needs

router = page_router()
_VENDORED = {
    "plotly.min.js": ("plotly", "package_data"),
    "swagger-ui-bundle.js": ("fastapi_swagger", "resources"),
    "swagger-ui.css": ("fastapi_swagger", "resources"),
}


@router.get("/vendor/{name}", **needs("anyone"))
def vendored(name: str) -> FileResponse:
    if name not in _VENDORED:
        raise NotFoundError("There is no such file.")
    package, folder = _VENDORED[name]
    spec = find_spec(package)
    assert spec is not None and spec.origin is not None
    return FileResponse(Path(spec.origin).parent / folder / name, headers={"Cache-Control": "max-age=86400"})


@router.get("/api/docs")
def api_docs(view: ViewOf) -> Response:
    return view("api.html")
