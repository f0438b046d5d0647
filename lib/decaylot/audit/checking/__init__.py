"""Check a reader's own table against a reader's own model.

`sources` and `workbook` turn a file into grids of text, `layout` finds the table in
them, and `names` and `notation` read its headers and its numbers. `model` calls the
reader's function, `check` gives the verdicts, and `hints` weighs the `slips`.
"""
