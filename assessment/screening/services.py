"""Screen a vehicle and keep the record: at once if everything is prepared, and otherwise in a worker."""

from collections import Counter, defaultdict
from collections.abc import Sequence
from dataclasses import asdict, dataclass, replace
from typing import Any

from django.db import transaction

from assessment.accounts.models import User
from assessment.audit import services as audit
from assessment.jobs.models import Job
from assessment.jobs.runner import Claim
from assessment.jobs.services import enqueue
from assessment.ratings.models import Rating
from assessment.register.levels import Level
from assessment.screening import preparations
from assessment.screening.access import acting_for, every_structure, get_route, require_screener
from assessment.screening.axles import gross_tonnes, ordinary, read_vehicle, summary
from assessment.screening.findings import as_data
from assessment.screening.models import Decision, Route, Screening, Stop, Verdict
from assessment.screening.record import record_hash
from assessment.screening.standing import Standing, standings
from engine.bridge.traffic import OwnVehicle
from engine.errors import InputError, SolverError
from engine.screening.full import DEFAULT_SHARE, screen_fully
from engine.screening.prepared import Prepared
from engine.screening.quick import screen_quickly
from engine.screening.verdict import Movement, Screened, worst
from engine.version import VERSION

JOB_KIND = "screening"
TIME_LIMIT_S = 4 * 3600
#: Structures times the square of the axles, beyond which even prepared decks go to a worker.
_WHILE_WAITING = 250_000


@dataclass(frozen=True)
class Notification:
    """A haulier's notification of a movement, as it was given."""

    axles: str
    spacings: str = ""
    unit: str = ""
    title: str = ""
    haulier: str = ""
    low_speed: bool = False
    no_other_traffic: bool = False
    track_m: float | None = None
    wheels: int | None = None

    def vehicle(self) -> OwnVehicle:
        return read_vehicle(self.axles, self.spacings, self.unit, track_m=self.track_m, wheels=self.wheels)

    @property
    def movement(self) -> Movement:
        return Movement(self.low_speed, self.no_other_traffic)


@dataclass(frozen=True)
class _Scope:
    """Where the vehicle goes, under the keys of a job's payload."""

    structures: list[int]
    route: str
    route_key: int | None = None
    everything: bool = False

    def ids(self, actor: User) -> list[int]:
        """Those that were asked for, and any that the route or the stock has gained since."""
        stops = Stop.objects.filter(route=self.route_key or 0).values_list("structure", flat=True)
        stock = every_structure(actor) if self.everything else ()
        return list(dict.fromkeys([*self.structures, *stops, *stock]))


def _quickly(found: Sequence[Standing], notice: Notification) -> dict[int, Screened]:
    """By rating, for the prepared decks. Each takes the loading set that it was approved under."""
    groups: dict[str, dict[int, Prepared]] = defaultdict(dict)
    for each in found:
        if each.rating and each.deck:
            groups[each.facts["loading_hash"]][each.rating] = Prepared.from_bytes(each.deck)
    results: dict[int, Screened] = {}
    for decks in groups.values():
        loading = Rating.objects.only("loading").get(pk=next(iter(decks))).loading_set
        screened = screen_quickly(list(decks.values()), loading, notice.vehicle(), notice.movement)
        results |= {rating: each for rating, each in zip(decks, screened, strict=True) if each}
    return results


def _as_ordinary_traffic(standing: Standing) -> str:
    """What the approved capacity says of a lorry within ordinary limits."""
    level = Level(standing.facts["capacity"])
    if level == Level.NORMAL_TRAFFIC:
        return "Its approved capacity, 40/44 t, covers a lawful lorry. It fails only as an abnormal load."
    return f"Its approved capacity is {level.label.lower()}, so not every lawful lorry may cross it."


def _finding(standing: Standing, results: dict[int, Screened], vehicle: OwnVehicle) -> dict[str, Any]:
    screened = Screened()
    if standing.rating:
        screened = Screened(referrals=("It changed while the screening ran. Screen it again.",))
        if not (standing.unprepared or standing.unchecked):
            screened = results.get(standing.rating, screened)
    screened, notes = screened.referred(standing.referrals), list(standing.notes)
    if screened.verdict == "fail" and ordinary(vehicle) and not screened.referrals:
        notes.append(_as_ordinary_traffic(standing))
    if screened.verdict == "fail" and standing.default_share:
        notes.append(DEFAULT_SHARE)
    finding = {**standing.facts, **as_data(screened), "notes": notes}
    return finding | {"verdict": Verdict.FAIL.value} if standing.closed else finding


@transaction.atomic
def _save(
    actor: User, notice: Notification, scope: _Scope, found: Sequence[Standing], results: dict[int, Screened]
) -> Screening:
    organisation, vehicle = acting_for(actor, [each.structure for each in found]), notice.vehicle()
    findings = [{"structure": each.structure, **_finding(each, results, vehicle)} for each in found]
    counts = Counter(each["verdict"] for each in findings)
    screening = Screening(
        organisation=organisation,
        organisation_name=organisation.name,
        made_by=actor,
        made_by_name=str(actor),
        title=notice.title or summary(vehicle),
        haulier=notice.haulier,
        route_name=scope.route,
        route_key=scope.route_key,
        everything=scope.everything,
        typed={"axles": notice.axles, "spacings": notice.spacings, "unit": notice.unit},
        vehicle_data=vehicle.model_dump(mode="json"),
        low_speed=notice.low_speed,
        alone=notice.no_other_traffic,
        verdict=worst(counts),
        counts={each: counts[each] for each in Verdict.values},
        engine_version=VERSION,
    )
    screening.hash = record_hash(screening, findings)
    screening.save()
    Decision.objects.bulk_create(
        Decision(
            screening=screening,
            number=n,
            structure_id=each["structure"],
            verdict=each["verdict"],
            finding=each,
        )
        for n, each in enumerate(findings, 1)
    )
    after, words = audit.values(screening, ("verdict", "counts", "hash")), f"{screening}: {screening.verdict}"
    audit.record(actor, "screening.made", screening, words, organisation=organisation, after=after)
    return screening


def request_screening(
    actor: User,
    notice: Notification,
    *,
    structures: Sequence[int] = (),
    route: Route | None = None,
    everything: bool = False,
) -> Screening | Job:
    """Over a route, then any further structures. The search runs outside a transaction, so it blocks nobody."""
    require_screener(actor)
    vehicle = notice.vehicle()
    scope = _Scope(list(structures), "", None, everything)
    if route:
        stops = get_route(actor, route.pk).structure_ids
        scope = _Scope([*stops, *structures], route.name, route.pk, everything)
    ids = scope.ids(actor)
    organisation = acting_for(actor, ids)
    found = standings(ids, gross_tonnes(vehicle))
    usable = [each for each in found if each.rating]
    if all(each.deck for each in usable) and len(usable) * len(vehicle.axles_kn) ** 2 <= _WHILE_WAITING:
        results = _quickly(usable, notice)
        if len(results) == len(usable):
            return _save(actor, notice, scope, found, results)
    notice = replace(notice, title=notice.title or summary(vehicle))
    payload = {"notice": asdict(notice), **asdict(replace(scope, structures=ids))}
    return enqueue(actor, JOB_KIND, f"Screening of {notice.title}", payload, organisation=organisation)


def _fully(claim: Claim, standing: Standing, notice: Notification, fraction: float) -> Screened:
    rating, words = (
        Rating.objects.defer("result").get(pk=standing.rating or 0),
        f"Rating {standing.facts['reference']}",
    )
    try:
        return screen_fully(
            rating.bridge,
            rating.loading_set,
            notice.vehicle(),
            notice.movement,
            lambda *_: claim.progress(fraction, words),
        ).screened
    except (InputError, SolverError) as error:
        return Screened(referrals=(f"Its model could not take this vehicle: {str(error).splitlines()[0]}",))


def run(claim: Claim) -> None:
    """The screening job. The record is of how the structures stand when it ends."""
    job, payload = claim.job, dict(claim.job.payload)
    notice, scope = Notification(**payload.pop("notice")), _Scope(**payload)
    ids, tonnes = scope.ids(job.requested_by), gross_tonnes(notice.vehicle())
    acting_for(job.requested_by, ids)
    waiting = [each for each in standings(ids, tonnes) if each.rating and (each.unprepared or each.unchecked)]
    for done, each in enumerate(waiting):
        claim.progress(0.5 * done / len(waiting), f"Preparing {each.facts['reference']}")
        rating = Rating.objects.get(pk=each.rating or 0)
        preparations.prepare_rating(rating)
        if each.unchecked:
            preparations.check_currency(rating)
    claim.progress(0.5, "Placing the vehicle")
    found = standings(ids, tonnes)
    results = _quickly(found, notice)
    slow = [(each.rating, each) for each in found if each.rating and each.rating not in results]
    for done, (pk, each) in enumerate(slow):
        results[pk] = _fully(claim, each, notice, 0.55 + 0.45 * done / len(slow))
    with claim.finish():
        found = standings(scope.ids(job.requested_by), tonnes)
        screening = _save(job.requested_by, notice, scope, found, results)
        job.result, job.result_url = {"screening": screening.pk}, screening.get_absolute_url()
