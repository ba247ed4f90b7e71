"""Whatever is done to a file, it gives a result or an input error."""

import json
import tomllib
from contextlib import suppress
from dataclasses import replace

import numpy as np
import pytest
import tomli_w
from damage import attempts, damaged_bytes, damaged_data, damaged_text
from sample_log import CELSIUS, STAMPS, log_text
from workbooks import workbook_parts, zipped

import solderrel
from solderrel.catalog.entries import SECTIONS
from solderrel.commands.predict.background import Background
from solderrel.commands.predict.baseline_file import read_baselines
from solderrel.commands.predict.comparison import compare
from solderrel.commands.predict.view import report
from solderrel.engine.counting.log_profile import analyse_log
from solderrel.errors import InputError
from solderrel.formats.tables import read_table
from solderrel.readers.log import read_log
from solderrel.readers.temperature_rises import with_temperature_rises
from solderrel.render.registry import render


@pytest.fixture
def saved(tmp_path):
    def saved(content, name="input"):
        path = tmp_path / name
        path.write_bytes(content.encode(errors="replace") if isinstance(content, str) else content)
        return path

    return saved


def test_workbooks(saved):
    first = {"A1": "Time", "B1": "Temp (C)"}
    for row in range(2, 7):
        first |= {f"A{row}": (45000 + row / 24, "yyyy-mm-dd hh:mm"), f"B{row}": row * row}
    second = {"A1": "Temp (F)", "B1": "Time", "A2": 50, "B2": (1.5, "h:mm"), "B3": (2, "[mm]:ss")}
    shared = '<row r="1"><c r="B1" t="s"><v>0</v></c><c t="e"><v>#N/A</v></c></row>'
    parts = workbook_parts(first, second, shared, strings="<si><t>Time</t></si>")
    for chance in attempts(60):
        name = chance.choice([*parts, *list(parts)[-3:] * 2])
        content = zipped(parts | {name: damaged_text(parts[name], chance)})
        path = saved(damaged_bytes(content, chance) if chance.random() < 0.2 else content)
        with suppress(InputError):
            table = read_table(path, expect=["time", "temp"], join=True)
            assert all(len(row) == len(table.header) for row in table.rows)
        with suppress(InputError):
            assert np.isfinite(read_log(path).temperatures).all()


def test_archives(saved):
    log = log_text("Time,Temp (C)", "{t},{c}", STAMPS[:20])
    archives = [zipped({"logs/log.csv": log}), zipped({"README": "Hello", "log.csv": log})]
    for chance in attempts(300):
        path = saved(damaged_bytes(chance.choice(archives), chance))
        with suppress(InputError):
            assert len(read_table(path).rows) <= 20


def test_joined_logs(saved):
    text = log_text("Unit: C\nDate,Time,Temp,RH", "{t:%d.%m.%Y,%H:%M},{c},40", STAMPS[:20])
    text += log_text(
        "Temp (F),Date,Time", "{f:.1f},{t:%d.%m.%Y,%H:%M}", STAMPS[20:40], CELSIUS[20:]
    )
    for chance in attempts(40):
        with suppress(InputError):
            assert np.isfinite(analyse_log(read_log(saved(damaged_text(text, chance)))).max_c)


def test_tables_of_rises(saved, root):
    lamp = solderrel.load_assembly(root / "examples/power/lamp.toml")
    text = 'ref,rise (K),board rise (K),max\nD1 D2,37.5 ± 5,30,1\nrise (K),ref\n9 F,"U1, D3"\n'
    for chance in attempts(200):
        with suppress(InputError):
            parts = with_temperature_rises(lamp, saved(damaged_text(text, chance))).parts
            rises = [part.inputs.get("temperature_rise") for part in parts]
            assert all(0 <= rise.value <= 250 for rise in rises if rise)


ASSEMBLY = """
solder = "SAC305"
board = { material = "FR-4" }
target = { years = 10 }
load = [{ cold = "0 C", hot = "60 C", per_day = 1 }]
part = [
    { ref = "R1", package = "2512" },
    { ref = "U1", family = "plastic-bga", body = "17 mm", pitch = "1 mm", joints = 256 },
]
"""


def test_libraries(saved, root):
    """Each library replaces one built-in entry, mostly one in use, by a damaged copy."""
    entries = [
        {section: {name: table}}
        for path in sorted((root / "solderrel/catalog/data").glob("*.toml"))
        for section, tables in tomllib.loads(path.read_text(encoding="utf-8")).items()
        if section in SECTIONS
        for name, table in tables.items()
        for _ in range(30 if name in ("SAC305", "FR-4", "2512", "alumina", "TC3") else 1)
    ]
    assembly = saved(ASSEMBLY, "assembly.toml")
    for chance in attempts(60):
        library = saved("")
        with suppress(TypeError):  # TOML has no null.
            text = tomli_w.dumps(damaged_data(chance.choice(entries), chance))
            library = saved(damaged_text(text + "\n", chance) if chance.random() < 0.2 else text)
        with suppress(InputError):
            result = solderrel.predict(
                solderrel.load_assembly(assembly, library=library), env="TC3"
            )
            assert all(part.characteristic_years >= 0 for part in result.parts)


def test_baselines(saved):
    now = solderrel.predict(solderrel.load_assembly(saved(ASSEMBLY, "assembly.toml")))
    stored = {"format": 1, "version": "0.1.0", "assemblies": [solderrel.as_dict(now)]}
    for chance in attempts(60):
        text = json.dumps(damaged_data(stored, chance))
        path = saved(damaged_text(text, chance) if chance.random() < 0.1 else text)
        with suppress(InputError):
            compared = replace(now, baseline=compare(now, read_baselines(path)[0], 0.1, "part"))
            shown = report([Background(compared)])
            assert json.loads(render(shown, "json"))["assemblies"][0]["baseline"]
            assert render(shown, "markdown")


def test_a_baseline_with_next_to_no_life_is_compared(saved):
    now = solderrel.predict(solderrel.load_assembly(saved(ASSEMBLY, "assembly.toml")))
    stored = json.loads(json.dumps(solderrel.as_dict(now)))
    stored["parts"][0]["years_to_target"] = 5e-324
    path = saved(json.dumps({"format": 1, "version": "0.1.0", "assemblies": [stored]}))
    assert not compare(now, read_baselines(path)[0], 0.1, "part").beyond_margin


def test_a_baseline_nested_too_deeply_names_the_limit(saved):
    with pytest.raises(InputError, match="nested too deeply: the limit is"):
        read_baselines(saved("[" * 1_000_000))


def test_an_archive_member_with_no_name(saved):
    content = zipped({"NAME": "cycles\n1\n2\n"}).replace(b"NAME", bytes(4))
    assert read_table(saved(content)).rows == (("1",), ("2",))
