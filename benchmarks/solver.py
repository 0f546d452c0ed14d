"""The solver on one core: as a Python caller meets it, and its kernel against the baselines."""

import warnings
from contextlib import suppress
from functools import partial
from math import isclose
from statistics import geometric_mean, median

import lotwise
from lotwise.cycle.exact import Exact
from tests.cycle.tables import table_for
from tests.reference.items import random_request
from tests.support import MODELS, example

from .baselines import CLOSED_FORMS, minimiser, nested_quad
from .harness import paired, report, seconds

COPIES, CALLS = 2000, 501


def kernel_timer(request):
    table = table_for(request).repeated(COPIES)
    Exact().solve(table.repeated(1), detailed=False)
    return lambda: seconds(lambda: Exact().solve(table, detailed=False), 1) / COPIES


def call_timer(request):
    """All that a Python caller waits for: validation, both credit cases, the binding constraints and the answer."""
    lotwise.optimize(request)
    return lambda: seconds(lambda: lotwise.optimize(request), CALLS)


def against(label, forms, formulation, repeats, least):
    """The baseline solves the model under `formulation`. The kernel always solves the exact one."""
    ratios = []
    for model, form in forms.items():
        request = example(model)
        baseline = minimiser(form, request)
        assert isclose(baseline(), lotwise.optimize(request | {"formulation": formulation}).total_cost, rel_tol=1e-5)
        theirs, ours = paired(partial(seconds, baseline, repeats), kernel_timer(request))
        ratios.append(theirs / ours)
        report(f"Kernel on `{model}` against {label}", f"{ours * 1e6:.1f} µs, {theirs * 1e3:.2f} ms", ratios[-1])
    report(f"**Kernel against {label}**", "median of the five", median(ratios))
    report(f"**Kernel against {label}**", "geometric mean", geometric_mean(ratios), least=least)


def random_items():
    ours, theirs = [], []
    for request in map(random_request, range(30)):
        with suppress(OverflowError):  # the baseline's, where decay is steep
            theirs.append(seconds(minimiser(nested_quad, request), 1))
            ours.append(kernel_timer(request)())
    what = f"Kernel on {len(ours)} random items against nested `quad`"
    ratios = [slow / fast for slow, fast in zip(theirs, ours, strict=True)]
    for name, average in (("medians", median), ("geometric means", geometric_mean)):
        report(what, f"{name}: {average(ours) * 1e6:.1f} µs, {average(theirs) * 1e3:.2f} ms", average(ratios))


def single_calls():
    for model in MODELS:
        call, kernel = paired(call_timer(example(model)), kernel_timer(example(model)))
        measured = f"{call * 1e6:.0f} µs, {kernel * 1e6:.1f} µs"
        report(f"`lotwise.optimize` on `{model}`, against its kernel time", measured, call / kernel)


def run():
    warnings.simplefilter("ignore")  # quad's, far from the optimum
    single_calls()
    against("nested `quad`", dict.fromkeys(CLOSED_FORMS, nested_quad), "exact", 1, 3000)
    random_items()
    against("the published closed form", CLOSED_FORMS, "published", 9, 100)
