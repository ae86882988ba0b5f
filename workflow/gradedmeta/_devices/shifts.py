"""Where a measurement has the peaks of our spectrum.

The highest of some noisy rows may lie anywhere on a broad peak. So whole shapes are matched, by
their correlation as the frequencies are stretched. That also passes over a difference in height.
"""

import numpy as np

from gradedmeta._base.types import Array

_PROMINENCE = 0.02  # of a peak that a measurement can be expected to show
_STRETCHES = np.exp(np.linspace(-0.25, 0.25, 2001))  # that are tried
_LEAST_CORRELATION, _FEWEST_ROWS = 0.6, 5
_LEAST_HEIGHT = 0.3  # of a measured peak, and of its rise above its sides, over those of ours
_SIGNIFICANT = 5  # standard errors, by which a correlation must exceed what noise would give
_ROWS_PER_PEAK = 8  # at most, that count as independent, since errors may be smooth
_AS_GOOD = 1.5  # A match whose misfit is within this factor of the best one's cannot be ruled out.


def peak_shifts(
    hertz: Array, ours: Array, rows_at: Array, measured: Array
) -> list[tuple[float, float | None]]:
    """The frequency of each of our peaks, and any at which the measured rows have the same shape.

    Neighbouring peaks look alike, so the whole spectrum is matched first. Each peak then moves on
    from there, by at most half the way to the next one.
    """
    from scipy.signal import find_peaks, peak_widths

    peaks, _ = find_peaks(ours, prominence=_PROMINENCE)
    *_, starts, ends = peak_widths(ours, peaks, rel_height=0.9)
    windows = [slice(int(start), int(end) + 2) for start, end in zip(starts, ends, strict=True)]
    shapes = [_match(_STRETCHES[:, None] * hertz[w], ours[w], rows_at, measured) for w in windows]
    apart = np.abs(np.log(hertz[peaks] / hertz[peaks][:, None])) + np.diag(np.full(peaks.size, 1.0))
    whole, _ = _match(_STRETCHES[::4, None] * hertz, ours, rows_at, measured)
    matches = []
    for start in 4 * find_peaks(whole, height=whole.max() / 2)[0] if peaks.size else ():
        stretches = np.full(peaks.size, np.nan)
        from_start = np.abs(np.log(_STRETCHES / _STRETCHES[start]))
        for k, (correlation, is_seen) in enumerate(shapes):
            near = np.flatnonzero(from_start < apart[k].min() / 2)
            best = near[correlation[near].argmax()]
            at = _STRETCHES[best] * hertz[peaks[k]]
            is_high = np.interp(at, rows_at, measured) > _LEAST_HEIGHT * ours[peaks[k]]
            is_inside = near[0] < best < near[-1] and rows_at[0] < at < rows_at[-1]
            if is_inside and is_seen[best] and is_high:
                stretches[k] = _STRETCHES[best]
        if (seen := np.isfinite(stretches)).any():
            moved = hertz * np.interp(hertz, hertz[peaks][seen], stretches[seen])
            (correlation,), _ = _match(moved[None], ours, rows_at, measured)
            misfit, rows = 1 - correlation**2, np.sum((rows_at > moved[0]) & (rows_at < moved[-1]))
            free = np.clip(rows - 2, 0, _ROWS_PER_PEAK * (peaks.size + 1))
            is_sure = correlation * np.sqrt(free) > _SIGNIFICANT * np.sqrt(max(misfit, 0))
            matches.append((misfit, stretches, is_sure))
    sure = [(misfit, stretches) for misfit, stretches, is_sure in matches if is_sure]
    least, found = min(sure, key=lambda match: match[0], default=(0, peaks * np.nan))
    shown = np.isfinite(found).sum()
    for misfit, stretches, _ in matches:
        # Where a peak is missing, or not measured, its neighbours fit in more than one way.
        shows_as_many = np.isfinite(stretches).sum() >= shown
        if misfit < least * (_AS_GOOD**3 if shows_as_many else _AS_GOOD):
            found = np.where(np.abs(stretches - found) < 1e-3, found, np.nan)
    return [(at, at * s if s > 0 else None) for at, s in zip(hertz[peaks], found, strict=True)]


def _match(moved: Array, ours: Array, rows_at: Array, measured: Array) -> tuple[Array, Array]:
    """The measurement's correlation with our values, and whether it shows them clearly: (ways,).

    `moved` holds our frequencies in Hz, moved in several ways: (ways, frequencies).
    """
    inside = (moved >= rows_at[0]) & (moved <= rows_at[-1])
    count = np.maximum(inside.sum(axis=1, keepdims=True), 1)
    theirs, shape = (
        inside * (each - np.sum(each * inside, axis=1, keepdims=True) / count)
        for each in (np.interp(moved, rows_at, measured), ours)
    )
    product, size = np.sum(theirs * shape, axis=1), np.linalg.norm(shape, axis=1)
    correlation = product / np.maximum(np.linalg.norm(theirs, axis=1) * size, 1e-300)
    rows = np.searchsorted(rows_at, moved[:, -1]) - np.searchsorted(rows_at, moved[:, 0])
    is_clear = (correlation >= _LEAST_CORRELATION) & (product > _LEAST_HEIGHT * size**2)
    return correlation, is_clear & (rows >= _FEWEST_ROWS)
