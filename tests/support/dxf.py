"""Invented DXF drawings."""

import io

import ezdxf


def rectangle(width, depth, x=0, y=0):
    return [(x, y), (x + width, y), (x + width, y + depth), (x, y + depth)]


#: A flange of 1,200 by 200 on a web of 300 by 600.
TEE = [(-150, 0), (150, 0), (150, 600), (600, 600), (600, 800), (-600, 800), (-600, 600), (-150, 600)]


def drawing(*rings, units=4, version="R2010"):
    document = ezdxf.new(version, units=units)
    for ring in rings:
        document.modelspace().add_polyline2d(ring, close=True)
    return document


def saved(document, binary=False):
    stream = io.BytesIO() if binary else io.StringIO()
    document.write(stream, "bin" if binary else "asc")
    return stream.getvalue() if binary else stream.getvalue().encode()
