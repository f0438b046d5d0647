"""The book's pages, as _toc.yml lists them."""

import json
import re
from pathlib import Path

import yaml

ROOT = Path(__file__).parents[1]
SITE = ROOT / "_build" / "html"


def parts() -> dict[str, list[str]]:
    """Name each page, under its part's caption. The front page's caption is empty."""
    toc = yaml.safe_load((ROOT / "_toc.yml").read_text(encoding="utf-8"))
    return {"": [Path(toc["root"]).name]} | {
        part["caption"]: [Path(chapter["file"]).name for chapter in part["chapters"]]
        for part in toc["parts"]
    }


def pages() -> list[str]:
    """Name every page, in order."""
    return [name for names in parts().values() for name in names]


def notebook_titles() -> dict[str, str]:
    """Read the title of each page that is a notebook."""
    titles = {}
    for name in pages():
        if (file := ROOT / "chapters" / f"{name}.ipynb").exists():
            cells = json.loads(file.read_text(encoding="utf-8"))["cells"]
            heading = re.match(r"# (.+)", "".join(cells[0]["source"]))
            if heading is None:
                raise ValueError(f"{file.name} must begin with a title, as '# Title'")
            titles[name] = heading[1]
    return titles
