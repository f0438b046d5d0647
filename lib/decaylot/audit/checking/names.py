"""Pair headers, as they are typeset, with names, as they are written in Python."""

import re
import unicodedata
from collections.abc import Callable, Iterable, Sequence
from functools import lru_cache

_SMALL = {
    letter: unicodedata.name(letter).split()[-1].lower().replace("lamda", "lambda")
    for letter in "αβγδεζηθικλμνξοπρστυφχψω"
}
_GREEK = str.maketrans(_SMALL | {k.upper(): v.title() for k, v in _SMALL.items()})
_GREEK_NAME = re.compile(rf"({'|'.join(_SMALL.values())})_?\d*", re.IGNORECASE)


def _spelled(header: str) -> str:
    """Spell out Greek letters and subscripts, and drop stars and markup."""
    text = unicodedata.normalize("NFKC", header).translate(_GREEK)
    return "_".join(re.sub(r"\^?\{?[*∗⋆★†]|[$\\{}`]", "", text).split())


def _symbol(header: str) -> str:
    return re.sub("[-_]", "", _spelled(header))


@lru_cache(maxsize=1024)
def loosest(header: str) -> str:
    """Reduce a header to what survives any typesetting.

    Examples
    --------
    >>> [loosest(header) for header in ["α", " ALPHA ", "T₁*", "TC (per year)"]]
    ['alpha', 'alpha', 't1', 'tc']
    """
    return re.sub(r"(?<=.)[(\[][^()\[\]]*[)\]]$", "", _symbol(header)).casefold()


_LIKENESSES: list[Callable[[str], str]] = [
    str,
    _symbol,
    lambda header: _symbol(header).casefold(),
    loosest,
]


def pair(headers: Sequence[str], names: Iterable[str]) -> dict[str, str]:
    """Give each header its name, if it has one. The closest likenesses go first.

    Examples
    --------
    >>> pair(["t₁", "T₁*", "ALPHA", "x"], ["alpha", "T1", "t1"])
    {'t₁': 't1', 'T₁*': 'T1', 'ALPHA': 'alpha'}
    """
    pairs: dict[str, str] = {}
    free = list(dict.fromkeys(names))
    for key in _LIKENESSES:
        waiting = [header for header in headers if header not in pairs]
        for header in waiting:
            if fits := [name for name in free if key(name) == key(header)]:
                rivals = [other for other in waiting if key(other) == key(header)]
                if len(fits) > 1 or len(rivals) > 1:
                    raise ValueError(
                        f"{' and '.join(map(repr, rivals))} could stand for "
                        f"{' or '.join(map(repr, fits))}, which is ambiguous; "
                        "give each column its own, exact name"
                    )
                pairs[header] = fits[0]
                free.remove(fits[0])
    return pairs


def keywords(headers: Sequence[str]) -> dict[str, str]:
    """Name the inputs of a function that takes any keyword.

    Latin letters keep their case, since a and A often differ. Greek ones lose it,
    unless the table has both.

    Examples
    --------
    >>> list(keywords(["α", "BETA", "t₁", "A", "δ", "Δ"]).values())
    ['alpha', 'beta', 't1', 'A', 'delta', 'Delta']
    """
    names = {header: _spelled(header) for header in headers}
    for header, name in names.items():
        if _GREEK_NAME.fullmatch(name) and name.lower() not in names.values():
            names[header] = name.lower()
    return names
