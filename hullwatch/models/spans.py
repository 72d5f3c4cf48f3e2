"""Sets of time as lists of [start, end) pairs."""

from collections.abc import Iterable

Span = tuple[float, float]


def union(spans: Iterable[Span]) -> list[Span]:
    """Sorted and disjoint; spans that touch become one."""
    merged: list[Span] = []
    for start, end in sorted(span for span in spans if span[1] > span[0]):
        if merged and start <= merged[-1][1]:
            merged[-1] = (merged[-1][0], max(merged[-1][1], end))
        else:
            merged.append((start, end))
    return merged


def difference(spans: Iterable[Span], taken: Iterable[Span]) -> list[Span]:
    """The time in `spans` that is not in `taken`."""
    holes = union(taken)
    left = []
    first = 0  # Holes before this index end before the present span starts.
    for start, end in union(spans):
        while first < len(holes) and holes[first][1] <= start:
            first += 1
        index = first
        while index < len(holes) and holes[index][0] < end:
            left.append((start, holes[index][0]))
            start = holes[index][1]
            index += 1
        left.append((start, end))
    return union(left)
