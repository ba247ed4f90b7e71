from itertools import combinations, pairwise

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from matplotlib.figure import Figure
from matplotlib.transforms import Bbox

import solderrel
from solderrel.design.board import Board
from solderrel.render.plots.board_drawing import draw_edge
from solderrel.render.plots.board_map import named_refs
from solderrel.render.plots.labels import label_spots
from solderrel.render.plots.style import plain_log_ticks


@settings(max_examples=10)
@given(st.integers(0, 1000))
def test_every_label_finds_a_spot_of_its_own(seed):
    random = np.random.default_rng(seed)
    corners = random.uniform(20, 400, (40, 2))
    parts = np.stack([corners, corners + random.choice([3, 8, 40], (40, 1))], axis=1)
    size, frame = np.array([22.0, 9.0]), np.array([(0, 0), (460, 460)])
    spots = list(label_spots(parts, np.tile(size, (40, 1)), parts, frame))
    boxes = [Bbox([spot - 0.499 * size, spot + 0.499 * size]) for spot in spots]

    assert not any(one.overlaps(other) for one, other in combinations(boxes, 2))
    assert all(box.x0 >= 0 and box.y1 <= 460 for box in boxes)


@pytest.mark.parametrize("ends", [(300, 9000), (1000, 2400), (0.001, 1e7), (8, 190), (1e4, 5e6)])
def test_tick_labels_do_not_touch(ends):
    figure = Figure(figsize=(3, 2))
    axes = figure.subplots()
    axes.set(xscale="log", xlim=ends)
    plain_log_ticks(axes.xaxis)
    figure.draw_without_rendering()
    boxes = [text.get_window_extent() for text in axes.get_xticklabels()]

    assert len(boxes) >= 2
    assert all(left.x1 + 2 < right.x0 for left, right in pairwise(boxes))


def test_places_on_a_map_run_from_the_outline_though_a_part_overhangs_it():
    board = Board(outline=(((0.01, 0.02), (0.05, 0.02), (0.05, 0.04), (0.01, 0.02)),))
    axes = Figure().subplots()
    draw_edge(board, "top", np.array([0.005, 0.01]), np.array([0.05, 0.04]), axes)

    assert axes.collections[0].get_segments()[0][0] == pytest.approx([0, 0])
    assert axes.get_ylim()[0] < -10


def test_the_map_names_every_part_near_the_target(root):
    board, env = root / "examples/sensor.kicad_pcb", "0..70 C, 1/day"
    lives = {part.ref: part.years_to_target for part in solderrel.predict(board, env=env).parts}
    years = float(np.median(list(lives.values())))
    named = named_refs(solderrel.predict(board, env=env, years=years))

    assert {ref for ref, life in lives.items() if life < 1.5 * years} <= set(named)
