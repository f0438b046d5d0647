"""Tables, figures and text for notebooks. Computes no result."""

from decaylot.report.cycle import cycle_figure
from decaylot.report.figure import Figure
from decaylot.report.figures import verdict_figure
from decaylot.report.hints import hint_table
from decaylot.report.prose import citation, claim_evidence, equations, finding, text
from decaylot.report.tables import claims_table, table, verdict_table

__all__ = [
    "Figure",
    "citation",
    "claim_evidence",
    "claims_table",
    "cycle_figure",
    "equations",
    "finding",
    "hint_table",
    "table",
    "text",
    "verdict_figure",
    "verdict_table",
]
