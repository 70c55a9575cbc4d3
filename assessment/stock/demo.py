"""Invented positions for the demonstration's bridges, and a few known only from earlier assessments."""

import random

from assessment.audit.writes import Writes
from assessment.register import services as register
from assessment.register.extensions import Demo
from assessment.register.levels import Level
from assessment.register.models import Structure
from assessment.stock import earlier
from assessment.stock.models import EarlierRating

#: Name, form, year built, and the earlier rating with its year. These have no model.
UNMODELLED = (
    ("Glebe Farm culvert", Structure.Form.CULVERT, 1968, Level.NORMAL_TRAFFIC, 1997),
    ("Ferry Approach bridge", Structure.Form.BEAM_AND_SLAB, 1936, Level.T18, 1995),
    ("Maltings underpass", Structure.Form.FRAME, 1979, Level.NORMAL_TRAFFIC, 2004),
    ("Rope Walk bridge", Structure.Form.SLAB, 1929, Level.T7_5, 1998),
    ("Cinder Path bridge", Structure.Form.ARCH, 1924, Level.T3, 2001),
    ("Dairy Cross bridge", Structure.Form.SLAB, 1961, Level.T26, 2011),
    ("Sluice Bank culvert", Structure.Form.CULVERT, 1988, None, None),
    ("Rookery Drive bridge", Structure.Form.SLAB, 1955, None, None),
)
MODELLED = {"mill-lane": (Level.T18, 1996), "spalled-beam": (Level.T7_5, 2003)}


def load(demo: Demo) -> None:
    manager, draw = demo.users["asset-manager"], random.Random(455)
    found = [(demo.structures[key], *rating) for key, rating in MODELLED.items() if key in demo.structures]
    for number, (name, form, built, level, year) in enumerate(UNMODELLED, 201):
        if not demo.owner.structures.filter(reference__iexact=f"DEMO-{number}").exists():
            structure = register.create_structure(
                manager,
                demo.owner,
                reference=f"DEMO-{number}",
                name=name,
                form=form,
                year_built=built,
                is_invented=True,
            )
            found += [(structure, level, year)] if level and year else []
    for structure in Structure.objects.visible_to(manager).filter(is_invented=True, latitude=None):
        latitude, longitude = round(draw.uniform(52.2, 52.32), 5), round(draw.uniform(-1.25, -0.95), 5)
        register.update_structure(
            manager, structure, version=structure.version, latitude=latitude, longitude=longitude
        )
    ratings = [
        EarlierRating(structure=structure, year=year, level=level, stated=level.label, notes="Invented.")
        for structure, level, year in found
        if not structure.earlier_ratings.exists()
    ]
    writes = Writes(manager)
    for rating in ratings:
        earlier.store(manager, "the demonstration's invented register", rating, {}, writes)
    with writes.prepared():
        writes.save_rows()
        writes.save_entries()
