"""What a document is about, with the few things that several of its chapters need."""

import datetime
from collections.abc import Iterator
from dataclasses import dataclass, field
from functools import cached_property
from typing import ClassVar

from engine.bridge import Bridge
from engine.bridge.frame import Frame
from engine.bridge.imported import Imported
from engine.bridge.model import analysis_of
from engine.bridge.units import units_of
from engine.loading import LEVEL_TITLES, LEVELS, LoadingSet
from engine.loading.model import FOOT_RATINGS
from engine.rating.deck_results import filed_key
from engine.rating.result import DeckResult, Governing, LevelResult, RatingResult, SpecialCase
from engine.record import Notice
from engine.results.pictures import Figure
from reports.assets import Assets
from reports.context import ReportContext, Signature
from reports.words import defect_tags

LOGO_PIXELS = 700
#: Drawings and working are printed for so many special vehicles, those with the least reserve.
MOST_SPECIALS = 4
STATUS_WORDS = {
    "draft": "Draft: not checked or approved",
    "aip": "Draft: awaiting Approval in Principle",
    "in_progress": "Draft: in progress",
    "submitted": "Draft: submitted for checking",
    "checked": "Draft: checked, awaiting approval",
    "approved": "Approved",
    "withdrawn": "Withdrawn",
    "superseded": "Superseded",
}


@dataclass
class Subject:
    """A structure before it is rated, as an Approval in Principle sees it."""

    model: Bridge | None
    loading: LoadingSet
    context: ReportContext
    assets: Assets = field(default_factory=Assets, kw_only=True)

    @property
    def reference(self) -> str:
        return self.context.structure.reference or (self.model.reference if self.model else "")

    @property
    def name(self) -> str:
        given = self.context.structure.name or (self.model.name if self.model else "")
        return given or self.reference or "Unnamed structure"

    @property
    def year_built(self) -> int | None:
        return self.context.structure.year_built or (self.model.year_built if self.model else None)

    @property
    def imported(self) -> bool:
        return self.model is not None and isinstance(self.model.deck, Imported)

    @property
    def frame(self) -> bool:
        return self.model is not None and isinstance(self.model.deck, Frame)

    @property
    def plate(self) -> bool:
        return self.model is not None and analysis_of(self.model.deck) == "plate"

    @cached_property
    def date(self) -> datetime.date:
        return self.context.date or datetime.date.today()

    @property
    def category(self) -> int | None:
        if self.context.category is None and self.context.aip:
            return self.context.aip.category
        return self.context.category

    @property
    def loading_confirmed(self) -> bool:
        return bool(self.context.loading_confirmed_by or self.context.loading_confirmed_on)

    @cached_property
    def logo(self) -> tuple[str, str]:
        """Its address, or else why it cannot be shown."""
        data = self.context.logo
        return self.assets.picture(data, LOGO_PIXELS, lossless=True) if data else ("", "")


@dataclass
class Rated(Subject):
    result: RatingResult
    is_whole: ClassVar[bool] = True

    @property
    def explains(self) -> bool:
        """Whether its calculations are the first in the report, and so say how they are to be read."""
        return not self.decks

    @property
    def bridge(self) -> Bridge:
        assert self.model
        return self.model

    @property
    def loading_confirmed(self) -> bool:
        return self.result.loading.confirmed

    @property
    def status(self) -> str:
        return STATUS_WORDS.get(self.context.status, STATUS_WORDS["draft"])

    @property
    def rating(self) -> str:
        return self.result.headline

    @property
    def deciding(self) -> LevelResult:
        return self.result.levels[self.result.deciding_level]

    @property
    def deciding_figures(self) -> list[Figure]:
        """Of the element that decides the rating, if one does: its plots, and then its drawings."""
        elements = (each for each in self.result.elements if each.name == self.deciding.element)
        return [f for e in elements for f in (*e.cases[self.result.deciding_level].figures, *e.figures)]

    def plans(self, case: Governing) -> list[Figure]:
        """Of a plate under one loading, but for those that are printed with its plastic analysis."""
        printed = self.result.plastic.figures if self.result.plastic else ()
        return [each for each in case.figures if each not in printed]

    @property
    def service_class(self) -> str:
        """Of a prestressed deck, in a word or two."""
        found = self.result.prestress
        if not (found and found.stresses):
            return ""
        given = found.service[found.stresses.level].sls_class
        return given if given.isdigit() else "Not met" if given == "none" else "Beyond 2"

    @property
    def every_level(self) -> list[LevelResult]:
        return [*self.result.levels.values(), *self.result.fire_engines.values()]

    @cached_property
    def featured(self) -> list[tuple[LevelResult, str]]:
        """The levels whose diagrams and working are printed, each with the reason."""
        reasons = {self.result.deciding_level: "The level that decides the rating"}
        if self.result.footbridge:
            reasons = {key: reasons.get(key, "The other loading") for key in self.result.levels}
        reasons.setdefault(self.result.rating, "The level achieved")
        reasons.setdefault(self.context.required_level, "The level required")
        return [(self.result.levels[key], why) for key, why in reasons.items() if key in self.result.levels]

    @cached_property
    def featured_specials(self) -> list[SpecialCase]:
        """The governing case of each special vehicle whose working is printed, the worst first."""
        worst = sorted(self.result.special_vehicles.values(), key=lambda each: each.reserve_factor)
        return [each.cases[each.governing] for each in worst[:MOST_SPECIALS]]

    @property
    def model_2_level(self) -> str:
        """What K amounts to, as a sentence."""
        model = self.result.model_2
        if model and model.level in LEVELS:
            return f"That is enough for {LEVEL_TITLES[model.level].replace('Normal', 'normal')}."
        if model and model.level == "none":
            return "That is enough for no level."
        return "No level whose K is known is met." if model and model.required else "No level's K is known."

    @property
    def names_members(self) -> bool:
        """Whether a position means little without its member."""
        return self.imported or self.frame or self.plate or self.result.plan is not None

    @property
    def required(self) -> str:
        found, required = self.result.footbridge, self.context.required_level
        if not found or required in LEVELS:
            return LEVEL_TITLES.get(required, "")
        return f"Crowd of {found.required_kn_m2:g} kN/m²" + " and the service vehicle" * bool(
            found.service_vehicle_verdict
        )

    @property
    def meets_requirement(self) -> bool:
        rating, required = self.result.rating, self.context.required_level
        if self.result.footbridge:
            return rating == FOOT_RATINGS[-1] and required not in LEVELS
        return rating in LEVELS and required in LEVELS and LEVELS.index(rating) <= LEVELS.index(required)

    @property
    def unexplained(self) -> list[Notice]:
        """Checks that were not made, and have no accepted reason."""
        return [each for each in self.result.not_assessed if not self.context.accepted_reasons.get(each.key)]

    @cached_property
    def tags(self) -> list[str]:
        """Of the defects, as the drawings show them."""
        return defect_tags(self.bridge)

    def tagged(self, index: int, title: str) -> str:
        return f"{self.tags[index]}: {title.removeprefix(f'{self.tags[index]}: ')}"

    def signed(self, role: str) -> list[Signature]:
        return [each for each in self.context.signatures if each.role == role]

    @cached_property
    def decks(self) -> list["RatedDeck"]:
        units = {each.name: each for each in units_of(self.bridge)}
        return [
            RatedDeck(
                units[each.name].bridge,
                self.loading,
                self.context,
                each.result,
                self,
                each,
                assets=self.assets,
            )
            for each in self.result.decks
        ]

    @property
    def deciding_working(self) -> str:
        """Its anchor."""
        own: Iterator[Rated] = (each for each in self.decks if each.deck.name == self.deciding.deck_name)
        holder = next(own, self)
        level, plastic = self.deciding, holder.result.plastic
        collapses = plastic and plastic.figures and level.figures == plastic.figures
        return holder.place_of("bounds" if collapses else "calculations")

    def place_of(self, part: str) -> str:
        """The anchor of a part of the report."""
        return part

    def anchor(self, key: str) -> str:
        """Of a calculation. Its key holds users' names, so the anchor is its place in the result."""
        return f"calculation-{list(self.result.calculations).index(key)}"

    def title_of(self, key: str) -> str:
        """Of a calculation, as it is headed where it is printed."""
        return self.result.calculations[key].title


@dataclass
class RatedDeck(Rated):
    """One part of a bridge. It prints the working that decides its own rating, and any that governs the bridge."""

    whole: Rated
    deck: DeckResult
    is_whole: ClassVar[bool] = False

    @property
    def explains(self) -> bool:
        return self.number == 0

    def _governs(self, case: Governing) -> bool:
        return (case.deck or case).deck_name == self.deck.name

    @cached_property
    def featured(self) -> list[tuple[LevelResult, str]]:
        own = {each.title: each for each in self.result.levels.values()}
        reasons = {each.title: why for each, why in self.whole.featured if self._governs(each)}
        reasons.setdefault(self.deciding.title, "The level that decides its own rating")
        return [(own[title], why) for title, why in reasons.items()]

    @cached_property
    def featured_specials(self) -> list[SpecialCase]:
        titles = [each.title for each in self.whole.featured_specials if self._governs(each)]
        return [e for each in self.result.special_vehicles.values() for e in each.cases if e.title in titles]

    @property
    def number(self) -> int:
        return [each.name for each in self.whole.result.decks].index(self.deck.name)

    def place_of(self, part: str) -> str:
        return f"{part}-of-{self.number}"

    def anchor(self, key: str) -> str:
        """Materials and defects are printed with the whole bridge."""
        if key in [e.working for e in self.result.materials] + [e.working for e in self.result.defects]:
            return self.whole.anchor(filed_key(self.number, self.result, key))
        return self.place_of(super().anchor(key))

    def title_of(self, key: str) -> str:
        if key in [each.working for each in self.result.defects]:
            return self.whole.title_of(filed_key(self.number, self.result, key))
        return super().title_of(key)
