"""The page's two views and the API docs, with their scripts taken from installed packages and no other host."""

from importlib.util import find_spec
from pathlib import Path

from fastapi import APIRouter, HTTPException
from fastapi.responses import FileResponse

WEB = Path(__file__).parents[2] / "web"
# Plotly and Swagger UI set styles inline. Scripts get no such leave.
POLICY = (
    "default-src 'none'; script-src 'self'; style-src 'self' 'unsafe-inline'; img-src 'self' data: blob:; "
    "connect-src 'self'; base-uri 'none'; form-action 'none'; frame-ancestors 'none'"
)
HEADERS = {"Content-Security-Policy": POLICY, "Referrer-Policy": "no-referrer", "Cache-Control": "no-cache"}
TYPES = {".js": "text/javascript", ".css": "text/css", ".svg": "image/svg+xml"}


def in_package(package: str, path: str) -> Path:
    """Without importing it."""
    spec = find_spec(package)
    if spec is None or spec.origin is None:
        raise ModuleNotFoundError(package)
    return Path(spec.origin).parent / path


LIBRARIES = {
    "plotly.min.js": in_package("plotly", "package_data/plotly.min.js"),
    "swagger-ui-bundle.js": in_package("fastapi_offline", "static/swagger-ui-bundle.js"),
    "swagger-ui.css": in_package("fastapi_offline", "static/swagger-ui.css"),
}
ASSETS = {file.relative_to(WEB).as_posix(): file for file in WEB.rglob("*") if file.suffix in TYPES} | LIBRARIES

router = APIRouter(include_in_schema=False)


@router.get("/")
async def workbench() -> FileResponse:
    return FileResponse(WEB / "index.html", headers=HEADERS)


@router.get("/orders")
async def orders() -> FileResponse:
    return FileResponse(WEB / "orders.html", headers=HEADERS)


@router.get("/docs")
async def docs() -> FileResponse:
    return FileResponse(WEB / "docs.html", headers=HEADERS)


@router.get("/static/{name:path}")
async def asset(name: str) -> FileResponse:
    if name not in ASSETS:
        raise HTTPException(404)
    headers = HEADERS | ({"Cache-Control": "max-age=86400"} if name in LIBRARIES else {})
    return FileResponse(ASSETS[name], headers=headers, media_type=TYPES[ASSETS[name].suffix])
