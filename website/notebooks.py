"""Run notebooks and store their outputs: `python -m website.notebooks FILE...`."""

import sys
from pathlib import Path

import nbformat
from nbclient import NotebookClient


def store_outputs(file: Path) -> None:
    """Leave out timings and versions, so that only a changed output makes a diff."""
    notebook = nbformat.read(file, as_version=4)
    client = NotebookClient(notebook, record_timing=False, coalesce_streams=True)
    client.execute(cwd=file.parent)
    notebook.metadata.language_info = {"name": "python"}
    nbformat.write(notebook, file)


if __name__ == "__main__":
    for name in sys.argv[1:]:
        print(f"Running {name}", flush=True)
        store_outputs(Path(name))
