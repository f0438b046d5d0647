"""The stock balance dI/dt = −θ(t)·I − demand, solved with no series cut short."""

from dataclasses import dataclass

import numpy as np
from numpy.polynomial import legendre

from decaylot.inventory.arrays import Array, Function, Numbers, sample
from decaylot.inventory.decay import Weibull

_ROOTS, _WEIGHTS = legendre.leggauss(16)
_FIT = np.linalg.inv(legendre.legvander(_ROOTS, 15))
_RUNNING = legendre.legval(_ROOTS, legendre.legint(_FIT, lbnd=-1))


@dataclass(frozen=True)
class Phase:
    """What it takes to meet demand from stock for a while."""

    opening_stock: Numbers
    decayed: Numbers
    holding_cost: Numbers


def _integrate(values: Array, half: Array) -> tuple[Array, Array]:
    panels = values @ _WEIGHTS * half
    running = values @ _RUNNING * half[..., None]
    running[..., 1:, :] += panels.cumsum(-1)[..., :-1, None]
    return running, panels.sum(-1)


def _sweep(
    start: Numbers,
    end: Numbers,
    demand: Numbers,
    decay: Weibull | Function | Numbers,
    holding: Function | Numbers,
    closing_stock: Numbers,
) -> Phase:
    weibull = isinstance(decay, Weibull)
    law = (decay.alpha, decay.beta, decay.onset) if weibull else (0, 1, 0)  # type: ignore[union-attr]
    if not weibull and not callable(decay):
        law = (decay, 1, 0)
    start, end, alpha, beta, onset = (
        x[..., None].astype(float) for x in np.broadcast_arrays(start, end, *law)
    )
    with np.errstate(all="ignore"):
        age = np.maximum(end - onset, 0)
        top = np.where(alpha == 0, 0, alpha * age**beta)
        reach = min(np.abs(top).max(initial=0), 710)
        steps = np.linspace(0, 1, 5 + int(reach / 3))
        edges = [start, end * steps[:: max(len(steps) // 4, 1)], end]
        edges.append(onset + age * steps ** (1 / beta))
        if weibull:
            depth = np.arange(1, 22 + int(reach / 1.3))
            edges.append(onset + age * 0.25 ** (depth / np.maximum(beta / 2, 1)))
        mesh = np.sort(np.clip(np.concatenate(edges, -1), start, end))
        half = np.diff(mesh) / 2
        t = mesh[..., :-1, None] + half[..., None] * (1 + _ROOTS)
        if callable(decay):
            hazard, last = _integrate(sample(decay, t), half)
        else:
            first = alpha * np.maximum(start - onset, 0) ** beta
            ages = np.maximum(t - onset[..., None], 0)
            hazard = alpha[..., None] * ages ** beta[..., None] - first[..., None]
            last = (top - first)[..., 0]
        factor = np.exp(hazard)
        rate = sample(holding, t) if callable(holding) else 1.0
        carried, carried_last = _integrate(rate / factor, half)
        held = ((carried * factor) @ _WEIGHTS * half).sum(-1)
        lost = (np.expm1(hazard) @ _WEIGHTS * half).sum(-1)
        bought = (factor @ _WEIGHTS * half).sum(-1)
        scale = 1.0 if callable(holding) else holding
        results = (
            demand * bought + closing_stock * np.exp(last),
            demand * lost + closing_stock * np.expm1(last),
            scale * (demand * held + closing_stock * np.exp(last) * carried_last),
        )
    results = np.broadcast_arrays(*results)
    return Phase(*(np.where(np.abs(last) > 700, np.inf, x)[()] for x in results))


def deplete(
    duration: Numbers,
    demand: Numbers,
    decay: Weibull | Function | Numbers = 0.0,
    holding: Function | Numbers = 1.0,
    closing_stock: Numbers = 0.0,
) -> Phase:
    """Run stock down to `closing_stock` over [0, duration]."""
    return _sweep(0.0, duration, demand, decay, holding, closing_stock)


def stock_level(
    t: Numbers,
    duration: Numbers,
    demand: Numbers,
    decay: Weibull | Function | Numbers = 0.0,
    closing_stock: Numbers = 0.0,
) -> Numbers:
    """Return the stock I(t), for t in [0, duration]."""
    return _sweep(t, duration, demand, decay, 1.0, closing_stock).opening_stock
