"""What a rating from imported effects leaves out or takes for granted."""

import math
from collections import Counter, defaultdict
from collections.abc import Collection, Iterable, Iterator, Mapping, Sequence

from engine.bridge.imported import Imported
from engine.checks.torsion.twisted import checks_torsion
from engine.cs455.columns import SHORT_COLUMN
from engine.loading import LEVEL_TITLES, LEVELS
from engine.loading.cases import LoadCase
from engine.loading.combinations import Loads
from engine.loading.model import FOOT_LEVELS
from engine.loading.special import CASES
from engine.mechanics.limits import N, T
from engine.members.member import Member
from engine.members.sections import SectionBuilder
from engine.members.statements import statement
from engine.rating.imported.statements import stated
from engine.record import Notice, Notices

_SHOWN = 8
#: Of the Euler load of the uncracked section. Cracked, it then gains about a tenth in moment.
_NEGLIGIBLE_THRUST = 0.03


def _listed(items: Sequence[str]) -> str:
    return "; ".join(items[:_SHOWN]) + (f"; and {len(items) - _SHOWN} more" if len(items) > _SHOWN else "")


def _is_column(member: Member) -> bool:
    """Whether an element checks the whole of it as a column or a wall."""
    loaded = (each.loads.member for each in member.bridge.elements if each.type in ("column", "wall"))
    return any(each and each.name == member.spans[0].name and each.at_m is None for each in loaded)


class Uncovered:
    """The greatest effects that no check covers, by member."""

    def __init__(self) -> None:
        self._most: dict[str, dict[str, float]] = defaultdict(dict)
        #: The sections that carry a torque.
        self.twisted: dict[str, SectionBuilder] = {}

    def see(self, member: Member, x: float, loads: Loads) -> None:
        def peak(effect: int, sign: int) -> float:
            fixed, traffic = (
                sum(max(sign * float(each.effects[effect]) for each in group) for group in groups)
                for groups in (loads.fixed, loads.traffic)
            )
            return fixed + max(traffic, 0)

        section, name = member.section(x, "sagging"), member.spans[0].name
        builder, torque = member.zones.at(x).builder, max(peak(T, 1), peak(T, -1))
        if torque > 0:
            self.twisted[builder.name] = builder
        thrust = 0 if _is_column(member) else peak(N, 1)
        span = member.span_at(x)
        length, profile = (span.end - span.start) * 1e3, section.profile
        slender = length >= SHORT_COLUMN * profile.depth
        euler = math.pi**2 * section.concrete.modulus * profile.inertia / length**2 / 1e3
        for key, value, least in (
            ("torsion", 0 if checks_torsion(builder.given) else torque, 0.05),
            ("tension", peak(N, -1), 0.05),
            ("column", thrust, 0.1 * section.concrete.fcu * profile.area / 1e3),
            ("slender", thrust if slender else 0, _NEGLIGIBLE_THRUST * euler),
        ):
            if value >= least:
                self._most[key][name] = max(value, self._most[key].get(name, 0))

    def notices(self) -> Iterator[Notice]:
        for key, found in self._most.items():
            unit = "kNm" if key == "torsion" else "kN"
            ranked = sorted(found, key=lambda name: -found[name])
            yield stated(key, places=_listed([f"{found[name]:.1f} {unit} in {name}" for name in ranked]))


def unseen_positions(
    steps: Mapping[Member, Sequence[float]], positions: Mapping[str, Collection[float]]
) -> Iterator[Notice]:
    places = []
    for member, own in steps.items():
        critical = {round(x, 2) for x in own}
        far = [
            f"{x:g}"
            for x in sorted(critical)
            if min(abs(x - each) for each in positions[member.spans[0].name])
            > member.zones.at(x).builder.profile.depth / 4e3
        ]
        places += [f"{member.spans[0].name} at {', '.join(far)} m"] if far else []
    if places:
        yield stated("positions", places=_listed(places))


def unknown_reactions(places: Sequence[str]) -> Iterator[Notice]:
    if places:
        yield stated("reactions", places=_listed([*dict.fromkeys(places)]))


def imported_notices(deck: Imported, cases: Sequence[LoadCase], omitted: Iterable[Notice]) -> Notices:
    found, signs, levels = Notices(), deck.signs, {each.level for each in deck.load_cases}
    wanted = [each.name for each in cases if each.name in FOOT_LEVELS and each.kind == "level"]
    if missing := [
        LEVEL_TITLES[e].lower()
        for e in wanted or (*LEVELS, "fire_engine_1", "fire_engine_2")
        if e not in levels
    ]:
        found.not_assessed.append(stated("no-case", levels="; ".join(missing)))
    counts = Counter(each.name for each in cases if each.kind == "special")
    if partial := [name for name, count in counts.items() if count < len(CASES)]:
        found.not_assessed.append(stated("special-cases", names=", ".join(partial)))
    found.not_assessed += [*omitted, stated("imported-scope")]
    if all(each.kind != "surfacing" for each in deck.load_cases):
        found.warnings.append(statement("no-surfacing"))
    words = {"axial": signs.axial, "moment": signs.moment, "shear": signs.shear.replace("_", " ")}
    found.assumptions += [stated("imported", source=deck.source, **words), stated("imported-standing")]
    if any(row.n_kn for row in deck.effects):
        found.assumptions.append(stated("imported-axial"))
    return found
