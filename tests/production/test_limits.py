"""Input beyond each limit is refused by a process whose memory and processor time are capped by the kernel."""

import io
import resource
import struct
import subprocess
import sys
import zipfile
import zlib

import pytest
import xlsxwriter

from harness.installation import SPANRATE, environment

CAPS = {resource.RLIMIT_DATA: 600_000_000, resource.RLIMIT_CPU: 20}
PICTURE = """
import sys, pathlib, engine.errors, reports.images
try:
    reports.images.prepared(pathlib.Path(sys.argv[1]).read_bytes(), 480)
except engine.errors.InputError as error:
    print(error, file=sys.stderr)
    sys.exit(2)
"""
RATE, STRENGTH = [*SPANRATE, "rate"], [*SPANRATE, "strength"]


def aliases():
    levels = (f"k{n}: &k{n} [{', '.join([f'*k{n - 1}'] * 9)}]" for n in range(1, 12))
    return "\n".join(["k0: &k0 [x]", *levels]).encode()


def workbook(last_row=1, last_column=0):
    file = io.BytesIO()
    with xlsxwriter.Workbook(file) as book:
        sheet = book.add_worksheet()
        sheet.write(0, 0, "Strength")
        sheet.write(last_row, last_column, 30)
    return file.getvalue()


def swollen():
    file = io.BytesIO(workbook())
    with (
        zipfile.ZipFile(file, "a", zipfile.ZIP_DEFLATED) as archive,
        archive.open("xl/worksheets/sheet2.xml", "w") as member,
    ):
        for _ in range(160):
            member.write(b" " * 1_000_000)
    return file.getvalue()


def picture(side):
    def chunk(data):
        return struct.pack(">I", len(data) - 4) + data + struct.pack(">I", zlib.crc32(data))

    parts = (
        b"IHDR" + struct.pack(">IIBBBBB", side, side, 8, 2, 0, 0, 0),
        b"IDAT" + zlib.compress(bytes(1000)),
        b"IEND",
    )
    return b"\x89PNG\r\n\x1a\n" + b"".join(map(chunk, parts))


CASES = {
    "long.yaml": (RATE, lambda: b"#" * 1_000_001, "1 MB"),
    "deep.yaml": (RATE, lambda: b"a: " + b"[" * 400_000, "20"),
    "deep.json": (RATE, lambda: b'{"a":' * 150_000, "20"),
    "aliases.yaml": (RATE, aliases, "100,000 values"),
    "rows.csv": (STRENGTH, lambda: b"Strength\n" + b"30\n" * 8_000_000, "100,000 rows"),
    "columns.csv": (STRENGTH, lambda: b"a," * 5_000_000, "256 columns"),
    "swollen.xlsx": (STRENGTH, swollen, "150 MB"),
    "corner.xlsx": (STRENGTH, lambda: workbook(1_048_575, 16_383), "over the limit"),
    "large.png": ([sys.executable, "-c", PICTURE], lambda: picture(9_000), "pixels"),
    "vast.png": ([sys.executable, "-c", PICTURE], lambda: picture(100_000), "pixels"),
}


def refusal(command, path):
    def cap():
        for name, limit in CAPS.items():
            resource.setrlimit(name, (limit, limit))

    settings = environment(path.parent) | {"OPENBLAS_NUM_THREADS": "1"}
    done = subprocess.run([*command, path], env=settings, preexec_fn=cap, capture_output=True, text=True)
    assert done.returncode == 2, done.stderr[-2000:]
    return done.stderr


@pytest.mark.parametrize("name", CASES)
def test_it_is_refused_under_the_caps(tmp_path, name):
    command, make, words = CASES[name]
    (tmp_path / name).write_bytes(make())
    assert words in refusal(command, tmp_path / name).replace(str(tmp_path), "")


@pytest.mark.parametrize(
    ("command", "words"), [(RATE, "1 MB"), (STRENGTH, "25 MB"), ([*SPANRATE, "verify"], "200 MB")]
)
def test_a_file_larger_than_memory_is_not_read(tmp_path, command, words):
    with (tmp_path / "huge.csv").open("wb") as sparse:
        sparse.truncate(4_000_000_000)
    assert words in refusal(command, tmp_path / "huge.csv")
