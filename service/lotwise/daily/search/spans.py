"""How many days a plan looks ahead."""

from dataclasses import dataclass

import numpy as np

from ..solver.records import Floats
from .calendars import fade
from .pace import Pace

OUTLOOK_DAYS = 14  # at least. It goes on past the delivery
LONGEST_OUTLOOK_CYCLE = 28  # days after the delivery
LEAST_FADE = 6  # days
LEAST_TUNING_DAYS, TUNING_CYCLES = 42, 4


@dataclass(frozen=True)
class Span:
    """The days that count in full, and those over which the count fades out."""

    full: int
    fading: int

    @property
    def days(self) -> int:
        return self.full + self.fading

    @property
    def weights(self) -> Floats:
        return np.concatenate([np.ones(self.full), fade(self.fading)])


def trial_span(pace: Pace) -> Span:
    """Until today's order is gone, and two cycles more."""
    return Span(pace.lead_time + pace.review + pace.stay, max(2 * pace.cycle, LEAST_FADE))


def tuning_span(pace: Pace) -> Span:
    trial = trial_span(pace)
    days = max(trial.days, pace.lead_time + TUNING_CYCLES * pace.cycle, LEAST_TUNING_DAYS)
    fading = max(trial.fading, days // 3)
    return Span(days - fading, fading)


def outlook_days(pace: Pace) -> int:
    return max(OUTLOOK_DAYS, pace.lead_time + min(pace.cycle, LONGEST_OUTLOOK_CYCLE) + 1)


def days_needed(pace: Pace) -> int:
    """The last simulated order looks this far."""
    return tuning_span(pace).days + pace.lead_time + pace.review + pace.cycle
