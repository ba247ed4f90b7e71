import csv
import io
import math

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from solderrel.commands.cost.analysis import unbeaten

HEAD = """format = 1
[target]
years = 1
max_failed = "5 %"
[[load]]
name = "daily"
cold = "20 C"
hot = "80 C"
per_day = 1
"""


def part(ref, years, table="part"):
    """A part with a known characteristic life: it was tested under the service load."""
    test = f'{{ condition = "daily", characteristic_cycles = {365 * years} }}'
    return f'[[{table}]]\nref = "{ref}"\npackage = "1206"\ntest = {test}\n'


def option(ref, years, price, slot="a"):
    return f'{part(ref, years, "option")}slot = "{slot}"\nprice = {price}\n'


def failed(*lives):
    return -math.expm1(-sum(years**-4 for years in lives))


@pytest.fixture
def cost(run, tmp_path):
    def of(text, *options, head=HEAD):
        (tmp_path / "study.toml").write_text(head + text, "utf-8")
        return run("cost", tmp_path / "study.toml", *options)

    return of


def test_costs_by_hand(cost):
    money = "[cost]\nbase_price = 10\ncost_per_failure = 100\nselling_price = 30\nunits = 50\n"
    options = option("cheap", 2, 1) + "quantity = 2\n" + option("good", 4, 5) + option("best", 8, 9)

    result = cost(money + part("shared", 5) + options, "--format", "json")

    good, best, cheap = result.json["variants"]
    assert result.code == 0
    assert cheap["life_cycle_cost"] == pytest.approx(12 + 100 * failed(2, 2, 5))
    assert good["total_profit"] == pytest.approx(50 * (30 - 15 - 100 * failed(4, 5)))
    assert best["reliability"] == pytest.approx(1 - failed(8, 5))
    assert [each["unbeaten"] for each in (good, best, cheap)] == [True, True, False]
    assert [each["meets_target"] for each in (good, best, cheap)] == [True, True, False]
    assert [each["reliability_rank"] for each in (good, best, cheap)] == [2, 1, 3]


def test_the_verdict_names_the_cheapest_that_meets_the_target(cost):
    result = cost(option("cheap", 2, 1) + option("good", 4, 5), "--top", 1)

    assert "Cheapest over its life among them: good, at 5.00 to build" in result.text
    assert "* 2 good" in result.text


@given(st.lists(st.tuples(st.integers(0, 5), st.integers(0, 5)), min_size=1, max_size=20))
def test_unbeaten_is_the_pareto_front(points):
    expected = [
        not any(
            other != point and other[0] <= point[0] and other[1] <= point[1] for other in points
        )
        for point in points
    ]

    assert unbeaten(*np.array(points, float).T).tolist() == expected


def test_an_unassessed_option_is_listed_and_never_passes(cost):
    unknown = '[[option]]\nref = "vague"\nfamily = "qfn"\nslot = "{}"\nprice = 0\n'

    beside = cost(option("good", 4, 5) + unknown.format("a"))
    alone = cost(option("good", 4, 5) + unknown.format("b"))

    assert (beside.code, alone.code) == (3, 3)
    assert "Not assessed - vague" in beside.text
    assert "A slot has no option that could be assessed" in alone.text


UNTESTED = "".join(
    f'[[part]]\nref = "X{place}"\npackage = "{package}"\n'
    for place, package in enumerate(("2512", "QFN-48", "BGA-256", "SOT-23"))
)


def test_its_verdict_is_that_of_predict_for_the_variant(cost, run, tmp_path):
    head, built = HEAD.replace("80 C", "125 C"), tmp_path / "built.toml"
    built.write_text(head + UNTESTED + part("only", 500), "utf-8")

    def predicted(*options):
        return run("predict", built, "--format=json", *options).json["assemblies"][0]

    life = predicted()["board"]["years_to_target"]
    verdicts = []
    for share in (0.3, 0.98, 1.02):
        years = "--years", share * life
        found = cost(UNTESTED + option("only", 500, 1), "--format=json", *years, head=head).json
        assert found["verdict"] == predicted(*years)["verdict"]
        verdicts.append(found["verdict"])
    assert verdicts == ["pass", "incomplete", "fail"]


def test_a_demanded_chance_picks_a_dearer_variant_rather_than_fail(cost):
    options = option("slim", 2.2, 1) + option("ample", 8, 5)

    plain, sure = (cost(options, "--format=json", *more) for more in ((), ("--chance", "90 %")))

    assert [(each.code, each.json["judged_rank"]) for each in (plain, sure)] == [(0, 1), (0, 2)]


def test_it_fails_if_no_variant_meets_the_target(cost):
    assert cost(option("cheap", 2, 1)).code == 1


@pytest.mark.parametrize(
    ("text", "message"),
    [
        (part("U1", 4), "has no option"),
        (part("U1", 4, "option") + 'slot = "a"', 'option "U1", price'),
        (option("U1", 4, -1), "not plausible"),
        (option("U1", 4, 1) + 'bdy = "3 mm"', 'option "U1", bdy'),
        (option("U1", 4, 1) * 2, '2 parts have the ref "U1"'),
        (option("U1", 4, 1) + "fitted = false", "is no single fitted part"),
        ("[cost]\nunit = 5\n" + option("U1", 4, 1), 'Did you mean "units"'),
        ("".join(option(n, 4, 1, n // 2) for n in range(34)), "more than 100,000 variants"),
    ],
    ids=range(8),
)
def test_bad_input_is_refused_with_its_place(cost, text, message):
    result = cost(text)

    assert result.code == 2
    assert message in result.text


def test_it_needs_a_service_life(cost):
    assert "give --years" in cost(option("U1", 4, 1), head=HEAD.replace("years = 1\n", "")).text


def test_names_stay_text_in_csv_and_in_the_plot(cost, tmp_path):
    plot = tmp_path / "cost.svg"

    result = cost(option("=1+1 $x$", 4, 1, "rank"), "--format", "csv", "--plot", plot)

    (row,) = csv.DictReader(io.StringIO(result.out))
    assert (row["choice_rank"], row["rank"]) == ("'=1+1 $x$", "1")
    assert "=1+1 $x$" in plot.read_text("utf-8")


def test_only_the_chosen_options_watts_warm_a_variant(run, write):
    head = (
        'format = 1\n[board]\nsize = "50 x 40 mm"\n[target]\nyears = 5\n'
        '[[load]]\ncold = "10 C"\nhot = "50 C"\nper_day = 1\n'
        '[[part]]\nref = "R9"\npackage = "1206"\nat = "26, 20 mm"\n'
    )
    options = {
        ref: f'ref = "{ref}"\npackage = "2512"\nat = "20, 20 mm"\n{watts}\n'
        for ref, watts in (("A", 'dissipation = "0.5 W"'), ("B", 'dissipation = "1 W"'), ("C", ""))
    }
    study = "".join(f'[[option]]\nslot = "s"\nprice = 1\n{each}' for each in options.values())

    variants = run("cost", write("study.toml", head + study), "--format", "json").json["variants"]

    assert len(variants) == len(options)
    for variant in variants:
        built = write("built.toml", f"{head}[[part]]\n{options[variant['choices']['s']]}")
        (alone,) = run("predict", built, "--format", "json").json["assemblies"]
        assert 1 - variant["reliability"] == pytest.approx(alone["board"]["fraction_failed"])
