"""Length samples, and what they say of growth, mortality and selectivity."""

from thunnus.lengths._frequency import LengthFrequency

__all__ = ["LengthFrequency"]
