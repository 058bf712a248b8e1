"""Property-based testing of transducers and cascades. See docs/testing.md."""

from .declared import declared
from .properties import (
    Property,
    equivalent,
    functional,
    holds,
    idempotent,
    round_trip,
    total,
    within,
)
from .report import Counterexample, Report
from .strategies import inputs, outputs, pairs

__all__ = [
    "Counterexample",
    "Property",
    "Report",
    "declared",
    "equivalent",
    "functional",
    "holds",
    "idempotent",
    "inputs",
    "outputs",
    "pairs",
    "round_trip",
    "total",
    "within",
]
