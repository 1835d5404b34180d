"""What the user may say about a table. Nothing slow is imported here."""

from dataclasses import dataclass

SECONDS_PER_UNIT = {"s": 1.0, "ms": 1e-3, "us": 1e-6, "ns": 1e-9}


@dataclass(frozen=True)
class TableHints:
    """What the user says about tables that do not explain themselves."""

    columns: tuple[str, ...] | None = None
    seconds_per_unit: float | None = None
    decimal: str | None = None
