"""What a report prints that is not in the bridge file, the loading set or the result.

Everything is optional: `ReportContext()` gives a draft of the calculation alone.
"""

import datetime
from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Literal

from engine.opinions.result import RatingOpinions
from reports.seal import SealKey

Status = Literal["draft", "aip", "in_progress", "submitted", "checked", "approved", "withdrawn", "superseded"]
SurveyKind = Literal["cover", "carbonation", "chloride", "half_cell"]


@dataclass(frozen=True, kw_only=True)
class StructureDetails:
    """The register's entry, in words. The reference, name and year fall back on the bridge file's."""

    reference: str = ""
    name: str = ""
    road: str = ""
    obstacle: str = ""
    place: str = ""
    latitude: float | None = None
    longitude: float | None = None
    form: str = ""
    year_built: int | None = None
    notes: str = ""


@dataclass(frozen=True, kw_only=True)
class Aip:
    """An Approval in Principle. It prints as a draft until `agreed_on` is given."""

    category: int | None = None
    scope: str = ""
    methods: tuple[str, ...] = ()
    strengths: tuple[str, ...] = ()
    loading: str = ""
    departures: tuple[str, ...] = ()
    proposed_by: str = ""
    proposed_on: datetime.date | None = None
    agreed_by: str = ""
    agreed_on: datetime.date | None = None
    conditions: str = ""
    expires_on: datetime.date | None = None


@dataclass(frozen=True, kw_only=True)
class ApprovalItem:
    """Something that the approver has to acknowledge."""

    title: str
    text: str = ""
    clause: str = ""
    #: The `Notice.key` in `RatingResult.technical_approval`, if it is one of those.
    key: str = ""
    agreed_in_aip: bool = False


@dataclass(frozen=True, kw_only=True)
class CheckItem:
    """An independent model that disagrees, has no result, leaves loadings out or was set aside."""

    title: str
    text: str
    #: The checker's note on the model.
    note: str = ""
    #: Each loading that differs: its title, the assessor's result, the checker's, and the change.
    loadings: tuple[tuple[str, ...], ...] = ()
    #: Whether approval overrules the model, and the approver's reason for that.
    disagrees: bool = False
    reason: str = ""


@dataclass(frozen=True, kw_only=True)
class Signature:
    role: Literal["assessor", "checker", "approver"]
    name: str
    organisation: str = ""
    team: str = ""
    signed_at: datetime.datetime | None = None
    input_hash: str = ""
    result_hash: str = ""
    #: Of the PDF that the person saw, which cannot be the one that prints their signature.
    pdf_hash: str = ""


@dataclass(frozen=True, kw_only=True)
class CheckComment:
    text: str
    subject: str = ""
    raised_by: str = ""
    raised_on: datetime.date | None = None
    response: str = ""
    closed_by: str = ""
    closed_on: datetime.date | None = None


@dataclass(frozen=True, kw_only=True)
class Photograph:
    data: bytes = field(repr=False)
    caption: str = ""
    taken_on: datetime.date | None = None
    #: The place of its defect in the bridge file's `deterioration`, from 0.
    defect_index: int | None = None


@dataclass(frozen=True, kw_only=True)
class Reading:
    """Cover or carbonation depth in mm, chloride in per cent, or half-cell potential in mV."""

    value: float
    #: The test point. Chloride readings with the same label make one profile.
    label: str = ""
    #: From the left end of the deck.
    position_m: float | None = None
    #: Across the deck. With `position_m`, half-cell readings are drawn as a map.
    offset_m: float | None = None
    #: Chloride only: the middle of the sample, below the surface.
    depth_mm: float | None = None


@dataclass(frozen=True, kw_only=True)
class Survey:
    kind: SurveyKind
    readings: tuple[Reading, ...] = ()
    location: str = ""
    surveyed_on: datetime.date | None = None
    #: Replaces the usual unit, as in "% by mass of concrete" or "mV, Ag/AgCl".
    unit: str = ""
    #: The specified cover, or for carbonation and chloride the cover to the bars. Drawn as a line.
    cover_mm: float | None = None
    #: A chloride content or potential that the surveyor compares the readings with. Drawn as a line.
    threshold: float | None = None
    note: str = ""


@dataclass(frozen=True, kw_only=True)
class PastDefect:
    """A record that no longer affects the rating."""

    title: str
    state: Literal["superseded", "repaired"]
    place: str = ""
    recorded_on: datetime.date | None = None
    closed_on: datetime.date | None = None
    note: str = ""


@dataclass(frozen=True, kw_only=True)
class ReportContext:
    structure: StructureDetails = StructureDetails()
    owner: str = ""
    #: PNG, JPEG, GIF, WebP, BMP or TIFF.
    logo: bytes | None = field(default=None, repr=False)
    demonstration: bool = False

    #: Today, if not given.
    date: datetime.date | None = None
    reference: str = ""
    revision: int | str | None = None
    #: Every page is marked DRAFT, WITHDRAWN or SUPERSEDED unless this is `approved`.
    status: Status = "draft"
    category: int | None = None
    aip: Aip | None = None
    #: Those with which category 0, which has no AIP, was agreed.
    conditions: str = ""
    approval_items: tuple[ApprovalItem, ...] = ()
    #: Each is on the first page and on the certificates.
    check_items: tuple[CheckItem, ...] = ()
    #: Why each check that was not assessed may be left out, by `Notice.key`.
    accepted_reasons: Mapping[str, str] = field(default_factory=dict)
    conclusions: str = ""
    recommendations: str = ""
    loading_confirmed_by: str = ""
    loading_confirmed_on: datetime.date | None = None
    review_date: datetime.date | None = None
    #: A key of `engine.loading.LEVELS`.
    required_level: str = ""
    signatures: tuple[Signature, ...] = ()
    comments: tuple[CheckComment, ...] = ()
    #: The report says that it is sealed with this key, and is.
    seal: SealKey | None = None

    photographs: tuple[Photograph, ...] = ()
    surveys: tuple[Survey, ...] = ()
    past_defects: tuple[PastDefect, ...] = ()
    #: The names of laboratory certificates that the service holds.
    certificates: tuple[str, ...] = ()

    #: Printed as an appendix.
    opinions: RatingOpinions | None = None
