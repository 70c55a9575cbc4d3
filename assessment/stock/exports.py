"""A filtered list as a table or as GeoJSON. Each kind of rating has its own columns, so none passes for another."""

import datetime
import json
from collections import defaultdict
from collections.abc import Iterator
from typing import Any

from django.db.models import F, Q, QuerySet
from django.http import Http404, HttpResponse
from django.utils import timezone

from assessment.approval.models import Measure, State
from assessment.core.http import download
from assessment.forecast.models import outlook_overtaken
from assessment.register.levels import Level
from assessment.register.models import Structure, flag, overtaken
from assessment.stock.standing import STANDING, Basis, level_of
from assessment.tables import CONTENT_TYPES, write_table
from assessment.tables.limits import MAX_ROWS
from engine.errors import InputError

FORMATS = {**CONTENT_TYPES, "geojson": "application/geo+json"}
_LEVELS, _YES_NO = dict(Level.choices), {True: "yes", False: "no"}


def _footbridge(holder: str, key: str) -> F:
    return F(f"{holder}__footbridge__{key}")


#: By GeoJSON's key: the table's heading, the source, and the words for its values.
COLUMNS: dict[str, tuple[str, Any, dict[Any, Any]]] = {
    "id": ("Spanrate id", F("pk"), {}),
    "owner": ("Owner", F("owner__name"), {}),
    "reference": ("Reference", F("reference"), {}),
    "name": ("Name", F("name"), {}),
    "road": ("Road carried", F("road"), {}),
    "obstacle": ("Obstacle crossed", F("obstacle"), {}),
    "place": ("Place", F("place"), {}),
    "latitude": ("Latitude", F("latitude"), {}),
    "longitude": ("Longitude", F("longitude"), {}),
    "form": ("Form", F("form"), dict(Structure.Form.choices)),
    "year_built": ("Year built", F("year_built"), {}),
    "required_level": ("Required level", F("required_level"), _LEVELS),
    "basis": ("Basis", STANDING["basis"], dict(Basis.choices)),
    "approved_capacity": ("Approved capacity", F("capacity__level"), _LEVELS),
    "approved_on": ("Approved on", F("approved_at"), {}),
    "review_on": ("Review by", F("capacity__review_on"), {}),
    "overtaken": ("Overtaken", flag(overtaken()), _YES_NO),
    "calculated_rating": ("Latest calculated rating", F("rated_rank"), _LEVELS),
    "earlier_rating": ("Earlier rating, imported and not approved", F("earlier_rating__level"), _LEVELS),
    "earlier_year": ("Year of earlier rating", F("earlier_rating__year"), {}),
    "sub_standard_since": ("Sub-standard since", F("record__opened_on"), {}),
    "interim_measures": ("Interim measures", F("record__pk"), {}),
    "measures_review_on": ("Review measures by", F("record__review_on"), {}),
    "assessment_in_hand": ("Assessment in hand", F("in_hand__state"), dict(State.choices)),
    "forecast_level": ("Level that is forecast", F("outlook__level"), _LEVELS),
    "forecast_lost_by": ("Year by which it is lost", F("outlook__year"), {}),
    "forecast_partial": ("Forecast leaves out some deterioration", F("outlook__partial"), _YES_NO),
    "forecast_overtaken": ("Forecast overtaken", flag(outlook_overtaken()), _YES_NO),
    "is_invented": ("Invented", F("is_invented"), _YES_NO),
    "check_overruled": ("Check overruled", flag(Q(capacity__disputed=True)), _YES_NO),
    "limit_too_high": ("Weight limit too high", F("limit_too_high"), _YES_NO),
    "approved_crowd_kn_m2": ("Approved crowd, kN/m²", _footbridge("capacity", "crowd_kn_m2"), {}),
    "calculated_crowd_kn_m2": ("Calculated crowd, kN/m²", _footbridge("latest_rating", "crowd_kn_m2"), {}),
    "required_crowd_kn_m2": ("Required crowd, kN/m²", _footbridge("latest_rating", "required_kn_m2"), {}),
    "service_vehicle_factor": (
        "Calculated factor of the service vehicle",
        _footbridge("latest_rating", "service_vehicle_factor"),
        {},
    ),
}


def _records(structures: QuerySet[Structure]) -> Iterator[dict[str, Any]]:
    measures = defaultdict(list)
    for measure in Measure.objects.filter(ended_on=None, record__structure__in=structures.values("pk")):
        measures[measure.record_id].append(str(measure))
    zone = timezone.get_current_timezone()
    for row in structures.values_list(*(source for _, source, _ in COLUMNS.values())).iterator(2000):
        record = dict(zip(COLUMNS, row, strict=True))
        record["approved_on"] = record["approved_on"] and record["approved_on"].astimezone(zone).date()
        record["calculated_rating"] = level_of(record["calculated_rating"])
        record["interim_measures"] = "; ".join(measures.get(record["interim_measures"], ()))
        yield record


def _feature(record: dict[str, Any]) -> str:
    """As RFC 7946 has it: longitude first, and a null geometry for a structure with no position."""
    position = [record.pop("longitude"), record.pop("latitude")]
    geometry = None if None in position else {"type": "Point", "coordinates": position}
    feature = {"type": "Feature", "id": record.pop("id"), "geometry": geometry, "properties": record}
    return json.dumps(feature, default=datetime.date.isoformat, separators=(",", ":"))


def export(structures: QuerySet[Structure], file_format: str) -> HttpResponse:
    """`structures` have been through the register's filter."""
    if file_format not in FORMATS:
        raise Http404
    if structures.order_by().values("pk")[MAX_ROWS:].exists():
        raise InputError(f"an export holds up to {MAX_ROWS:,} structures; filter the list first")
    content: str | bytes
    if file_format == "geojson":
        features = ",\n".join(map(_feature, _records(structures)))
        content = f'{{"type":"FeatureCollection","features":[\n{features}\n]}}\n'
    else:
        words = [words for _, _, words in COLUMNS.values()]
        rows = (
            [names.get(value, value) for names, value in zip(words, record.values(), strict=True)]
            for record in _records(structures)
        )
        content = write_table(
            "Structures", [heading for heading, _, _ in COLUMNS.values()], rows, file_format
        )
    return download(content, f"structures-{timezone.localdate()}.{file_format}", FORMATS[file_format])
