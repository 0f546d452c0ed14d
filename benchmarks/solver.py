"""The kernel on one core, against the baselines."""

import warnings
from contextlib import suppress
from math import isclose
from statistics import geometric_mean

import lotwise
from lotwise.cycle.exact import Exact
from tests.cycle.tables import table_for
from tests.reference.items import random_request
from tests.support import example

from .baselines import CLOSED_FORMS, minimiser, nested_quad
from .harness import paired, report, seconds

COPIES = 2000


def kernel_timer(request):
    table = table_for(request).repeated(COPIES)
    Exact().solve(table.repeated(1), detailed=False)
    return lambda: seconds(lambda: Exact().solve(table, detailed=False), 1) / COPIES


def against(label, forms, formulation, repeats, least):
    ratios = []
    for model, form in forms.items():
        request = example(model)
        baseline = minimiser(form, request)
        assert isclose(baseline(), lotwise.optimize(request | {"formulation": formulation}).total_cost, rel_tol=1e-5)
        theirs, ours = paired(lambda baseline=baseline: seconds(baseline, repeats), kernel_timer(request))
        ratios.append(theirs / ours)
        report(f"`{model}` against {label}", f"{ours * 1e6:.1f} µs, {theirs * 1e3:.2f} ms", ratios[-1])
    report(f"**Kernel against {label}**", "geometric mean", geometric_mean(ratios), least=least)


def run():
    warnings.simplefilter("ignore")  # quad's, far from the optimum
    against("nested `quad`", dict.fromkeys(CLOSED_FORMS, nested_quad), "exact", 1, 3000)
    ours, theirs = [], []
    for request in map(random_request, range(30)):
        with suppress(OverflowError):  # the baseline's, where decay is steep
            theirs.append(seconds(minimiser(nested_quad, request), 1))
            ours.append(kernel_timer(request)())
    ours, theirs, count = geometric_mean(ours), geometric_mean(theirs), len(ours)
    report(f"{count} random items against nested `quad`", f"{ours * 1e6:.1f} µs, {theirs * 1e3:.2f} ms", theirs / ours)
    against("the closed form", CLOSED_FORMS, "published", 9, 50)
