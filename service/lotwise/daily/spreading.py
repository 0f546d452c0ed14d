"""Work that is spread over the cores in steps, between any two of which it can be stopped."""

from collections.abc import Callable, Generator, Sequence
from contextlib import closing
from typing import TypeAlias, TypeVar

from ..runtime.settings import Settings
from ..runtime.workers import run_chunks

Result = TypeVar("Result")
Work: TypeAlias = Generator[int, None, Result]  # where it may be stopped, it yields how many more tasks are done
Task: TypeAlias = Callable[[], Result]  # a `partial` of a module's function, so that it can travel to a cluster

LARGEST_CHUNK = 16  # tasks, of some milliseconds each
CHUNKS_A_THREAD = 2


def run_all(tasks: Sequence[Task[Result]]) -> list[Result]:
    return [task() for task in tasks]


def chunks_of(tasks: Sequence[Result], settings: Settings, largest: int = LARGEST_CHUNK) -> list[Sequence[Result]]:
    size = max(min(len(tasks) // (CHUNKS_A_THREAD * settings.threads), largest), 1)
    return [tasks[start : start + size] for start in range(0, len(tasks), size)]


def spread(tasks: Sequence[Task[Result]], settings: Settings) -> Work[list[Result]]:
    results: list[Result] = []
    with closing(run_chunks(run_all, chunks_of(tasks, settings), settings)) as chunks:
        for chunk in chunks:
            results += chunk
            yield len(chunk)
    return results


Inquiry: TypeAlias = Generator[Sequence[Task[object]], list[object], Result]


def together(inquiries: Sequence[Inquiry[Result]], settings: Settings) -> Work[list[Result]]:
    """Run several inquiries in step, so that many small suppliers fill the cores as one large one does.

    An inquiry yields a list of tasks, is sent their results, and so on until it returns.
    """
    results: dict[int, Result] = {}
    answers: dict[int, list[object] | None] = dict.fromkeys(range(len(inquiries)))
    while answers:
        asked: dict[int, Sequence[Task[object]]] = {}
        for position, answer in answers.items():
            try:
                asked[position] = next(inquiries[position]) if answer is None else inquiries[position].send(answer)
            except StopIteration as ended:
                results[position] = ended.value
            yield 0
        done = iter((yield from spread([task for tasks in asked.values() for task in tasks], settings)))
        answers = {position: [next(done) for _ in tasks] for position, tasks in asked.items()}
    return [results[position] for position in range(len(inquiries))]


def ask(tasks: Sequence[Task[Result]]) -> Inquiry[list[Result]]:
    """Within an inquiry: `results = yield from ask(tasks)`."""
    return (yield tasks)  # type: ignore[return-value]
