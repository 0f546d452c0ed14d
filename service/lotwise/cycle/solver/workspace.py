"""Scratch memory for one thread, so that the kernel never allocates."""

import numpy as np

from .records import MAX_DUE_DATES, RESULTS

ORDER = 8  # Gauss–Legendre nodes in a panel; node ORDER is the panel's end
MAX_MARKS = 1024
MAX_CANDIDATES = 64
MAX_CROSSINGS = 32


def floats(*names: str) -> list[tuple[str, str]]:
    return [(name, "f8") for name in names]


# The stock phase if stock ran out at `time` = u. With Λ = σt + Θ, a unit demanded at u takes e^(Λ(u) − Λ(t)) units
# of stock at t, so each per-unit amount is e^Λ(u) times one of the `unit_` integrals over [0, u].
STOCK = np.dtype(
    floats(
        "time",
        "unit_life",  # ∫ e^−Λ
        "unit_holding",  # ∫ (h + h1 t) e^(−Rt − Λ)
        "unit_financed",  # ∫ W e^(−Rt − Λ), where W(t) is the share of the order that is paid
        "unit_spoiled",  # ∫ (1 − e^−Θ) e^−σt: ∫ θ e^−Λ by parts, which removes the singular θ
        "unit_spoiled_value",  # the same, discounted
        "unit_earning",  # ∫ e^−Λ × (the discounted time from t to the due dates)
        "surplus",  # I(0) less the base demand
        "extra_sales",  # σ ∫ I
        "deteriorated",
        "holding",
        "financed",  # ∫ W I e^−Rt
        "spoiled_value",  # ∫ θ I e^−Rt
        "accrued",  # the part of `earning` that is a plain running integral
        "earning",  # ∫ (sales so far) e^−Rt
        "demand",  # D(u)
        "discount",  # e^−Ru
        "decay",  # Θ(u)
        "growth",  # e^Λ(u)
        "stock",  # I(0)
        "sold",
        "outlay",  # holding, spoilage and interest charged
        "cost",  # F(u)
        "unit_outlay",  # outlay′ / D
        "marginal",  # m(u): F′ = D m − accrual
        "accrual",  # what all earlier sales go on earning while stock lasts; counts W times
    )
)

NODE = np.dtype(
    floats(
        "time",
        "step",  # dt/dx
        "demand",
        "cumulative",
        "discount",
        "decay",
        "gain",  # e^Λ − 1
        "spoiled",  # (1 − e^−Θ) e^−σt
        "survival",  # e^−Λ
        "bought",  # D e^Λ dt
        "bought_later",  # the weight of this node in a nested integral
    )
)

CANDIDATE = np.dtype(floats("stockout", "cycle", "quantity", "cost"))

# fmt: off
STATE = [
    # The terms of the offer at hand.
    *floats(
        "list_cost",
        "due",  # the last M_j, before any rounding up to an instant
        "advance_charge",  # the interest on a unit that is paid for before its customer's credit starts
        "unit_gain",  # μ: purchase saving and margin on a unit sold, less that charge
        "horizon",  # the longest cycle
        "demand_end",
    ),
    ("due_count", "i8"),
    ("dues", "f8", (MAX_DUE_DATES,)),  # the distinct M_j, earliest first
    ("paid", "f8", (MAX_DUE_DATES + 1,)),  # the share that is paid once this many of them have passed

    # The march.
    *floats(
        "quiet",  # no cycle below this can be the best
        "cost_scale",  # money per cycle, against which an error is negligible or not
        "first_panel",
        "first_age",  # of the first panel after γ
        "negligible_age",  # a panel may always reach this far past γ
    ),
    ("rough_at_zero", "?"),  # a power is singular there
    ("rough_at_delay", "?"),
    ("capped", "?"),  # it stopped short of its limit, where the costs would overflow
    ("mark_count", "i8"),
    ("probe", STOCK),  # the stock phase at a time between two marks
    ("nodes", NODE, (ORDER + 1,)),

    # The search of one box of (t1, T).
    *floats(
        "stockout_low", "stockout_high", "cycle_low", "cycle_high",
        "paid_in_box",  # W, which is the same throughout a box
        "level",  # the order quantity that a level path holds
        "horizon_cost",  # the offer's least minimum that rests on the horizon and falls between two multiples
        "pack_below", "pack_above",  # those two multiples
    ),
    ("unresolved", "?"),
    ("past_stock", "?"),  # T is beyond the last allowed t1
    ("branches", "i8"),  # the most local minima in t1 that any T has shown
    ("candidate_count", "i8"),
    ("candidates", CANDIDATE, (MAX_CANDIDATES,)),
    ("crossing_count", "i8"),
    ("crossings", CANDIDATE, (MAX_CROSSINGS,)),
    ("level_count", "i8"),
    ("levels", "f8", (MAX_CANDIDATES,)),

    ("relaxed_result", RESULTS.dtype),
]
# fmt: on


def workspace_for(item: np.dtype[np.void]) -> np.dtype[np.void]:
    """`terms` is the item under one offer, and `relaxed` the item less some constraints."""
    return np.dtype([*STATE, ("terms", item), ("relaxed", item), ("marks", STOCK, (MAX_MARKS,))], align=True)
