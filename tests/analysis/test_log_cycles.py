import numpy as np
import pytest
from scipy.signal import lfilter

from solderrel.catalog.lookup import BUILT_IN
from solderrel.commands.predict.analysis import predict
from solderrel.design.inputs import Input
from solderrel.design.load import Load, Profile
from solderrel.design.overrides import with_profiles, with_settings
from solderrel.engine.counting import log_cycles
from solderrel.readers.assembly import read_assembly
from solderrel.readers.log import read_log

PACKAGES = ("2512", "QFN-48", "BGA-256", "LCCC-68", "LQFP-100")
MODELS = [
    ("load-sharing", "SAC305"),
    ("load-sharing", "SnPb"),
    ("srs", "SnPb"),
    ("engelmaier", "SAC305"),
    ("engelmaier-stress", "SnPb"),
]


@pytest.fixture(scope="module")
def board(tmp_path_factory):
    path = tmp_path_factory.mktemp("board") / "board.toml"
    parts = (f'[[part]]\nref = "P{n}"\npackage = "{name}"\n' for n, name in enumerate(PACKAGES))
    path.write_text("".join(parts))
    return path


def wandering(random):
    return 30 + lfilter([1], [1, -0.95], random.normal(0, 5, 2400))


def duty(random):
    levels = np.repeat(random.uniform(-30, 110, 500), random.geometric(0.05, 500))
    return lfilter([0.4], [1, -0.6], levels)


def noisy_days(random):
    peaks = np.repeat(random.uniform(5, 45, 20), 144)
    return 15 + peaks * np.sin(np.arange(2880) * np.pi / 144) ** 2 + random.normal(0, 0.5, 2880)


def counted(times, kelvin):
    period = times[-1] + times[1]
    return log_cycles.count_repeating(times, kelvin, period).cycles, period / 86400


def one_by_one(cycles, days):
    arrays = (cycles.cold, cycles.hot, cycles.hot_dwell, cycles.cold_dwell, cycles.ramp)
    rows = np.column_stack((*arrays, cycles.count / days)).tolist()
    return tuple(Load(str(number), *row) for number, row in enumerate(rows))


def years(board, loads, model="load-sharing", solder="SAC305"):
    assembly = with_settings(
        read_assembly(board, BUILT_IN), {"model": Input(model), "solder": Input(solder)}
    )
    parts = predict(with_profiles(assembly, [Profile("", loads)])).parts
    assert len(parts) == len(PACKAGES)
    return {part.ref: part.characteristic_years for part in parts}


@pytest.mark.parametrize("record", [wandering, duty, noisy_days])
def test_loads_do_the_damage_of_the_cycles_within_2_percent(board, record):
    celsius = record(np.random.default_rng(7))
    cycles, days = counted(600.0 * np.arange(celsius.size), celsius + 273.15)
    loads, each = log_cycles.as_loads(cycles, days), one_by_one(cycles, days)
    assert len(loads) < len(each)
    for model in MODELS:
        assert years(board, loads, *model) == pytest.approx(years(board, each, *model), rel=0.02)


def test_a_sample_of_the_cycles_does_the_damage_of_them_all(board, monkeypatch):
    celsius = noisy_days(np.random.default_rng(8))
    record = 600.0 * np.arange(celsius.size), celsius + 273.15
    whole = one_by_one(*counted(*record))
    monkeypatch.setattr(log_cycles, "MOST_TIMED_CYCLES", 500)
    sample = one_by_one(*counted(*record))
    assert len(sample) < len(whole) / 4
    assert years(board, sample) == pytest.approx(years(board, whole), rel=0.01)


def test_predict_on_a_log_equals_its_cycles_one_by_one_and_its_profile(run, board, root, tmp_path):
    def predicted(*options):
        (assembly,) = run("predict", board, *options, "--format", "json").json["assemblies"]
        return {part["ref"]: part["characteristic_years"] for part in assembly["parts"]}

    path = root / "examples/enclosure.csv"
    log = read_log(path)
    each = one_by_one(*counted(log.times, log.temperatures))
    direct = predicted("--log", path)
    assert direct == pytest.approx(years(board, each), rel=0.02)
    run("profile", path, "--output", tmp_path / "profile.toml")
    assert predicted("--profile", tmp_path / "profile.toml") == pytest.approx(direct, rel=1e-4)
