"""Each fault is injected into a simulated day of 10 Hz strain with whipping, a thermal cycle and noise."""

import tracemalloc

import numpy as np
import pandas as pd
import pytest

from hullwatch.ingest.input_file import InputFile
from hullwatch.ingest.options import ReadOptions
from hullwatch.ingest.preview import preview
from hullwatch.ingest.readings import Samples, StrainReading
from hullwatch.ingest.report import Report
from hullwatch.ingest.strain.stretches import good_stretches
from hullwatch.ingest.strain.windows import windows_of
from hullwatch.service.results.gauges import list_gauges
from tests import reference
from tests.files import T0, strain, wave_stress, write

RATE, COUNT = 10, 864_000
SECONDS = np.arange(COUNT) / RATE


def ringing(size, hertz=0.7, rate=RATE, shape=np.sin, decay=10):
    time = np.arange(60 * rate) / rate
    return size * np.exp(-time / decay) * shape(2 * np.pi * hertz * time)


def simulated_day():
    rng = np.random.default_rng(5)
    day = wave_stress(2, 86400, RATE) + 60 + 8 * np.sin(2 * np.pi * SECONDS / 86400) + rng.normal(0, 0.1, COUNT)
    for at in range(5000, COUNT, 21_000):
        day[at : at + 600] += ringing(rng.uniform(30, 70))
    return day.round(2)


CLEAN = simulated_day()


def spikes(time, signal):
    signal[[0, 18_000, 35_999, 50_001, 400_000, 400_001, 700_000]] += [500, -900, 700, 300, 2000, 1500, -150]


def dropouts(time, signal):
    signal[100_000:130_000] = signal[300_000:300_003] = np.nan


def dropout_to_zero(time, signal):
    signal += 300
    signal[200_050:200_090] = 0


def sentinels(time, signal):
    signal[200_000:203_000], signal[500_000] = -9999, 32767


def flat(time, signal):
    signal[250_000:290_000] = signal[250_000]


def clipped(time, signal):
    signal[400_000:450_000] = signal[400_000:450_000].clip(20, 100)


def rezeroed(time, signal):
    signal[333_333:] -= 60
    signal[540_000:] += 250  # On the very edge of a window.


def noise_burst(time, signal):
    signal[600_000:602_000] = np.random.default_rng(1).uniform(-700, 700, 2000)


def zero_tail(time, signal):
    signal[-30_000:] = 0


def clock_ahead(time, signal):
    time[450_123:] += 3600


def clock_back(time, signal):
    time[450_123:] -= 600.03


def wild_stamp(time, signal):
    time[123_456] += 86400 * 365


def slower_rate(time, signal):
    time[500_001::2] = np.nan


FAULTS = {
    spikes: "a spike",
    dropouts: "a dropout",
    dropout_to_zero: "a dropout",
    sentinels: "a sentinel",
    flat: "a flat signal",
    clipped: "clipped",
    rezeroed: "a step from re-zeroing",
    noise_burst: "a burst of noise",
    zero_tail: "a zero-filled tail",
    clock_ahead: "the clock jumped ahead",
    clock_back: "the clock jumped back",
    wild_stamp: "the time is far from",
    slower_rate: "a change of rate, from 10 to 5 Hz",
}


def as_parquet(time, **channels):
    stamps = pd.to_datetime(np.round((T0.timestamp() + time) * 1000), unit="ms", utc=True)
    return pd.DataFrame({"time": stamps} | channels).dropna(subset="time").to_parquet()


@pytest.mark.parametrize("inject", FAULTS, ids=lambda inject: inject.__name__)
def test_a_fault_is_named_and_does_not_become_damage(site, inject):
    time, signal = SECONDS.copy(), CLEAN.copy()
    inject(time, signal)
    site.fleet()
    result = site.add(as_parquet(time, SG1=signal))
    assert FAULTS[inject] in " ".join(each.cause for each in result.interventions)

    # The clean signal's damage, over the samples whose time was kept.
    kept = np.zeros(COUNT, bool)
    for window in site.query("SELECT start_at, end_at FROM strain_windows"):
        start, end = (window[key].timestamp() - T0.timestamp() - 0.01 for key in ("start_at", "end_at"))
        kept |= (np.nan_to_num(time, nan=SECONDS) >= start) & (np.nan_to_num(time, nan=SECONDS) < end)
    if inject is clock_back:
        kept[450_123:456_123] = False
    pieces = np.split(np.arange(COUNT), np.flatnonzero(np.diff(kept)) + 1)
    expected = sum(reference.rainflow_damage(CLEAN[piece]) for piece in pieces if kept[piece[0]])
    row = site.row()
    assert row.damage.measured == pytest.approx(expected, rel=0.02)
    assert row.hours.measured > 22


def test_the_clean_day_passes_untouched_and_its_slams_are_counted(site):
    site.fleet()
    assert site.add(as_parquet(SECONDS, SG1=CLEAN)).interventions == []
    assert site.row().damage.measured == pytest.approx(reference.rainflow_damage(CLEAN), rel=1e-4)
    assert list_gauges(site.store)[0].slams == len(range(5000, COUNT, 21_000))


def stretches(signal, rate):
    report, time = Report(), T0.timestamp() + np.arange(len(signal)) / rate
    found = list(good_stretches(StrainReading({"SG1": None}, lambda: iter([Samples(time, {"SG1": signal})])), report))
    return np.concatenate([[], *(each.values for each in found)]), report


@pytest.mark.parametrize("rate", [4, 10, 25, 100])
@pytest.mark.parametrize("slam", ["whipping", "abrupt whipping", "panel ringing", "pressure pulse"])
def test_a_real_slam_survives_and_a_spike_of_the_same_size_does_not(rate, slam):
    shapes = {
        "whipping": ringing(200, rate=rate),
        "abrupt whipping": ringing(200, rate=rate, shape=np.cos),
        "panel ringing": ringing(200, rate / 6, rate, decay=20 / rate),
        "pressure pulse": ringing(200, 0, rate, np.cos, decay=6 / rate),
    }
    calm = wave_stress(3, 1200, rate, sigma=12) + np.random.default_rng(0).normal(0, 0.1, 1200 * rate)
    slammed, spiked = calm.copy(), calm.copy()
    slammed[600 * rate : 660 * rate] += shapes[slam]
    spiked[600 * rate] += 200

    kept, report = stretches(slammed, rate)
    assert [each for each in report.interventions if each.action != "kept"] == []
    assert np.array_equal(kept, slammed)
    kept, report = stretches(spiked, rate)
    assert [(each.cause, each.count) for each in report.interventions] == [("SG1, a spike", 1)]
    assert np.abs(kept - calm).max() < 1


@pytest.mark.parametrize(
    "signal",
    [
        np.round(wave_stress(4, 1800, 25, sigma=3)),
        np.round(100 * np.sin(np.arange(45_000) / 25 * 0.6)),
        np.repeat(wave_stress(4, 1800, 5), 5),
        np.random.default_rng(2).normal(0, 50, 45_000),
        np.round(wave_stress(4, 1800, 25, sigma=400)),
    ],
    ids=["coarse converter", "steady sine", "sample and hold", "white noise", "passing through 999"],
)
def test_odd_but_sound_signals_pass_untouched(signal):
    kept, report = stretches(signal, 25)
    assert report.interventions == []
    assert np.array_equal(kept, signal)


def test_peaks_that_noise_has_levelled_by_chance_are_not_clipping():
    signal = wave_stress(4, 1800, 25, sigma=10) + np.random.default_rng(1).normal(0, 0.3, 45_000)
    top = signal.argmax()
    signal[top - 2 : top + 4] = signal[top] + np.array([-0.8, 0, 0, 0, -0.7, -0.9])
    assert stretches(signal, 25)[1].interventions == []


@pytest.mark.parametrize(("rate", "share"), [(2, 0.7), (5, 0.8), (25, 0.9), (100, 0.9)])
def test_clipping_of_a_noisy_signal_is_found(rate, share):
    signal = wave_stress(4, 1800, rate, sigma=20) + np.random.default_rng(1).normal(0, 0.3, 1800 * rate)
    (found,) = stretches(signal.clip(max=share * signal.max()), rate)[1].interventions
    assert "clipped" in found.cause


@pytest.mark.parametrize(("rate", "sigmas", "noise"), [(20, 1, 0.06), (20, 2.2, 0.2), (5, 1.5, 0.2), (2, 1, 0.2)])
def test_clipping_is_found_under_noise_that_comes_after_it(rate, sigmas, noise):
    signal = wave_stress(4, 1800, rate, sigma=20).clip(-20 * sigmas, 20 * sigmas)
    (found,) = stretches(signal + np.random.default_rng(1).normal(0, noise, len(signal)), rate)[1].interventions
    assert "clipped" in found.cause


def test_each_window_tells_the_waves_from_vibration_and_slow_change(read, tmp_path):
    time = np.arange(18_000) / RATE
    signal = 40 * np.sin(2 * np.pi * time / 10) + 10 * np.sin(2 * np.pi * time) + time / 18
    reading, _ = read(strain(signal, rate=RATE))
    (window,) = windows_of(InputFile(tmp_path, "strain"), reading)
    assert (window.mean, window.minimum, window.maximum, window.deviation) == pytest.approx(
        (signal.mean(), signal.min(), signal.max(), signal.std())
    )

    def cubes(cycles):
        return cycles.count @ cycles.range**3

    assert cubes(window.wave_cycles) == pytest.approx(180 * 80**3, rel=0.02)
    assert cubes(window.dynamic_cycles) == pytest.approx(
        reference.rainflow_damage(signal - time / 18, lambda s: s**3), rel=0.02
    )
    assert window.slams == 0  # Steady springing is no slam.


def test_the_zero_crossing_period_is_that_of_the_waves_whatever_the_drift(read, tmp_path):
    time = np.arange(7200) / 4
    (window,) = windows_of(InputFile(tmp_path, "strain"), read(strain(5 * np.sin(2 * np.pi * time / 9) + time / 18))[0])
    assert window.zero_crossing_period == pytest.approx(9, rel=0.02)


def test_memory_does_not_grow_with_the_file(tmp_path):
    def peak(hours):
        block = "".join(f"{value}\n" for value in CLEAN[:36_000] + 1e-7)
        path = write(tmp_path / f"{hours}.csv", "SG1\n" + block * hours)
        tracemalloc.start()
        records = preview(path, ReadOptions(rate_hz=RATE)).records
        highest = tracemalloc.get_traced_memory()[1]
        tracemalloc.stop()
        assert records == 36_000 * hours
        return highest

    peak(1)  # Loads the compiled kernels.
    assert peak(300) < 1.2 * peak(75)


@pytest.mark.parametrize("rate", [5, 20])
@pytest.mark.parametrize(
    "fault",
    [[600, 0, 600, 0, 600], [700, 500, 800, 600, 750], np.random.default_rng(1).uniform(-500, 500, 20)],
    ids=["spikes in a row", "a wide spike", "garbage"],
)
def test_a_cluster_of_wild_samples_does_not_pass_for_a_slam(rate, fault):
    calm = wave_stress(3, 1200, rate, sigma=12)
    signal = calm.copy()
    signal[600 * rate :][: len(fault)] += fault
    kept, _ = stretches(signal, rate)
    assert len(kept) > 0.98 * len(calm)
    assert reference.rainflow_damage(kept) == pytest.approx(reference.rainflow_damage(calm), rel=0.03)


def test_a_gauge_that_dies_into_faint_noise_is_not_a_calm():
    signal = wave_stress(3, 1800, 10)
    signal[9000:] = signal[9000] + np.random.default_rng(0).normal(0, 0.05, 9000)
    kept, report = stretches(signal, 10)
    assert 8700 < len(kept) <= 9000
    assert "a flat signal" in report.interventions[0].cause


def test_a_gauge_that_gives_only_white_noise_measures_nothing(site):
    site.fleet()
    site.offer(strain(np.random.default_rng(0).normal(0, 30, 14_400)))
    assert site.row().hours.measured == 0
