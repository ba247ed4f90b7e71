"""`frozen` against the standard library's frozen dataclass, on the same class."""

import inspect
import pickle
from dataclasses import FrozenInstanceError, asdict, dataclass, field, replace
from functools import cached_property

import pytest

from solderrel.design.inputs import Input
from solderrel.frozen import frozen


def joint_class(decorator):
    @decorator
    class Pad:
        width: float
        tags: tuple = field(default_factory=tuple)

    @decorator
    class Joint(Pad):
        height: float = 0.1
        note: str = field(default="", compare=False, repr=False, kw_only=True)

        def __post_init__(self):
            if self.width <= 0:
                raise ValueError("no width")

        @cached_property
        def aspect(self):
            return self.height / self.width

    return Joint


OURS, STANDARD = joint_class(frozen), joint_class(dataclass(frozen=True))
BEHAVIOURS = {
    "repr": lambda cls: repr(cls(2.0, note="a")),
    "fields": lambda cls: asdict(replace(cls(2.0, ("a",), 0.3), note="b")),
    "equal": lambda cls: [cls(2.0) == other for other in (cls(2.0, note="a"), cls(3.0), 2.0)],
    "hash": lambda cls: len({cls(2.0), cls(2.0, note="a"), cls(3.0)}),
    "cached": lambda cls: cls(2.0).aspect,
    "signature": lambda cls: [
        (each.name, each.kind, each.annotation)
        for each in inspect.signature(cls).parameters.values()
    ],
}


@pytest.mark.parametrize("behaviour", BEHAVIOURS)
def test_it_behaves_as_the_standard_one(behaviour):
    assert BEHAVIOURS[behaviour](OURS) == BEHAVIOURS[behaviour](STANDARD)


@pytest.mark.parametrize("cls", [OURS, STANDARD])
@pytest.mark.parametrize(
    ("misuse", "error"),
    [
        (lambda cls: cls(), TypeError),
        (lambda cls: cls(2.0, (), 0.1, "a"), TypeError),
        (lambda cls: cls(0.0), ValueError),
        (lambda cls: setattr(cls(2.0), "width", 3.0), FrozenInstanceError),
        (lambda cls: delattr(cls(2.0), "width"), FrozenInstanceError),
    ],
)
def test_it_refuses_what_the_standard_one_does(cls, misuse, error):
    with pytest.raises(error):
        misuse(cls)


def test_without_eq_only_the_same_object_is_equal():
    @frozen(eq=False)
    class Mesh:
        nodes: int

    assert len({Mesh(1), Mesh(1)}) == 2


def test_it_can_be_sent_to_another_process():
    assert pickle.loads(pickle.dumps(Input(1.0, "file"))) == Input(1.0, "file")
