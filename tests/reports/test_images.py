import io

import pytest
from PIL import Image

from engine.errors import InputError
from reports.images import prepared
from tests.reports.samples import picture

ORIENTATION = 0x0112


def opened(data):
    return Image.open(io.BytesIO(prepared(data).data))


def saved(image, kind):
    file = io.BytesIO()
    image.save(file, kind)
    return file.getvalue()


def test_a_photograph_is_scaled_down_turned_upright_and_stripped():
    exif = Image.Exif()
    exif[ORIENTATION] = 6  # Exif: turn a quarter clockwise to view, so top left goes to top right.
    image = opened(picture((4000, 3000), exif=exif))
    assert image.size == (1050, 1400)
    assert image.getpixel((1040, 10)) == pytest.approx((255, 0, 0), abs=8)
    assert not image.getexif()


@pytest.mark.parametrize(
    ("mode", "colour", "kind", "expected"),
    [
        ("RGBA", (0, 0, 0, 0), "PNG", (255, 255, 255)),
        ("LA", (0, 0), "PNG", (255, 255, 255)),
        ("CMYK", (0, 255, 255, 0), "JPEG", (255, 0, 0)),
        ("I;16", 32768, "PNG", (128, 128, 128)),
        ("1", 0, "TIFF", (0, 0, 0)),
    ],
)
def test_every_kind_of_colour_becomes_rgb_on_white(mode, colour, kind, expected):
    assert opened(saved(Image.new(mode, (20, 20), colour), kind)).getpixel((5, 5)) == pytest.approx(
        expected, abs=4
    )


@pytest.mark.parametrize(
    "data", [b"", b"%PDF-1.7", b"<svg/>", picture()[:900], picture(kind="PNG")[:200]], ids=len
)
def test_a_broken_picture_is_refused(data):
    with pytest.raises(InputError, match="damaged"):
        prepared(data)


def test_a_small_file_of_very_many_pixels_is_refused():
    with pytest.raises(InputError, match="too many pixels"):
        prepared(saved(Image.new("1", (9000, 9000)), "PNG"))
