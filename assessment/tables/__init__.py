"""The one reader and writer of tables, for CSV and workbooks. It needs no Django.

Declare a `Kind` as a tuple of `Column`s, and `read_table` finds its sheet, header and columns in a file as
people really save it. What is ambiguous comes back as a `Question`, and what is wrong as an `Issue`.
"""

from assessment.tables.kinds import Column, Kind
from assessment.tables.reader import read_file, read_table
from assessment.tables.reading import Choices, Issue, Question, Reading, Row
from assessment.tables.writer import CONTENT_TYPES, write_records, write_table, write_workbook

__all__ = [
    "CONTENT_TYPES",
    "Choices",
    "Column",
    "Issue",
    "Kind",
    "Question",
    "Reading",
    "Row",
    "read_file",
    "read_table",
    "write_records",
    "write_table",
    "write_workbook",
]
