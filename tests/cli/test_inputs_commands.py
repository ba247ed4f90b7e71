import tomllib

import jsonschema
import pytest

LIBRARY = """\
format = 1

[material.Acme-7]
source = "Acme data sheet, revision C"
modulus = "20 GPa"
poisson = 0.2
cte = { value = "11 ppm/K", source = "measured in house", evidence = "opened" }

[environment.cabinet]
load = [{ cold = "10 C", hot = "50 C", per_day = 2 }]
"""


def test_init_writes_a_file_that_passes_and_never_overwrites(run, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    assert run("init").code == 0
    assert "PASS" in run("predict", "assembly.toml").out

    (tmp_path / "assembly.toml").write_text("mine")
    assert run("init").code == 2
    assert (tmp_path / "assembly.toml").read_text() == "mine"


def test_the_commented_lines_of_the_first_file_are_valid(run, tmp_path):
    file = tmp_path / "first.toml"
    run("init", file)
    file.write_text(file.read_text().replace("# die", "die").replace("# test", "test"))
    assert "Anchored" in run("predict", file).out


def test_every_built_in_value_has_a_source_and_its_evidence(run):
    entries = run("catalog", "--format", "json").json["entries"]
    assert {"solder", "material", "package", "environment", "test"} <= {
        entry["section"] for entry in entries
    }
    for entry in entries:
        for told in entry["values"].values() or [entry]:
            assert told["source"], entry["name"]
            assert told["evidence"] != "unstated", entry["name"]


def test_every_catalog_package_can_be_assessed(run, carrier):
    names = [
        entry["name"] for entry in run("catalog", "packages", "--format", "json").json["entries"]
    ]
    tables = "".join(f'\n[[part]]\nref = "P{name}"\npackage = "{name}"\n' for name in names)
    (result,) = run("predict", carrier(more=tables), "--format", "json").json["assemblies"]
    assert (len(result["parts"]), result["skipped"]) == (len(names) + 1, [])


def test_an_entry_is_found_by_any_spelling_and_a_typo_gets_the_nearest(run):
    assert "183 C" in run("catalog", "sn63pb37").out
    assert "recalled, not verified" in run("catalog", "environment", "IPC industrial").text
    assert 'Did you mean "alumina"?' in run("catalog", "alumna").err


def test_a_library_adds_entries_and_results_name_it(run, carrier, tmp_path):
    library = tmp_path / "acme.toml"
    library.write_text(LIBRARY)
    file = carrier(('cte = "16 ppm/K"', 'material = "Acme-7"'))
    assert run("predict", file).code == 2

    result = run("explain", file, "--library", library, "--env", "cabinet", "--format", "json").json
    cte = result["part"]["inputs"]["board.cte"]
    assert (cte["value"], cte["origin"]) == (11, "catalog")
    assert "measured in house" in cte["note"]
    assert "acme.toml" in cte["note"]
    assert result["loads"][0]["per_day"] == 2


def test_a_fault_in_a_library_names_that_file(run, tmp_path):
    (tmp_path / "acme.toml").write_text(LIBRARY.replace("poisson", "poison"))
    result = run("catalog", "--library", tmp_path / "acme.toml")
    assert (result.code, "acme.toml: material.Acme-7, poison" in result.err) == (2, True)


def test_the_schema_takes_every_shipped_assembly_and_no_typo(run, root, carrier):
    validator = jsonschema.Draft7Validator(run("schema").json)
    validator.check_schema(validator.schema)
    files = [carrier(), *root.glob("assemblies/*.toml"), root / "examples/sensor.toml"]
    for file in files:
        validator.validate(tomllib.loads(file.read_text(encoding="utf-8")))
    assert not validator.is_valid(tomllib.loads(carrier(("pitch", "pich")).read_text()))


@pytest.mark.parametrize(
    ("kind", "pattern"),
    [("profile", "examples/profiles/*.toml"), ("library", "solderrel/catalog/data/[aceps]*.toml")],
)
def test_the_other_schemas_take_their_files(run, root, kind, pattern):
    validator = jsonschema.Draft7Validator(run("schema", kind).json)
    files = [each for each in root.glob(pattern) if each.name != "solder_groups.toml"]
    assert files
    for file in files:
        validator.validate(tomllib.loads(file.read_text(encoding="utf-8")))
