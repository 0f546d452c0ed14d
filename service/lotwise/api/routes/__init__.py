"""The routes, one file a subject."""

from . import cycle, files, info, pages

ROUTERS = (cycle.router, files.router, info.router, pages.router)
