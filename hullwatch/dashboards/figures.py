"""Figures as they are shown: with no more digits than they deserve."""

from collections.abc import Iterable


def cdr_text(cdr: float) -> str:
    if 0 < cdr < 0.001:
        return f"{cdr:.1e}"
    return f"{cdr:.3f}" if 0 < cdr < 0.0995 else f"{cdr:.2f}"


def life_text(years: float | None) -> str:
    if years is None:
        return "–"
    return "over 100" if years > 100 else f"{years:.0f}" if years >= 9.95 or years == 0 else f"{max(years, 0.1):.1f}"


def shares(parts: Iterable[tuple[str, float]]) -> dict[str, float]:
    """Each part's share of their sum; nothing where that is zero."""
    values = dict(parts)
    total = sum(values.values())
    return {name: value / total for name, value in values.items()} if total > 0 else {}


def share_text(share: float) -> str:
    return "<1%" if 0 < share < 0.005 else f"{share:.0%}"
