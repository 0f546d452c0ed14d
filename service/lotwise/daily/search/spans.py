"""How many days a plan looks ahead."""

from dataclasses import dataclass

import numpy as np

from ..solver.records import Floats
from .calendars import fade
from .pace import Pace

OUTLOOK_DAYS = 14  # at least. It goes on past the delivery
LONGEST_OUTLOOK_CYCLE = 28  # days after the delivery
LEAST_FADE = 6  # days
EXPIRY_FADES = 3  # so that the day of expiry still counts three quarters
LEAST_TUNING_DAYS, TUNING_CYCLES, TUNING_LIVES = 40, 4, 3  # after the first delivery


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
    """Until today's order is gone, and two cycles more.

    Where some of it may stay until it expires, the count fades out well past that day. A shorter look would see what a
    spare unit saves, and not that it is thrown away.
    """
    past_expiry = EXPIRY_FADES * pace.overstay
    return Span(pace.lead_time + pace.review + pace.stay, max(2 * pace.cycle, LEAST_FADE, past_expiry))


def tuning_span(pace: Pace) -> Span:
    trial = trial_span(pace)
    lives = TUNING_LIVES * pace.life if pace.may_expire else 0
    days = max(trial.days, pace.lead_time + max(TUNING_CYCLES * pace.cycle, lives, LEAST_TUNING_DAYS))
    fading = max(trial.fading, days // 3)
    return Span(days - fading, fading)


def outlook_days(pace: Pace) -> int:
    return max(OUTLOOK_DAYS, pace.lead_time + min(pace.cycle, LONGEST_OUTLOOK_CYCLE) + 1)


def days_needed(pace: Pace) -> int:
    """The last simulated order looks this far."""
    return tuning_span(pace).days + pace.lead_time + pace.review + pace.cycle
