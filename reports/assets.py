"""Everything that the renderer may fetch: our stylesheets, our fonts and the pictures that we prepared."""

from importlib import resources

from engine.errors import InputError
from reports import STATIC_DIR
from reports.images import prepared

#: Relative addresses resolve against this. Nothing is ever requested from it.
BASE_URL = "https://report.invalid/"
_TYPES = {
    "css": "text/css",
    "svg": "image/svg+xml",
    "ttf": "font/ttf",
    "png": "image/png",
    "jpeg": "image/jpeg",
}
#: Both families are under the SIL Open Font License. Other scripts fall back on the system's fonts.
_FONTS = {
    "text.ttf": ("font_source_sans_pro", "SourceSansPro-Regular.ttf"),
    "text-bold.ttf": ("font_source_sans_pro", "SourceSansPro-Semibold.ttf"),
    "text-light.ttf": ("font_source_sans_pro", "SourceSansPro-Light.ttf"),
    "maths.ttf": ("fontpkg_source_serif_4", "SourceSerif4-Italic[opsz,wght].ttf"),
}


class Assets:
    def __init__(self) -> None:
        self.files = {path.name: path.read_bytes() for path in (STATIC_DIR / "reports").iterdir()}
        self.files["print.css"] = resources.files("reports").joinpath("templates", "print.css").read_bytes()
        # WeasyPrint warns of any media query that asks about the screen's width.
        self.files["working.css"] = self.files["working.css"].partition(b"@media screen")[0]
        for name, (package, file) in _FONTS.items():
            self.files[name] = resources.files(package).joinpath("files", file).read_bytes()

    def picture(self, data: bytes, longest_side: int, *, lossless: bool = False) -> tuple[str, str]:
        """Its address, or else why it cannot be shown."""
        try:
            picture = prepared(data, longest_side, lossless=lossless)
        except InputError as error:
            return "", str(error)
        name = f"picture-{len(self.files)}.{picture.media_type.partition('/')[2]}"
        self.files[name] = picture.data
        return name, ""

    def fetch(self, url: str) -> tuple[bytes, str]:
        """The content and its media type."""
        name = url.removeprefix(BASE_URL)
        if name == url or name not in self.files:
            raise ValueError(f"a report may not fetch {url}")
        return self.files[name], _TYPES[name.rpartition(".")[2]]
