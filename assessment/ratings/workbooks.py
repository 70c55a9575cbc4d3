"""A rating's workbooks, for its page, the API and the command line. They need no database."""

from assessment.tables import write_workbook
from engine.bridge import Bridge
from engine.loading import LoadingSet
from engine.rating.result import RatingResult
from reports.saf import saf_sheets
from reports.workbook import result_sheets


def tables_workbook(result: RatingResult) -> bytes:
    return write_workbook(result_sheets(result))


def saf_workbook(bridge: Bridge, loading: LoadingSet, result: RatingResult, deck: int | None = None) -> bytes:
    # It loads every kind of analysis, which a server should not do as it starts.
    from engine.export.deck import exported

    return write_workbook(saf_sheets(exported(bridge, loading, result, deck)))
