"""What we found in a paper, under an id that people can cite."""

from dataclasses import dataclass

from decaylot.validation import require_choice

# In order of weight.
EFFECTS = {
    "conclusion": "changes a conclusion",
    "numbers": "changes numbers",
    "none": "changes no result",
}


@dataclass(frozen=True)
class Finding:
    """One finding about one paper.

    Attributes
    ----------
    id
        Permanent: never reused, and never given another meaning.
    place
        Where in the paper.
    statement
        One sentence, in Markdown with math between dollar signs.
    effect
        "conclusion", "numbers" or "none".
    maybe_our_copy
        True if the fault may lie in our machine-extracted copy, not in the paper.
    """

    id: str
    place: str
    statement: str
    effect: str
    maybe_our_copy: bool = False

    def __post_init__(self) -> None:
        require_choice("effect", self.effect, EFFECTS)
