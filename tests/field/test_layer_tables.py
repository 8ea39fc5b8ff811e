"""Tables of two layers, with a boundary at 0.4 s from impedance 4,000 to 6,000."""

from pathlib import Path

import pytest

from pyport import BlockyModel, InputError
from pyport.io.tables.models import model_header, model_rows, read_model

pytestmark = pytest.mark.filterwarnings("ignore::UserWarning")


def read(text):
    Path("layers.txt").write_text(text, "utf-8")
    return read_model(Path("layers.txt"))


@pytest.mark.parametrize(
    "text",
    [
        "0 4000\n0.4 6000",
        "Two layer model\n0 4000\n0.4 6000",
        "# two layers: time and impedance\n0,4000\n0.4,6000",
        "Lower depth (m),vp,rho\n400,2000,2\n500,3000,2",
        "# north flank\nShale 0 4000\nSand 0.4 6000",
        "Top (ms),Acoustic impedance (m/s*g/cc),Colour\n0,4000,red\n400,6000,#ff0000",
        "OWT [ms];P-impedance;S-impedance\n0;4000;1\n200;6000;2",
        "Times in ms\ntop impedance\n0 4000\n400 6000",
        "top impedance gradient fixed\n0 4000 0 yes\n0.4 6000",
        "Top,TWT,AI\nShale,0,4000\nSand,0.4,6000",
        "thickness velocity density\nShale 400 2000 2\nGas sand 100 3000 2",
        "thickness,velocity,density\n400,2000,2,Shale\n\u221e,3000,2,Sand",
        "TWT (s),Vp,Rho\n0,2000,2\n0.4,3000,2",
        "Top (m),Base (m),Vp (km/s),\u03c1\n0,400,2,2\n400,,3,2",
        "depth,thickness,vp,rho\n400,400,2000,2\n500,100,3000,2",
        "thickness (m),DT (us/m),density\n400,500,2\ninf,333.3333333,2",
        "thickness_km,velocity_m_s,density\n0.4,2000,2\n0,3000,2",
        "Depths in ft, velocities in ft/s\nh v rho\n1312.336 6561.68 2\n- 9842.52 2",
        "name     thickness  vp    rho  vs\nLayer 1  400        2000  2    900\n"
        "Layer 2             3000  2    1500",
        "Layer name thickness vp rho\nUpper marine shale 400 2000 2\nSand 100 3000 2",
        'name,thickness,vp,rho\n"Shale, silty",400,2000,2\nGas sand,100,3000,2',
        "name,thickness,vp,rho\nSand; silt,400,2000,2\nSand,100,3000,2",
        "name,thickness,vp,rho\nUnit 1,400,2000,2\nUnit 2,100,3000,2",
        "thickness,vp,rho,name\n400,2000,2,Unit 1\n100,3000,2,Unit 2",
        "name\tthickness\tvp\trho\nShale, silty\t400\t2000\t2,0\nSand\t\t3000\t2,0",
        "| name | thickness | vp | rho |\n|---|---|---|---|\n"
        "| A | 400 | 2000 | 2 |\n| B | 1 | 3000 | 2 |",
        ",,,\n,thickness,velocity,density\n,m,m/s,g/cc\n,400,2000,2\n,100,3000,2",
    ],
)
def test_the_same_layers_however_they_are_saved(text):
    model = read(text)
    assert model.tops == pytest.approx([0, 0.4])
    assert model.impedances == pytest.approx([4000, 6000])


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("Dicke P Geschwindigkeit Dichte\n5 800 1.8\n12 1600 2", "'Dicke P .*' does not fit its 3"),
        ("# thickness and then velocity\n5 800\n12 1600", "does not fit its 2 columns"),
        ("5 800 1.8\n12 1600 2", "its third looks like density"),
        ("top,impedance\n0,4000\n400,6000", "tops of 0 to 400 s"),
        ("top (m),impedance\n0,4000\n4,6000", "no column of top"),
        ("top,vp,rho\n0,2000,2\n4,3000,2", "'top' may be time or depth"),
        ("thickness (ms),vp,rho\n400,2000,2\n1,3000,2", "unit of the column 'thickness \\(ms\\)'"),
        ("thickness (ft),vp,rho\n400,2000,2\n1,3000,2", "a unit to only one of"),
        ("thickness (m),vp,rho\n4,2,2\n1,3,2", "velocities from 2 m/s"),
        ("thickness,vs,rho\n400,900,2\n1,1500,2", "'vs' is unknown"),
        ("thickness,vp,v,rho\n400,900,8,2\n1,1500,9,2", "either column 2, 'vp', or column 3"),
        ("depth,thickness,vp,rho\n0,400,2000,2\n300,100,3000,2", "disagree"),
        ("thickness vp rho q\n400 2000 2 50\n3000 2 80", "line 3: a number is missing"),
        ("thickness,vp,rho\n400,2000,-999.25\n1,3000,2", "line 2: rho is empty"),
        ("name thickness vp rho\nWater 75\nShale 400 2000 2\nSand 1 3000 2", "line 2"),
        ("name,h,vp,rho\nShale,400,2000,2\nTotal,400,2000,2", "line 3: a row of totals"),
        ("TWT thickness,vp,rho\n0.4,2000,2\n1,3000,2", "'TWT thickness' is unknown"),
        ("Delta t (s),impedance\n0.1,4000\n0.2,6000", "'Delta t \\(s\\)' is unknown"),
        ("0.5 400 1.6\n3 900 1.8", "its third looks like density"),
        ("Layer h P velocity rho\nUnit 1 400 2000 2\nUnit 2 100 3000 2", "does not fit its 5"),
        ("name,h,vp,rho\nShale,400,2000,900,2\nSand,1,3000,1500,2", "does not fit its 5"),
        ("trace,top,impedance\n1,0,4000\n2,0,5000", "several traces"),
    ],
)
def test_a_doubtful_table_is_refused(text, message):
    with pytest.raises(InputError, match=message):
        read(text)


@pytest.mark.parametrize(
    ("text", "note"),
    [
        ("0 4000\n0.4 6000", "no header; it is read as top,impedance$"),
        ("top,impedance,gradeint\n0,4000,1\n0.4,6000,1", "'gradeint' is ignored; is it gradient"),
        ("thickness,vp,rho\n400,2000,2\n1,3000,2000", "densities of 2 to 2000"),
        ("thickness,vp,rho\n0.4,2,2\n1,3,2", "km and km/s are taken"),
    ],
)
def test_what_is_assumed_is_said(text, note):
    with pytest.warns(UserWarning, match=note):
        assert read(text).tops == pytest.approx([0, 0.4])


def test_a_gradient_s_unit_is_used():
    assert read("top,impedance,gradient (1/ms)\n0,4000,2\n0.4,6000,").gradients.tolist() == [
        2000,
        0,
    ]


@pytest.mark.parametrize("trace", [None, 7])
@pytest.mark.parametrize("tops", [[0], [0, 1], [-0.1, 0.5], [0, 45]])
def test_a_written_model_opens_whole(trace, tops):
    count = len(tops)
    model = BlockyModel(tops, [1, 6e6][:count], [-999, 1e-7][:count], [0, 1][:count])
    found = read(model_header(trace is not None) + "".join(model_rows(model, trace)))
    assert {k: v.tolist() for k, v in vars(found).items()} == {
        k: v.tolist() for k, v in vars(model).items()
    }


def test_depths_that_may_be_bases_get_a_note():
    with pytest.warns(UserWarning, match="each depth is taken for a layer's top"):
        assert read("depth,vp,rho\n400,2000,2\n700,3000,2").tops == pytest.approx([0.4, 0.7])


@pytest.mark.parametrize(
    "text", ["top,impedance\n0,4000\n35,6000", "thickness,velocity,density\n35000,2000,2\n1,3000,2"]
)
def test_a_late_top_is_read_with_a_note(text):
    Path("late.csv").write_text(text)
    with pytest.warns(UserWarning, match="35 s"):
        assert read_model(Path("late.csv")).tops.tolist() == [0, 35]


@pytest.mark.parametrize(
    "header", ["%'depth(m)' 'Vp(km/s)' 'rho(gm/cc)'", "\u2018top depth (m)\u2019 'Vp km/s' 'rho'"]
)
def test_names_may_be_in_single_quotes(header):
    Path("log.txt").write_text(f"{header}\n0 2.0 2\n300 3.0 2")
    model = read_model(Path("log.txt"))
    assert (model.tops.tolist(), model.impedances.tolist()) == ([0, 0.3], [4000, 6000])
