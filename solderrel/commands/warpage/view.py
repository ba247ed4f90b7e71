"""The views of a package's warpage in reflow."""

from collections.abc import Iterator
from dataclasses import asdict

from solderrel.commands.warpage.analysis import ReflowWarpage
from solderrel.commands.warpage.plots import plots
from solderrel.render.document import Block, Column, Heading, Report, Table, Text
from solderrel.render.verdict_blocks import warning_bullets

_TITLE = "Reflow warpage (Särkkä 2008)"
_LABELS = {
    "side": "Side of the moulding",
    "thickness": "Mould plus substrate",
    "tg": "Glass transition",
    "cte_below": "Mould below it",
    "cte_above": "Mould above it",
    "substrate_cte": "Substrate",
    "bow": "Bow at 25 C",
    "peak": "Peak",
    "stencil": "Stencil",
}


def report(result: ReflowWarpage) -> Report:
    return Report(
        title=_TITLE,
        data=result,
        blocks=lambda: _blocks(result),
        rows=lambda: map(asdict, result.curve),
        plots=lambda: plots(result),
    )


def _blocks(result: ReflowWarpage) -> Iterator[Block]:
    yield Heading(_TITLE)
    yield Table(
        ["Input", Column("Value"), "", "From"],
        [
            [_LABELS[key], f"{given.value:.4g}", given.unit or "", given.note or given.origin]
            for key, given in result.inputs.items()
        ],
    )
    stages = {
        "Room": result.curve[0].temperature_c,
        "Glass transition": result.inputs["tg"].value,
        f"{result.solder} melts": result.melting_point_c,
        "Peak": result.curve[-1].temperature_c,
    }
    yield Table(
        ["Stage", Column("C"), Column("Warpage, µm")],
        [
            [name, f"{temperature:.4g}", f"{point.warpage_um:z.1f}"]
            for point in result.curve
            for name, temperature in stages.items()
            if abs(temperature - point.temperature_c) < 1e-6
        ],
    )
    yield _verdict(result)
    yield Text(
        "Positive warpage lifts the centre. This is a screen: it leaves out the moduli, the die, "
        "moisture and cure shrinkage, and has not been checked against a measured package.",
        "quiet",
    )
    yield warning_bullets(result.warnings)


def _verdict(result: ReflowWarpage) -> Text:
    warpage = result.molten_warpage_um
    if warpage is None:
        return Text(
            f"No verdict: {result.solder} melts at {result.melting_point_c:g} C, above the peak. "
            "Check --peak and --solder.",
            "warning",
        )
    assumed = "assumed " if result.inputs["stencil"].origin == "default" else ""
    stencil = f"the {assumed}{result.stencil_um:.4g} µm stencil"
    paste = f"the {result.collapsed_paste_um:.4g} µm of collapsed paste from {stencil}"
    bow = f"With {result.solder} molten, the package bows by up to {abs(warpage):.0f} µm"
    if result.verdict == "pass":
        return Text(f"No defects expected. {bow}, within {paste}.", "good")
    opened, bridged = ("centre", "corner") if warpage > 0 else ("corner", "centre")
    effect = f"{opened} balls open and {bridged} balls bridge"
    if result.verdict == "occasional-defects":
        return Text(f"Expect occasional defects. {bow}, more than {paste}: {effect}.", "bad")
    return Text(f"Expect systematic defects. {bow}, beyond {stencil}: {effect}.", "bad")
