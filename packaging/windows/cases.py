"""Writes made-up studies and files, and what the sources give for them, for check.py to compare: cases.py FOLDER.

Run it on Linux with the Python of .venv. LibreOffice makes the xls.
"""

import json
import math
import runpy
import shutil
import subprocess
import sys
import tempfile
import tomllib
from pathlib import Path
import tomli_w

ROOT = Path(__file__).resolve().parents[2]
sys.path[:0] = [str(ROOT), str(ROOT / "packaging" / "example")]

import river  # noqa: E402
from engine.example import write_example  # noqa: E402
from engine.methods import METHODS  # noqa: E402

REAL_FILES = ("indonesia-hujan-2006.xls", "ana-chuvas-03152013.csv")  # the second is in Latin-1
SAVED = "Río Pequeño.headrace"
TIFF_PACKINGS: dict[str, tuple[str, dict[str, object]]] = {  # as the agencies' tiles come: each needs another codec
    "lzw.tif": ("int16", {"compression": "lzw", "predictor": True}),
    "deflate.tif": ("float32", {"compression": "deflate", "predictor": True, "tile": (64, 64)}),
    "packbits.tif": ("int16", {"compression": "packbits"}),
}
READINGS = """
[[rows]]
date = 2023-03-01
bucket = {volume_l = 200, fills = [[6.1], [6.4], [6.2]]}
[[rows]]
date = 2023-03-02
weir = {shape = "v-notch", head_m = 0.22}
[[rows]]
date = 2023-03-03
floats = {length_m = 10, bed = "small", soundings = [[0, 0], [0.5, 0.2], [1, 0]], runs = [[21], [22], [20]]}
[[rows]]
date = 2023-03-04
meter = {verticals = [[0, 0, 0], [0.4, 0.15, 0.3], [0.8, 0.15, 0.3], [1.2, 0, 0]]}
[[rows]]
date = 2023-03-05
salt = {file = "salt.csv", salt_kg = 0.1}
"""


def write_records(folder: Path) -> None:
    rain = river.made_up_rain()
    days = list(zip(rain.times.astype("datetime64[D]").tolist(), river.made_up_flow_m3s(rain), strict=True))
    tables = {
        "flow.csv": ["Date,Flow (m3/s)", *(f"{day},{flow:.5f}" for day, flow in days[-1500:])],
        "donor.csv": [
            "Date,Flow (m3/s)",
            *(f"{day},{flow * (3 + 0.3 * math.sin(day.toordinal())):.5f}" for day, flow in days),
        ],
        # Long enough that the wave has to be searched for.
        "salt.csv": [
            "Time (s),EC (uS/cm)",
            *(f"{s},{100 + 80 * math.exp(-((math.log(s / 300) / 0.15) ** 2)):.1f}" for s in range(5, 900, 5)),
        ],
        "año.csv": [
            "Fecha;Precipitación (mm)",
            *(f"{day:%d/%m/%Y};{mm:.1f}".replace(".", ",") for (day, _), mm in zip(days, rain.values, strict=True)),
        ],
    }
    for name, lines in tables.items():
        (folder / name).write_text("\r\n".join(lines), encoding="cp1252")
    if not (office := shutil.which("soffice")):
        sys.exit("LibreOffice is needed, to make an xls file.")
    with tempfile.TemporaryDirectory() as profile:
        words = [f"-env:UserInstallation={Path(profile).as_uri()}", "--headless", "--convert-to", "xls", "rain.xlsx"]
        subprocess.run([office, *words], cwd=folder, check=True, capture_output=True)


def write_studies(folder: Path, example: Path) -> list[str]:
    """Write a study for each method and for each gauging technique, with the example's plant; return their names."""
    study = tomllib.loads(example.read_text(encoding="utf-8"))
    study["site"] |= {"mean_rain_mm": 1100, "curve_number": 75, "permeable_pct": 40, "mean_flow_m3s": 0.1}
    records = {"flow": {"file": "flow.csv"}, "donor": {"file": "donor.csv", "area_km2": 3 * river.AREA_KM2}}
    regions: dict[str, dict[str, object]] = {"power-law": {"region": "sicily-1"}, "entropy": {"region": "brazos"}}
    regions["mip"] = {"options": {"mip_region": 3}}
    studies = {
        f"{one.name}.toml": study | records | {"method": {"name": one.name, **regions.get(one.name, {})}}
        for one in METHODS
    }
    studies["known.toml"] |= {"flow": {"curve_m3s": {"5": 0.6, "50": 0.15, "95": 0.04}}}
    studies["readings.toml"] = studies["record.toml"] | {"gaugings": tomllib.loads(READINGS)}
    for name, keys in studies.items():
        (folder / name).write_text(tomli_w.dumps(keys), encoding="utf-8")
    return list(studies)


def main(folder: Path) -> None:
    def answer(*words: str) -> dict[str, object]:
        command = [sys.executable, str(ROOT / "main.py"), *words]
        printed = subprocess.run(command, cwd=folder, check=True, stdout=subprocess.PIPE).stdout
        return {"words": words, "lines": [json.loads(line) for line in printed.splitlines()]}

    example = write_example(folder)
    write_records(folder)
    files = ["rain.xls", "año.csv"]
    for name in REAL_FILES:
        if (real := ROOT.parent / "shared" / "field-files" / name).is_file():
            files.append(Path(shutil.copy(real, folder)).name)
        else:
            print(f"{name} is not compared: there is no folder `shared` with it beside the project.")
    cases = [answer("run", example.name, "--json", "--save", SAVED)]
    cases.append(answer("run", SAVED, *write_studies(folder, example), "--json"))
    cases += [answer("read", name, "--kind", "rain", "--json") for name in files]
    ground = runpy.run_path(str(ROOT / "tests" / "made_up_ground.py"))
    intake = "--at={},{}".format(*ground["position_of"](ground["INTAKE"]))
    for name, (kind, packing) in TIFF_PACKINGS.items():
        ground["write_geotiff"](folder / name, ground["walled_valley"]().astype(kind), **packing)
        cases.append(answer("catchment", name, intake, "--json"))
    (folder / "expected.json").write_text(json.dumps({"saved": SAVED, "example": cases[0], "others": cases[1:]}))


if __name__ == "__main__":
    main(Path(sys.argv[1]).resolve())
