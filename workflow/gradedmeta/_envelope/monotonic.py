"""The solution of t f'' = (g - e) f that decays to the right, for a monotonic profile.

Here e, the detuning, is given. g = -1 on the far left, where waves travel, and g = 1 on the far
right, where they decay. So a wave that comes in from the left is wholly reflected.
"""

import numpy as np

from gradedmeta._base.types import Array
from gradedmeta._envelope.demand import demand
from gradedmeta._envelope.mesh import PHASE, Mesh, plan
from gradedmeta._envelope.modes import Modes
from gradedmeta._envelope.survey import Survey
from gradedmeta._envelope.transfer import Transfer, backward


def monotonic_mesh(survey: Survey, t: Array, e: Array, whole: bool) -> Mesh:
    """Intervals over the graded part, and over as much of each flat part as a peak can reach.

    If g never falls, the last peak is the largest. Unless the `whole` solution is wanted, the
    domain then starts just before that peak.
    """
    s, g = survey.sample_s, survey.sample_g
    if whole or not survey.profile.never_falls(g):
        s, g, to_peak = s[:1], g[:1], np.pi
    else:
        marks = np.linspace(0, s.size, 48, endpoint=False, dtype=int)
        s, g, to_peak = s[marks], g[marks], np.pi / 2
    # Left of any mark the waves are at least as short as there. Go on to the peak, its half
    # maximum and one interval more.
    per_radian = np.sqrt(t[:, None] / np.maximum(e[:, None] - g, 1e-100))
    start = (s - (to_peak + np.pi / 3 + PHASE) * per_radian).max(axis=1)
    end = 2 + np.sqrt(t / (1 - e))  # one decay length past the graded part
    return plan(survey, demand(survey, t, e, e, start, end))


def decaying_states(transfer: Transfer, e: Array) -> Modes:
    """The solution at each detuning `e`, carried leftward from f'/f = -sqrt((1 - e) / t).

    That slope is exact where g = 1. A domain that stops sooner has decayed so far that the slope at
    its end is forgotten.
    """
    depth = transfer.series.level[:, None] - e
    last = np.stack([np.ones(e.size), -np.sqrt((1 - e) / transfer.t)])
    state, exponent = backward(transfer.matrices(depth), last)
    if exponent.any():  # only long meshes are rescaled, and ldexp is slow
        state = np.ldexp(state, exponent - exponent.max(axis=0))
    state /= np.abs(state[0]).max(axis=0)
    return Modes(transfer.series, transfer.t, e, depth, transfer.active, state)


def incident_amplitude(modes: Modes) -> Array:
    """The amplitude of the wave that comes in from the left: half that of the standing wave."""
    f, slope = modes.state[:, 0]
    return np.hypot(f, slope * np.sqrt(modes.t / (1 + modes.e))) / 2
