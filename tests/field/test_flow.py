"""What field data need, on planted models: mutes, the sea floor, ringing and bad traces."""

import re
import subprocess
import sys
from pathlib import Path

import numpy as np
import pytest
from scipy.signal import lfilter, welch

from pyport import estimate_reverberation, minimum_entropy_filter
from pyport.io import Traces, read_traces, write_traces

DT = 0.004
WAVELET = 0.8 ** np.arange(30) * np.sin(0.7 * np.arange(1, 31))


def reflections(traces=40, samples=750, share=0.2):
    rng = np.random.default_rng(3)
    return rng.standard_normal((traces, samples)) * (rng.random((traces, samples)) < share)


def ringing(lag, reflection, order=2):
    """A clean section, and the same through the water's feedback loop of ``lag`` samples."""
    data = clean = lfilter(WAVELET, 1, reflections())
    for _ in range(order):
        data = lfilter([1], np.r_[1, np.zeros(lag - 1), reflection], data)
    return clean, data


@pytest.fixture
def shot():
    """Four traces of ones from 0.1 s, at offsets on both sides of the source."""
    write_traces("shot.su", Traces(np.ones((4, 500), np.float32), DT, 0.1))
    traces = read_traces("shot.su")
    offsets = np.array([-1000, 0, 500, 3000], ">i4")
    traces.headers[:, 36:40] = offsets[:, None].view(np.uint8)
    write_traces("shot.sgy", traces)


@pytest.mark.parametrize(
    ("options", "first_kept"),
    [
        ("--above 0.2 --velocity 2500", [0.6, 0.2, 0.4, 1.4]),
        ("--above 0.2,0.4,1.0 --offsets 100,500,2000", [0.6, 0.2, 0.4, 1.0]),
    ],
)
def test_a_mute_follows_offset(ok, shot, options, first_kept):
    assert "note" not in ok(f"mute shot.sgy out.sgy --taper 0 {options}")
    np.testing.assert_allclose(0.1 + DT * read_traces("out.sgy").data.argmax(axis=1), first_kept)


def test_a_mute_says_when_it_has_no_offsets_or_keeps_nothing(ok, refused, line):
    np.save("in.npy", line)
    assert "no trace headers" in refused("mute in.npy o.npy --dt 0.004 --above 0 --velocity 1500")
    assert "offsets of 0" in ok("mute line.sgy a.sgy --above 0.3 --velocity 1500")
    assert "nothing is kept" in ok("mute line.sgy b.sgy --above 300")


def test_attenuation_starts_at_the_sea_floor(ok):
    # Half a second below the floor, a spike has the spectrum exp(-pi f t / Q) and no more.
    cepstrum = np.fft.irfft(-np.pi * np.fft.rfftfreq(8192, DT) * 0.5 / 100)
    pulse = np.fft.irfft(np.exp(np.fft.rfft(np.r_[cepstrum[0], 2 * cepstrum[1:4096]], 8192)))
    trace = np.eye(1000)[500] + np.pad(pulse[:375], (625, 0))
    write_traces("in.sgy", Traces(trace, DT))
    assert "note" not in ok("inverse-q in.sgy out.sgy --attenuation-start 2")
    np.testing.assert_allclose(
        read_traces("out.sgy").data[0], np.eye(1000)[[500, 625]].sum(axis=0), atol=0.02
    )
    said = ok("inverse-q in.sgy loud.sgy")
    rise = abs(read_traces("loud.sgy").data).max()
    assert f"rises {rise:.0f} times" in said
    assert "--attenuation-start" in said
    assert "is it in seconds" in ok("inverse-q in.sgy late.sgy --attenuation-start 2000")


@pytest.mark.parametrize(
    ("lag", "reflection", "order"), [(18, 0.3, 2), (31, 0.15, 2), (60, 0.6, 2), (270, 0.4, 1)]
)
def test_planted_ringing_is_found(lag, reflection, order):
    found = estimate_reverberation(ringing(lag, reflection, order)[1], DT, order=order)
    assert found.water_time == pytest.approx(lag * DT, abs=DT / 10)
    assert found.reflection == pytest.approx(reflection, abs=0.02)


def test_a_water_time_between_samples_is_found():
    spectrum = np.fft.rfft(ringing(30, 0.0)[0], 8192)
    loop = 1 + 0.3 * np.exp(-2j * np.pi * np.fft.rfftfreq(8192, DT) * 0.1215)
    found = estimate_reverberation(np.fft.irfft(spectrum / loop**2)[:, :750], DT)
    assert found.water_time == pytest.approx(0.1215, abs=DT / 20)


def test_neither_a_clean_section_nor_a_bubble_nor_dead_traces_are_taken_for_ringing():
    clean, bubble = ringing(30, -0.4, order=1)
    for data in (clean, bubble, 0 * clean):
        assert estimate_reverberation(data, DT) is None
    with pytest.raises(ValueError, match="too short"):
        estimate_reverberation(clean[:, :50], DT)


@pytest.mark.parametrize("given", ["", "--water-depth 90", "--reflection 0.45"])
def test_dereverb_estimates_what_is_not_given(ok, given):
    clean, data = ringing(30, 0.45)
    write_traces("in.sgy", Traces(data, DT))
    said = ok(f"dereverb in.sgy out.sgy --estimate {given}")
    assert float(re.search(r"reflection (0\.\d+)", said)[1]) == pytest.approx(0.45, abs=0.02)
    assert "note" not in said
    out = read_traces("out.sgy")
    assert np.std(out.data - clean) < 0.03 * clean.std()
    assert "used 0.12" in " ".join(out.text_header.split())


def test_dereverb_says_when_it_adds_ringing(ok):
    clean, data = ringing(30, 0.3)
    write_traces("clean.sgy", Traces(clean, DT))
    write_traces("ringing.sgy", Traces(data, DT))
    # On white data the filter (1, 0.6, 0.09) raises the energy by 0.6**2 + 0.09**2.
    said = ok("dereverb clean.sgy a.sgy --water-time 0.12")
    assert int(re.search(r"adds ringing.* (\d+)%", said)[1]) == pytest.approx(37, abs=5)
    assert "adds ringing" in ok("dereverb ringing.sgy b.sgy --water-time 0.2")
    assert "note" not in ok("dereverb ringing.sgy c.sgy --water-time 0.12")
    assert "copied unchanged" in ok("dereverb clean.sgy d.sgy --estimate")
    np.testing.assert_array_equal(read_traces("d.sgy").data, read_traces("clean.sgy").data)


def spikiness(operator):
    """The share of the filtered wavelet's energy that lies in one sample."""
    power = np.convolve(WAVELET, operator) ** 2
    return power.max() / power.sum()


@pytest.mark.parametrize(
    "fault",
    [
        100.0 * (np.arange(750) == 300),
        np.pad([40.0, -90.0, 20.0, 70.0, -60.0], (300, 445)),
        np.pad(100.0 * np.hanning(7), (300, 443)),
    ],
    ids=["spike", "burst", "knock"],
)
def test_a_few_bad_traces_do_not_decide_the_entropy_filter(ok, fault):
    data = lfilter(WAVELET, 1, reflections())
    good = minimum_entropy_filter(data, DT, 0.16, robust=True)
    assert (good.left_out, spikiness(good.coefficients) > 0.99) == ((), True)
    data[2] = 0.0
    data[[4, 17, 30]] += fault
    robust = minimum_entropy_filter(data, DT, 0.16, robust=True)
    assert spikiness(minimum_entropy_filter(data, DT, 0.16).coefficients) < 0.9
    assert spikiness(robust.coefficients) > 0.99
    write_traces("in.sgy", Traces(data, DT))
    assert "spikier than the rest: 5, 18, 31\n" in ok("decon med in.sgy out.sgy")
    np.testing.assert_allclose(read_traces("out.sgy").data, robust.apply(data), atol=1e-3)


def test_viking_graben_through_one_piped_flow(ok, shared):
    raw = np.load(shared / "data/marine/mobil.npy")
    write_traces("0.su", Traces(raw, DT))
    steps = [
        "mute --above 1.2",
        "gain --power 2",
        "inverse-q --q 200 --gain-limit 20 --attenuation-start 1.25",
        "decon wiener --length 0.2 --window 1.3,3.8 --white-noise 1 --band 5,10,60,80 --keep-mute",
    ]
    for number, step in enumerate(steps):
        ok(f"{step} {number}.su {number + 1}.su")
    flow = " | ".join(f'"$0" -m harness {step} - -' for step in steps)
    script = f"set -o pipefail; cat 0.su | {flow}"
    assert (
        subprocess.check_output(["bash", "-c", script, sys.executable]) == Path("4.su").read_bytes()
    )

    def decibels_across_the_band(traces):
        frequencies, power = welch(traces[:, 325:], 1 / DT, nperseg=64)
        return np.ptp(10 * np.log10(power.mean(axis=0)[(frequencies > 10) & (frequencies < 60)]))

    out = read_traces("4.su").data
    assert not out[:, :300].any()
    assert decibels_across_the_band(out) < 3 < 12 < decibels_across_the_band(raw)
    assert 0.5 < out[:, 750:].std() / out[:, 325:500].std() < 2
