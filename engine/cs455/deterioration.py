"""Loss of steel section (A1.2.2, A2.2) and internal degradation of concrete (B1, B3)."""

from dataclasses import replace

from engine.bridge.deterioration import InternalDegradation, LocalCorrosion
from engine.cs455.materials import Concrete
from engine.errors import InputError
from engine.record import PI, Sheet, Term, least

DEGRADED_RATIO = 0.06


def _loss_of_one_bar(sheet: Sheet, record: LocalCorrosion, diameter: float | None) -> Term:
    title = "Section lost from an affected bar"
    if record.section_loss_pct is not None:
        return sheet.given("A2.2", title, "q_1", record.section_loss_pct, "%")
    if diameter is None:
        raise InputError(f"measurements need the nominal diameter_mm of {record.bars}")
    nominal = sheet.step(
        "A1.2.2", "Nominal area of one bar", "A_0", PI * Term("phi", diameter) ** 2 / 4, "mm²"
    )
    if record.remaining:
        x, y = Term("x", record.remaining.x_mm), Term("y", record.remaining.y_mm)
        if min(x.value, y.value) > diameter or max(x.value, y.value) > 1.25 * diameter:
            raise InputError(
                f"the measured widths exceed the {diameter:g} mm diameter of {record.bars}; were the bars "
                "cleaned of rust?"
            )
        # A width over the nominal diameter is a rib, and makes up for nothing lost across the other.
        x, y = (least(each, Term("phi", diameter)) if each.value > diameter else each for each in (x, y))
        left = sheet.step("Fig A.1 (a)", "Area that is left", "A", PI * x * y / 4, "mm²")
        return sheet.step("A1.2.2", title, "q_1", 100 * (1 - left / nominal), "%")
    assert record.pit
    if max(record.pit.depth_mm, record.pit.width_mm) > diameter:
        raise InputError(f"the pit is larger than the {diameter:g} mm diameter of {record.bars}")
    pit = Term("h_p", record.pit.depth_mm) * Term("b_p", record.pit.width_mm)
    lost = sheet.step(
        "Fig A.1 (b)", "Area of the pit", "A_p", pit, "mm²", note="Taken as the rectangle that encloses it."
    )
    return sheet.step("A1.2.2", title, "q_1", least(100 * lost / nominal, 100), "%")


def section_loss(sheet: Sheet, record: LocalCorrosion, diameter: float | None) -> Term:
    """The percentage lost from the layer as a whole."""
    loss = _loss_of_one_bar(sheet, record, diameter)
    if record.affected_pct == 100:
        return loss
    share = sheet.given("A1.2.2", "Share of the bars affected", "s", record.affected_pct, "%")
    return sheet.step("A2.2", "Section lost from the layer", "q", loss * share / 100, "%")


def is_degraded(sheet: Sheet, record: InternalDegradation, concrete: Concrete) -> bool:
    """B1, with the highest cube strength that is known."""
    f_cu = Term("f_cu", record.fcu_mpa or max(concrete.fcu, record.fc_mpa / 0.8))
    ratio = Term("f_t", record.ft_mpa) / f_cu
    low = bool(ratio.value <= DEGRADED_RATIO + 1e-12)
    note = (
        f"{'At most' if low else 'Over'} {DEGRADED_RATIO}, so the strengths "
        f"{'show' if low else 'do not show'} internal degradation."
    )
    sheet.step("B1", "Ratio of tensile to cube strength", "r_t", ratio, note=note)
    if record.petrography:
        sheet.remark("B1", "Petrographic examination", "It found internal degradation.")
    return low or record.petrography


def degraded_concrete(sheet: Sheet, record: InternalDegradation, concrete: Concrete) -> Concrete:
    """B3. A substitution only ever lowers a strength, and leaves the partial factors as they were.

    They are made whatever B1 finds, since a weaker test can fall on either side of its ratio.
    """
    f_t, limits = Term("f_t", record.ft_mpa), ("", "The cube strength is lower.")

    def substitute(use: str, symbol: str, value: Term, before: float) -> float:
        lower = least(value, Term("f_cu", before))
        return float(sheet.step("B3", f"Cube strength for {use}", symbol, lower, "MPa", limits=limits))

    is_degraded(sheet, record, concrete)
    fcu = substitute("flexure and shear", "f_cu3", Term("f_c", record.fc_mpa) / 0.8, concrete.fcu)
    modulus = record.modulus_gpa * 1e3 if record.modulus_gpa else concrete.modulus
    bond = substitute("bond", "f_cu1", (f_t / 0.3) ** 2, min(fcu, concrete.fcu_bond))
    bearing = substitute("bearing", "f_cu2", f_t / 0.11, min(fcu, concrete.fcu_bearing))
    return replace(concrete, fcu=fcu, fcu_bond=bond, fcu_bearing=bearing, modulus=modulus)
