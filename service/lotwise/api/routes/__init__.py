"""The routes, one file a subject."""

from . import cycle, daily, files, info, pages

ROUTERS = (cycle.router, daily.router, files.router, info.router, pages.router)
