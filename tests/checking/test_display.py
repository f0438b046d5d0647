"""The book's helpers show a checked table, and a reader's text stays text."""

import csv
import io
import shutil
import subprocess

import pandas as pd
import pytest

from decaylot import check_table, report

ODD = [
    "=1+1",
    "+A1",
    "-2+3",
    "@SUM(A1)",
    "<script>alert(1)</script>",
    '"><img src=x>',
    r"\undefined{x} & 5% #_^~",
    r"$\frac$ 1",
    r"\$ $x^$ 1",
]


@pytest.fixture(scope="module")
def result():
    """Odd text in headers, inputs, results and the model's own refusals."""
    names = ["@SUM(A1) <b>", r"$\undefined$ 5%"]

    def solve(**inputs):
        (text,) = inputs.values()
        if "script" in text:
            raise ValueError(text)
        return dict.fromkeys(names, 2)

    table = pd.DataFrame({"=x<i>&": ODD, names[0]: ODD, names[1]: "2.0"})
    return check_table(table, solve, names)


@pytest.fixture(scope="module")
def tables(result):
    layouts = [report.verdict_table(result, layout=name) for name in ("wide", "tall")]
    return [*layouts, report.hint_table(result)]


def test_csv_holds_no_formula(result, tables):
    assert len(result) == 2 * len(ODD)
    for text in [result.to_csv(index=False), *(table.to_csv() for table in tables)]:
        cells = [cell for row in csv.reader(io.StringIO(text)) for cell in row]
        assert any("=1+1" in cell for cell in cells)
        assert not [cell for cell in cells if cell.startswith(("=", "+", "-", "@"))]


def test_html_holds_no_tag_of_the_readers(result, tables):
    for html in [result.to_html(), *(table._repr_html_() for table in tables)]:
        assert "&lt;script&gt;" in html
        assert not [tag for tag in ("<script", "<img", "<b>", "<i>") if tag in html]


def test_latex_holds_no_command_of_the_readers(tables):
    for table in tables:
        assert r"\textbackslash{}undefined" in table.to_latex()
        assert r"\undefined" not in table.to_latex()


@pytest.mark.skipif(not shutil.which("pdflatex"), reason="needs pdflatex")
def test_latex_compiles(tables, tmp_path):
    head = r"\documentclass{article}\usepackage{booktabs}\begin{document}"
    parts = [head, *(table.to_latex() for table in tables), r"\end{document}"]
    (tmp_path / "tables.tex").write_text("\n".join(parts), encoding="utf-8")
    command = ["pdflatex", "-halt-on-error", "-no-shell-escape", "tables.tex"]
    run = subprocess.run(command, cwd=tmp_path, input=b"", capture_output=True)
    assert run.returncode == 0, run.stdout[-500:]


def test_the_figure_does_not_read_a_header_as_mathematics(result):
    labels = [ax.get_ylabel() for ax in report.verdict_figure(result).axes]
    assert labels == ["'@SUM(A₁) <b>", r"\$\undefined\$ 5%"]


def test_refused_rows_and_unreadable_cells_are_shown():
    text = "α,y\n0,1.0\n0.5,2.0\n0.25,4.O"
    result = check_table(text, lambda alpha: {"y": 1 / alpha}, ["y"])
    assert report.verdict_table(result).cells.to_numpy().tolist() == [
        ["0", "1.0", "–", "✗"],
        ["0.5", "2.0", "2.0", "✓"],
        ["0.25", "4.O", "4", "✗"],
    ]
    assert report.verdict_figure(result).axes[0].get_xlabel() == "α"
    assert report.hint_table(result).cells["where"].tolist() == ["α=0", "α=0.25"]


def test_a_hint_is_listed_once():
    text = "x,y\n1.234,12.340\n2.345,23.450\n3.456,34.560"
    result = check_table(text, lambda x: {"y": 5 * x}, ["y"])
    hint = "The column may hold y × 2: then 3 of 3 match."
    assert report.hint_table(result).cells.to_numpy().tolist() == [["y", hint]]
    assert "None." in repr(report.hint_table(result.assign(hint="")))


def test_a_repeated_row_with_an_empty_cell_keeps_its_numbers():
    results = check_table("x,y,z\n1,,5\n1,2,6", lambda x: {"y": 2, "z": 5}, ["y", "z"])
    cells = report.verdict_table(results).cells
    assert list(cells["y", "printed"]) == ["", "2"]
    assert list(cells["z", "printed"]) == ["5", "6"]
