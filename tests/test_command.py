"""The `decaylot` command, in the checkout and installed away from it."""

import os
import shutil
import subprocess
import sys

import pandas as pd
import pytest

from decaylot import reproduce
from decaylot.cli import main


def run(*command, **options):
    done = subprocess.run(command, capture_output=True, text=True, **options)
    assert done.returncode == 0, done.stdout + done.stderr
    return done.stdout


def read(path):
    return pd.read_csv(path, dtype={"printed": str})


def test_the_csv_keeps_printed_zeros_and_full_precision(tmp_path, capsys):
    main(["reproduce", "--paper", "mandal", "--csv", str(tmp_path / "out.csv")])
    written = read(tmp_path / "out.csv")
    assert "784.00" in set(written["printed"])
    expected = list(reproduce("mandal")["recomputed"])
    assert list(written["recomputed"]) == pytest.approx(expected, rel=1e-14)
    assert capsys.readouterr().out.splitlines()[1].split()[:2] == ["mandal", "87"]


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        (["--paper", "kumer"], "kumar"),
        (["--csv", "no/such/folder.csv"], "cannot write"),
    ],
)
def test_bad_arguments_get_a_message(arguments, message, capsys):
    with pytest.raises(SystemExit, match="2"):
        main(["reproduce", *arguments])
    assert message in capsys.readouterr().err


@pytest.mark.parametrize("source", ["wheel", "git"])
def test_it_works_when_installed(source, tmp_path, pytestconfig):
    if source == "git" and not shutil.which("git"):
        pytest.skip("needs git")
    project, target = tmp_path / "project", tmp_path / "installed"
    shutil.copytree(pytestconfig.rootpath / "lib", project / "lib")
    for name in ("pyproject.toml", "README.md", "LICENSE", ".gitignore"):
        shutil.copy(pytestconfig.rootpath / name, project)
    if source == "wheel":
        run(sys.executable, "-m", "hatchling", "build", "-t", "wheel", cwd=project)
        (package,) = (project / "dist").glob("*.whl")
    else:
        git = ["git", "-c", "user.name=test", "-c", "user.email=test@example.invalid"]
        for step in ("init", "add .", "commit --no-gpg-sign -m test"):
            run(*git, *step.split(), cwd=project)
        package = f"git+{project.as_uri()}"
    offline = ["--no-index", "--no-deps", "--no-build-isolation", "--no-cache-dir"]
    run(sys.executable, "-m", "pip", "install", *offline, "--target", target, package)

    away = {"cwd": tmp_path, "env": os.environ | {"PYTHONPATH": str(target)}}
    where = run(sys.executable, "-c", "import decaylot as d; print(d.__file__)", **away)
    assert where.startswith(str(target))
    run(sys.executable, "-m", "decaylot", "reproduce", "--csv", "all.csv", **away)
    assert list(read(tmp_path / "all.csv")["verdict"]) == list(reproduce()["verdict"])


def test_reproducing_loads_no_optional_package():
    script = "import sys, decaylot; decaylot.reproduce(); print(*sys.modules)"
    loaded = set(run(sys.executable, "-c", script).split())
    assert "scipy" in loaded
    assert not loaded & {"matplotlib", "sympy", "openpyxl", "IPython"}
