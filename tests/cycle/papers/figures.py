"""The generated tables of docs/papers.md. `make docs` rewrites them."""

import re
from collections import Counter

import lotwise
from lotwise.cycle.models import list_models
from tests.support import ROOT, cases

PAGE = ROOT / "docs/papers.md"
VERDICTS = ("reproduced", "times_reproduced", "priced_but_not_minimal", "within_2.5_percent", "not_reproduced")
CASE = {"due_before_stockout": "I", "due_after_stockout": "II"}


def published(row):
    return row["request"] | {"formulation": "published", "constraints": {"credit_case": row["printed"]["credit_case"]}}


def cost_at_printed_times(row):
    policy = {name: row["printed"][name] for name in ("cycle_time", "stockout_time") if name in row["printed"]}
    return lotwise.evaluate({"item": published(row), "policy": policy}).policy.total_cost


def fitting_verdicts(row):
    """Those whose definition the row meets, by our own results. A row can meet several."""
    printed, ours = row["printed"], lotwise.optimize(published(row))
    if "cycle_time" not in printed or printed.get("stockout_time", 0) > printed["cycle_time"]:
        return {"not_reproduced"}
    cost_gap = abs(ours.total_cost / printed["total_cost"] - 1)
    times = all(abs(getattr(ours, name) - printed[name]) <= 1.1e-4 for name in printed if name.endswith("_time"))
    if times and cost_gap <= 5e-5:
        return {"reproduced"}
    fits = {
        "times_reproduced": times,
        "priced_but_not_minimal": not times and abs(cost_at_printed_times(row) / printed["total_cost"] - 1) <= 5e-5,
        "within_2.5_percent": abs(ours.cycle_time / printed["cycle_time"] - 1) <= 0.025 and cost_gap <= 0.025,
        "not_reproduced": not times,
    }
    return {name for name, fit in fits.items() if fit}


def table(header, rows):
    return "".join(f"| {' | '.join(map(str, row))} |\n" for row in (header, ["---"] * len(header), *rows))


def examples_table(model):
    rows = []
    for example in model["examples"]:
        request = example["request"]
        results = {
            "printed": example["printed"],
            "published": dict(lotwise.optimize(request)),
            "exact": dict(lotwise.optimize({"model": model["name"], "parameters": request["parameters"]})),
        }
        for source, result in results.items():
            figures = (result.get(name) for name in ("stockout_time", "cycle_time", "order_quantity", "total_cost"))
            name = example["name"] if source == "printed" else ""
            rows.append([name, source, CASE[result["credit_case"]], *(f"{x:.6g}" if x else "–" for x in figures)])
    return table(["example", "result", "case", "t1", "T", "Q", "cost a year"], rows)


def blocks():
    papers = list_models()["models"][1:]
    judged = [(row, row["verdict"]) for row in cases("paper_rows")]
    counts = Counter((row["request"]["model"], found) for row, found in judged)
    totals = Counter(found for _, found in judged)
    rows = [[f"[`{m['name']}`](#{m['name']})", *(counts[m["name"], v] for v in VERDICTS)] for m in papers]
    made = {
        "verdicts": table(
            ["paper", *(v.replace("_", " ") for v in VERDICTS)], [*rows, ["all", *map(totals.get, VERDICTS)]]
        )
    }
    for model in papers:
        name = model["name"]
        pairs = [
            f"{p['symbol']} `{p['name']}`"
            for p in model["parameters"]
            if not p["name"].endswith(("_days", "holding_rate"))
        ]
        made[f"{name} symbols"] = f"**Symbols.** {', '.join(pairs)}.\n"
        made[f"{name} examples"] = examples_table(model)
        failed = [
            row["source"] for row, found in judged if row["request"]["model"] == name and found == "not_reproduced"
        ]
        made[f"{name} rows"] = f"**Rows that do not reproduce.** {'; '.join(failed)}.\n"
    return made


def regenerated():
    made = blocks()
    page = re.sub(
        r"<!-- (.+?) -->\n.*?<!-- end -->",
        lambda match: f"<!-- {match[1]} -->\n{made.pop(match[1])}<!-- end -->",
        PAGE.read_text(),
        flags=re.DOTALL,
    )
    assert not made, f"the page has no place for {list(made)}"
    return page


if __name__ == "__main__":
    PAGE.write_text(regenerated())
