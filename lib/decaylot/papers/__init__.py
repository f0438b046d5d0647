"""One package for each paper. `NAMES` lists them in the order of the book."""

NAMES = (
    "mishra_shah",
    "mandal",
    "kumar",
    "sharma_vasdev",
    "mishra_mallick",
)
METHODS = ("paper", "exact")
