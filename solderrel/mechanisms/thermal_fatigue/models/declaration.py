"""What must be known of a life model before it is loaded.

Each model's ``__init__.py`` lists its declarations as ``DECLARED``. They are read at every start,
while `solderrel.design.keys` loads, so they import neither that module nor any physics.
"""

from collections.abc import Mapping
from typing import Literal, NamedTuple

from solderrel.design.sections import Key


class Declaration(NamedTuple):
    """A life model's name, keys and standing, known before its physics is loaded."""

    name: str
    attribute: str = "MODEL"
    """The name of its `Model` in the folder's ``model.py``."""
    keys: Mapping[str, Key] = {}
    """The keys of a part that only models like it read."""
    default_for: tuple[str, ...] = ()
    """The families that get it unless a part names another. A later model takes a family over."""
    is_slow: bool = False
    """It takes seconds for each part, so it runs only when named."""
    fitted: Literal["elsewhere", "by its authors", "here", "here, on stored results"] = "elsewhere"
    """Whether its constants were fitted to the published tests of the catalog, and by whom.

    One that was fitted here has a ``cross_validation.py``, whose ``predictor`` leaves each source
    out. On stored results it can do so for the published tests alone.
    """
    data_sheet_error: float | None = None
    """Its root-mean-square ln error on those tests, where rules fill in what they do not state."""

    def can_refit(self, *, on_published: bool) -> bool:
        """Return whether it can be refitted to the published tests, or else to a user's."""
        return self.fitted == "here" or (on_published and self.fitted == "here, on stored results")
