"""The routes, one file a subject."""

from . import cycle, daily, daily_files, files, info, pages, swagger

SUBJECTS = (cycle, daily, daily_files, files, info, pages, swagger)
ROUTES = [route for subject in SUBJECTS for route in subject.router.routes]
