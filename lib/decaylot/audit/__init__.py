"""Printed numbers, verdicts, findings and claims. Knows no inventory model."""
