"""Scratch memory for one thread, so that the kernel never allocates."""

import numpy as np

from .records import ANSWER, ITEM, floats

ORDER = 8  # Gauss–Legendre nodes in a panel; node ORDER is the panel's end
MAX_MARKS = 1024
MAX_CANDIDATES = 64
MAX_CROSSINGS = 32

# The stock phase if stock ran out at `time` = u. With Λ = σt + Θ, a unit demanded at u takes e^(Λ(u) − Λ(t)) units
# of stock at t, so each per-unit amount is e^Λ(u) times one of the `unit_` integrals over [0, u].
STOCK = np.dtype(
    floats(
        "time",
        "unit_life",  # ∫ e^−Λ
        "unit_holding",  # ∫ (h + h1 t) e^(−Rt − Λ)
        "unit_financed",  # ∫ e^(−Rt − Λ), from M
        "unit_spoiled",  # ∫ (1 − e^−Θ) e^−σt: ∫ θ e^−Λ by parts, which removes the singular θ
        "unit_spoiled_value",  # the same, discounted
        "unit_earning",  # ∫ e^−Λ × (the discounted time from t to M)
        "surplus",  # I(0) less the base demand
        "extra_sales",  # σ ∫ I
        "deteriorated",
        "holding",
        "financed",  # ∫ I e^−Rt, from M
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
        "accrual",  # what all earlier sales go on earning while stock lasts; counts only from M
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

WORKSPACE = np.dtype(
    [
        *floats(
            "list_cost",
            "due",  # M as given
            "unit_gain",  # μ: purchase saving and margin on a unit sold
            "horizon",  # the longest cycle
            "demand_end",
            "quiet",  # below this cycle time the cost only falls
            "first_panel",
            "first_age",  # of the first panel after γ
            "negligible_decay",
            "stockout_low",  # this and the next three: the box being searched
            "stockout_high",
            "cycle_low",
            "cycle_high",
            "level",  # the order quantity that a level path holds
            "horizon_cost",  # the offer's least minimum that rests on the horizon and falls between two multiples
            "pack_below",  # those two multiples
            "pack_above",
        ),
        *(
            (name, "?")
            for name in ("rough_at_zero", "rough_at_delay", "outlasts_credit", "capped", "unresolved", "past_stock")
        ),
        *((name, "i8") for name in ("mark_count", "candidate_count", "crossing_count", "level_count", "branches")),
        ("terms", ITEM),  # the item under one offer
        ("relaxed", ITEM),  # the item less some constraints
        ("relaxed_answer", ANSWER),
        ("probe", STOCK),
        ("nodes", NODE, (ORDER + 1,)),
        ("candidates", CANDIDATE, (MAX_CANDIDATES,)),
        ("crossings", CANDIDATE, (MAX_CROSSINGS,)),
        ("levels", "f8", (MAX_CANDIDATES,)),
        ("marks", STOCK, (MAX_MARKS,)),
    ],
    align=True,
)
