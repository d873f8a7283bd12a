import base64
import zlib
from pathlib import Path
from urllib.parse import quote

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from innolab.experiments.scenarios.link import from_link, to_link
from innolab.experiments.scenarios.scenario import Scenario
from innolab.experiments.scenarios.scenario_file import read_scenario
from innolab.models import InputError, all_models
from innolab.models.core import Change

seeded = settings(max_examples=300, derandomize=True, deadline=None)


def packed(data):
    return "/islands?v=1#z=" + base64.urlsafe_b64encode(zlib.compress(data)).decode()


def test_a_link_is_readable():
    scenario = Scenario.of("islands", {"signal_decay": "inf"}, 3, [Change(100, {"path_dependence": 0.25})])
    assert to_link(scenario, 250) == "/islands?v=1&seed=3&signal_decay=inf&at100.path_dependence=0.25&t=250"


def test_every_preset_comes_back_whole():
    for model in all_models():
        for preset in model.presets:
            scenario = Scenario.of(model.about.id, seed=2**53 - 1, preset=preset.name)
            assert from_link("https://school.example/lab" + to_link(scenario)).scenario == scenario


def test_names_and_long_histories_are_packed():
    named = Scenario.of("input_output", {"industries": ["a, b", "c&d=#", "é", "4", "5"]})
    busy = Scenario.of("islands", changes=[Change(t, {"path_dependence": t / 999}) for t in range(500)])
    for scenario in (named, busy):
        link = to_link(scenario, 7)
        assert len(link.partition("#")[0]) < 40
        assert (from_link(link).scenario, from_link(link).period) == (scenario, 7)


def test_what_mail_programs_do_to_a_link_is_ignored():
    link = from_link(" /islands/?v=1&amp;seed=3&utm_source=mail&fbclid=x&seed=3 ")
    assert link.scenario == Scenario("islands", seed=3)


@pytest.mark.parametrize(
    ("link", "cause"),
    [
        ("/islands?v=2&future=1", "newer innolab"),
        ("/island", "Did you mean 'islands'"),
        ("/islands?seed=1&seed=2", "two different values"),
        ("/islands?t=-1", "whole number"),
        ("/islands?at5.n_agents=7", "cannot change during a run"),
        ("/islands?n_agents=1000000", "from 1 to 10000"),
        ("/islands?periods=", "periods cannot be ''"),
        (packed(b'{"model": "islands"}')[:-8], "cut short"),
        (packed(b"[" * 100_000), "damaged"),
        (packed(b" " * 17_000_000), "unpacks to more than"),
        (packed(b'{"model": "input_output"}'), "do not belong together"),
        ("/islands?" + "x" * 2_000_000, "longer than"),
    ],
    ids=lambda value: value[:30],
)
def test_a_bad_link_names_its_fault(link, cause):
    with pytest.raises(InputError, match=cause):
        from_link(link)


@seeded
@given(st.floats(0, 1), st.floats(min_value=0), st.integers(0, 2**53 - 1), st.integers(0, 1000))
def test_numbers_survive_to_the_last_digit(share, decay, seed, period):
    scenario = Scenario.of(
        "islands", {"path_dependence": share}, seed, [Change(period, {"signal_decay": decay})]
    )
    assert from_link(to_link(scenario)).scenario == scenario


@seeded
@given(st.data())
def test_any_text_is_read_or_refused_in_one_line(data):
    model = data.draw(st.sampled_from(all_models()))
    names = st.sampled_from([*model.Params.specs(), "v", "t", "seed", "preset"])
    keys = st.tuples(st.sampled_from(["", "", "at3."]), names, st.sampled_from(["", "", "[1]", "[9]"])).map(
        "".join
    )
    values = st.one_of(st.text(max_size=8), st.floats().map(str), st.integers().map(str), st.just("1,2;3"))
    pairs = data.draw(st.lists(st.tuples(keys | st.text(max_size=5), values), max_size=3))
    link = f"/{model.about.id}?" + "&".join(f"{quote(key)}={quote(value)}" for key, value in pairs)
    try:
        scenario = from_link(link + data.draw(st.sampled_from(["", "#z=", "#z=é", "#x"]))).scenario
    except InputError as error:
        assert "\n" not in str(error) and len(str(error)) < 1500
    else:
        assert from_link(to_link(scenario)).scenario == scenario


def test_format_1_links_keep_their_meaning():
    """Each sample file spells out every parameter, so this also fails if a default changes."""
    samples = Path(__file__).with_name("format_1")
    for name, link in map(str.split, (samples / "links.txt").read_text().splitlines()):
        assert from_link(link).scenario == read_scenario(samples / name), name
