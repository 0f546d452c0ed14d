"""Numbers as a sentence gives them."""


def amount(quantity: float) -> str:
    """An exact quantity."""
    return f"{quantity:,.3f}".rstrip("0").rstrip(".") if abs(quantity) >= 0.01 else f"{quantity:.3g}"


def about(quantity: float) -> str:
    """An estimate."""
    if abs(quantity) >= 10:
        return f"{quantity:,.0f}"
    return amount(round(quantity, 1)) if abs(quantity) >= 0.5 else f"{round(quantity, 3):.2g}"


def money(value: float) -> str:
    return f"{value:,.2f}"


def days_of(count: float) -> str:
    return "1 day" if round(count) == 1 else f"{round(count):,} days"


def tidy(value: float) -> float:
    """A product of decimal numbers, without its binary residue."""
    return float(f"{value:.12g}")
