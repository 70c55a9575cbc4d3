"""Make an uploaded picture fit to print: upright, in sRGB, no larger than it needs, and with no metadata."""

import io
import warnings
from dataclasses import dataclass, field

from PIL import Image, ImageFile, ImageOps

from engine.errors import InputError

MAX_BYTES = 40_000_000
#: After a JPEG has been reduced while decoding, which lets photographs of many more pixels through.
MAX_PIXELS = 25_000_000
FORMATS = ("JPEG", "PNG", "GIF", "WEBP", "BMP", "TIFF")


@dataclass(frozen=True)
class Picture:
    data: bytes = field(repr=False)
    media_type: str
    width: int
    height: int


def _opened(data: bytes, longest_side: int) -> Image.Image:
    # Importing WeasyPrint turns this on, and half a photograph would then pass for a whole one.
    ImageFile.LOAD_TRUNCATED_IMAGES = False
    with warnings.catch_warnings():
        warnings.simplefilter("ignore")
        image = Image.open(io.BytesIO(data), formats=FORMATS)
        reduction = min(longest_side / max(image.size), 1)
        image.draft("RGB", (max(int(image.width * reduction), 1), max(int(image.height * reduction), 1)))
        if image.width * image.height > MAX_PIXELS:
            raise Image.DecompressionBombError
        ImageOps.exif_transpose(image, in_place=True)
    return image


def _on_white(image: Image.Image, longest_side: int) -> Image.Image:
    if image.mode.startswith("I;16"):
        image = image.point(lambda value: value / 256).convert("L")
    if image.mode not in ("RGB", "RGBA") or "transparency" in image.info:
        image = image.convert("RGBA" if image.has_transparency_data else "RGB")
    image.thumbnail((longest_side, longest_side))
    flat = Image.new("RGB", image.size, "white")
    flat.paste(image, mask=image if image.mode == "RGBA" else None)
    return flat


def prepared(data: bytes, longest_side: int = 1400, *, lossless: bool = False) -> Picture:
    """`lossless` suits a logo. Anything that is not a whole picture of a sane size raises `InputError`."""
    if len(data) > MAX_BYTES:
        raise InputError(f"the picture is larger than the limit of {MAX_BYTES // 1_000_000} MB")
    try:
        image = _on_white(_opened(data, longest_side), longest_side)
    except Image.DecompressionBombError:
        raise InputError("the picture has too many pixels; save a smaller copy") from None
    except Exception:  # Pillow's decoders raise many kinds of error on a damaged file.
        raise InputError(
            "the file is damaged, or is not a JPEG, PNG, GIF, WebP, BMP or TIFF picture"
        ) from None
    saved = io.BytesIO()
    image.save(saved, "PNG" if lossless else "JPEG", quality=82)
    return Picture(saved.getvalue(), "image/png" if lossless else "image/jpeg", *image.size)
