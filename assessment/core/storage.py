"""Files in a folder, which may be a volume that several machines share."""

import contextlib
import os
from pathlib import Path

from django.core.files import File
from django.core.files.storage import FileSystemStorage


class Folder(FileSystemStorage):
    """A file is on the disk before its row is committed, and a write that fails leaves nothing behind."""

    def _save(self, name: str, content: File) -> str:
        try:
            name = super()._save(name, content)  # type: ignore[misc]
            path = Path(self.path(name))
            for each in (path, path.parent):
                descriptor = os.open(each, os.O_RDONLY)
                try:
                    os.fsync(descriptor)
                finally:
                    os.close(descriptor)
        except OSError:
            with contextlib.suppress(OSError):
                self.delete(name)
            raise
        return name
