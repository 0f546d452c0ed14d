"""The routes, one file a subject."""

from . import cycle, daily, daily_files, files, info, pages, swagger

ROUTERS = (cycle.router, daily.router, daily_files.router, files.router, info.router, pages.router, swagger.router)
