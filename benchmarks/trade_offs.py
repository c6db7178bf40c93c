"""A class's alternatives side by side, against their targets, and the time to answer --why."""

import argparse
import json
from itertools import permutations
from operator import le

from benchmarks.common import SHARED, command, header, row

CLASSES = SHARED / "data" / "classes"
RULES = [
    *("--same", "Section", "--free", "Free", "--not-with", "Not with"),
    *("--never-alone", "Gender=woman", "--work-with", "Work with", "--balance", "Grade=3"),
]
SHOWN = ("listed", "rank", "work-with", "balance", "score")


def split(name, *flags):
    files = CLASSES / f"{name}.csv", "--projects", CLASSES / f"{name}-projects.csv"
    output, seconds, _ = command("split", *files, *RULES, *flags, "--json")
    return json.loads(output), seconds


def values(result):
    return {measure["name"]: measure["value"] for measure in result["measures"]}


def alternatives(name, count, seconds):
    result, spent = split(name, "--alternatives", count, "--time-limit", seconds)
    print(f"{name}: {spent:.1f} s in all, {result['seconds']:.1f} s of search")
    header("Split", *SHOWN, "Gain over random", "Flags")
    splits = [result | {"label": "Default", "flags": []}, *result["alternatives"]]
    for each in splits:
        gain = f"{each['gain'] / each['random_gain'] - 1:+.0%}"
        row(each["label"], *map(values(each).get, SHOWN), gain, " ".join(each["flags"]))
    own, *others = found = list(map(values, splits))
    signed = [[-v if name == "score" else v for name, v in each.items()] for each in found]
    targets = {
        "Nobody is off their list": not any(each["listed"] for each in found),
        "One meets every request": any(not each["work-with"] for each in others),
        "One scores a tenth more": any(each["score"] >= 1.1 * own["score"] for each in others),
        "None is as good as another": not any(
            all(map(le, *pair)) for pair in permutations(signed, 2)
        ),
    }
    header("Target", "Met")
    for target, is_met in targets.items():
        row(target, "yes" if is_met else "NO")
    return result


def why(name, person, seconds):
    result, spent = split(name, "--why", person, "--time-limit", seconds)
    print(f"\n--why {person}: {spent:.1f} s in all")
    header("Wish", *SHOWN, "People who lose", "Proved")
    row("None", *map(values(result).get, SHOWN), "", result["status"] == "optimal")
    for answer in result["why"]:
        if answer["teams"]:
            losers = len({loss["name"] for loss in answer["losses"]})
            row(answer["wish"], *map(values(answer).get, SHOWN), losers, answer["proved"])
        else:
            row(answer["wish"], answer["reason"])


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("name", nargs="?", default="planted100")
    parser.add_argument("--count", type=int, default=3)
    parser.add_argument("--seconds", type=float, default=30)
    parser.add_argument("--why", action="store_true", help="also ask about one unmet wish")
    options = parser.parse_args()
    main = alternatives(options.name, options.count, options.seconds)
    if options.why:
        why(options.name, main["disappointed"][0]["name"], 10)
