"""/batch, against the cost of its own JSON."""

import json
import random

from tests.support import MODELS, example, running

from .harness import paired, report, timer


def body(count):
    """All six models in turn, each with its own id and ordering cost."""
    rng, bases, items = random.Random(1), [example(model) for model in MODELS], []
    for n in range(count):
        base = bases[n % len(bases)]
        ordering_cost = base["parameters"]["ordering_cost"] * rng.uniform(0.8, 2)
        items.append(base | {"id": str(n), "parameters": base["parameters"] | {"ordering_cost": ordering_cost}})
    return json.dumps({"items": items}).encode()


def post(server, content, count):
    reply = server.http.post("/batch", content=content).content
    assert reply.count(b'"result":') == count
    return reply


def against_json(server, count):
    request = body(count)
    reply = json.loads(post(server, request, count))

    def load_and_dump():
        json.loads(request)
        json.dumps(reply)

    ours, theirs = paired(timer(post, server, request, count), timer(load_and_dump))
    measured = f"{ours / count * 1e6:.0f} µs, {theirs / count * 1e6:.0f} µs an item"
    report(f"`/batch` of {count:,} items, against the `json` module", measured, ours / theirs, most=1.5)


def run():
    with running() as server:
        against_json(server, 50_000)
        large, small = paired(*(timer(post, server, body(count), count) for count in (100_000, 10_000)), 3)
    report("`/batch` of 100,000 items, against 10,000", f"{large:.2f} s, {small:.2f} s", large / small, most=11)
