"""Kumar's remarks on Table 1, and the paper's conclusion."""

from decaylot.audit.claims import Claim, Grid, Support, verified
from decaylot.papers import METHODS
from decaylot.papers.kumar.model import Parameters, solve
from decaylot.papers.kumar.reproduction import published_rows

# The results that each remark says rise with an input; it says that the others fall.
# We read s* as the price, S* as the profit, the second remark's α as a, and ω as α:
# of the readings that the paper allows, this agrees best with Table 1.
SAID_TO_RISE = {
    "A": {"T", "s", "q"},
    "a": {"s", "q"},
    "C1": {"s"},
    "C2": {"s", "profit"},
    "h": {"s", "profit"},
    "delta": {"s"},
    "alpha": {"s"},
    "beta": {"s"},
    "gamma": {"s", "profit"},
}
SWEEPS = {
    name: [
        getattr(Parameters(), name) * percent / 100 for percent in (50, 80, 120, 150)
    ]
    for name in SAID_TO_RISE
} | {"gamma": [0.475, 0.76, 0.95, 1]}
VARIATIONS = {"A": [20.0], "C2": [12.0]}


def claims() -> list[Claim]:
    grid, rows = Grid(solve, Parameters(), SWEEPS, VARIATIONS), published_rows()
    remarks = [
        grid.claim(
            f"Remark {number}",
            name,
            result,
            "rises" if result in rising else "falls",
            [row.printed[result] for row in rows if row.label.startswith(f"{name} ")],
        )
        for number, (name, rising) in enumerate(SAID_TO_RISE.items(), start=1)
        for result in ("T", "s", "q", "profit")
    ]
    return [*remarks, _shortage_costs_profit()]


def _shortage_costs_profit() -> Claim:
    short, full = (row.printed["profit"] for row in published_rows()[:2])

    def model(method: str) -> Support:
        short, full = (solve(Parameters(gamma=g), method).profit for g in (0.95, 1))
        call = f'`solve(Parameters(gamma=1), method="{method}").profit`'
        return verified(full > short, f"{call} is {full:.2f}, against {short:.2f}.")

    return Claim(
        "Section 4",
        "The example earns more without shortages.",
        verified(float(full) > float(short), f"Without: {full}. With: {short}."),
        *map(model, METHODS),
    )
