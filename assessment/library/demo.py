from assessment.library import designs, services
from assessment.library.models import Entry
from assessment.register.extensions import Demo

#: The bridge file, whether only its first section is taken, and the entry's name.
_ENTRIES = (
    ("mill-lane", False, "Solid slab, single span (invented)"),
    ("box-culvert", False, "Box culvert (invented)"),
    ("three-span-tee", True, "Tee beam (invented)"),
    ("pre-tensioned-deck", True, "Pre-tensioned beam (invented)"),
)


def load(demo: Demo) -> None:
    for file, alone, name in _ENTRIES:
        structure = demo.structures.get(file)
        if not (structure and structure.current_revision) or Entry.objects.filter(name__iexact=name):
            continue
        section = next(iter(structure.current_revision.data["sections"])) if alone else ""
        if not structure.archived_at and not designs.blanks(services.to_be_saved(structure, section)):
            note = "For the demonstration. It is no standard design."
            services.add_from_model(demo.users["assessor"], structure, name=name, note=note, section=section)
