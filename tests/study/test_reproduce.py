import csv
import re
from statistics import fmean


def test_a_quick_run_writes_everything_and_its_page_agrees_with_its_runs(command, tmp_path):
    assert command("reproduce", "--quick", "-o", "out").returncode == 0
    figures = {f"figure{number}.{kind}" for number in range(1, 9) for kind in ("png", "svg")}
    assert {file.name for file in (tmp_path / "out").iterdir()} == figures | {
        "runs.csv",
        "index.html",
    }
    runs = list(csv.DictReader((tmp_path / "out/runs.csv").read_text().splitlines()))
    first = {
        m: [float(r["score"]) for r in runs if (r["figure"], r["method"]) == ("1", m)]
        for m in ("be", "best", "gtga")
    }
    share = 100 * fmean(ours / best for ours, best in zip(first["gtga"], first["be"], strict=True))
    page = (tmp_path / "out/index.html").read_text(encoding="utf-8")
    assert first["best"] == first["be"]
    assert re.search(rf"GTGA scores 96.70% of BE.*{share:.2f}%", page)
    assert "18 / 3 / 15" in page
