"""The terms in which a part's form is laid out."""

from dataclasses import dataclass, field


@dataclass(frozen=True)
class Way:
    """One way to give something. Its `keys` show only while it is chosen, and the first is required."""

    label: str
    keys: tuple[str, ...]
    needs: tuple[str, ...] = ()


@dataclass(frozen=True)
class When:
    """Its `keys` show only while the choice under `key` has one of the `values`. Those in `needs` are required."""

    key: str
    values: tuple[str, ...]
    keys: tuple[str, ...]
    needs: tuple[str, ...] = ()


@dataclass(frozen=True)
class Layout:
    #: Keys in order. If any are listed, other optional keys go under "More". WAY places the choice of way.
    main: tuple[str, ...] = ()
    labels: dict[str, str] = field(default_factory=dict)
    #: Help in place of the schema's description.
    notes: dict[str, str] = field(default_factory=dict)
    way_label: str = ""
    ways: tuple[Way, ...] = ()
    #: A second choice, which is independent of the first. OTHER_WAY places it.
    other_label: str = ""
    other_ways: tuple[Way, ...] = ()
    #: A key, one of its values, and the only keys that go with that value. They go with no other value.
    special: tuple[str, str, tuple[str, ...]] | None = None
    whens: tuple[When, ...] = ()

    @property
    def choices(self) -> dict[str, tuple[str, tuple[Way, ...]]]:
        """Each choice of way, by its key in a draft."""
        both = {WAY: (self.way_label, self.ways), OTHER_WAY: (self.other_label, self.other_ways)}
        return {key: each for key, each in both.items() if each[1]}

    def selectors(self) -> list[str]:
        """The choices that decide which other keys show."""
        return [*(self.special or ())[:1], *(each.key for each in self.whens)]


WAY, OTHER_WAY = "$way", "$other_way"
#: The way of a material that has no key for its strength.
BY_AGE = "$age"
#: As a layout's `main`, it puts every optional key under "More".
FOLDED = ("$none",)
