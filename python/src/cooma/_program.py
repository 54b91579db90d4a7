"""Runs the program: its temporary files, its progress, its messages and its end."""

from __future__ import annotations

import importlib.util
import json
import os
import selectors
import signal
import subprocess
import sys
import tempfile
from collections.abc import Generator, Iterable, Iterator
from concurrent.futures import Future, ThreadPoolExecutor
from contextlib import ExitStack, closing
from typing import IO, TYPE_CHECKING, NoReturn, TypedDict

import pyarrow as pa
import pyarrow.parquet as pq
from tqdm import tqdm

import _cooma_program
from cooma._messages import CoomaError, Diagnostic, failure, log, spell, warn

if TYPE_CHECKING:
    from typing_extensions import Self

STATUS_AT_LIMIT = 3
# The command shows all notes. Here notes are only logged, and these are too important for that.
_NOTES_THAT_WARN = {"direction-dropped", "merged-unicode-forms", "store-unfinished", "store-shard"}
_NOTES_FOR_A_SHELL = {"advice", "next-command", "done"}


class _Progress(TypedDict):
    done: float
    stage: str


class _Event(TypedDict, total=False):
    diagnostic: Diagnostic
    progress: _Progress
    text: str


class Call(ExitStack):
    """One run of the program. Leaving its `with` block removes its files and ends its process."""

    def __init__(self, *arguments: str, progress: bool | None = None) -> None:
        super().__init__()
        self.arguments = list(arguments)
        self.hidden_paths: dict[str, str] = {}
        self.notes: list[str] = []
        self.stopped_at_limit = False
        self._progress = progress
        self._bar: tqdm[NoReturn] | None = None
        self._files: list[IO[bytes]] = []
        self._writes: list[Future[None]] = []
        self._refusal: Diagnostic | None = None
        self._other_words: list[str] = []

    def add(self, keyword: str, *values: object) -> Self:
        """Give a flag, once for each value."""
        self.arguments += (f"--{keyword.replace('_', '-')}={value}" for value in values)
        return self

    def _file(self, keyword: str, prefix: str = "") -> IO[bytes]:
        # The file has no name, so it is gone with this process even after a kill.
        file = self.enter_context(tempfile.TemporaryFile())  # noqa: SIM115
        path = f"/dev/fd/{file.fileno()}"
        self._files.append(file)
        self.hidden_paths[path] = keyword
        self.add(keyword, prefix + path)
        return file

    def add_table(self, keyword: str, table: pa.Table) -> None:
        """Give a flag a table, as a Parquet file."""
        file = self._file(keyword)
        options = {"compression": "none", "use_dictionary": False, "write_statistics": False}
        # Arrow writes on one core, so each table gets a thread.
        self._writes.append(self.enter_context(ThreadPoolExecutor(1)).submit(pq.write_table, table, file, **options))

    def add_lines(self, keyword: str, lines: Iterable[str]) -> None:
        """Give a flag more names than a command line holds."""
        self._file(keyword, prefix="@").write("\n".join(lines).encode())

    def output(self) -> bytes:
        """Run the program to its end, and return what it printed."""
        return b"".join(self.chunks())

    def chunks(self) -> Iterator[bytes]:
        """Start the program, and return its output in pieces. It waits while they are not taken."""
        return self.enter_context(closing(self._run()))

    def _run(self) -> Generator[bytes, None, None]:
        for write in self._writes:
            write.result()
        for file in self._files:
            file.seek(0)
        # In a session of its own the program gets one interrupt, ours. It also stops if this process dies.
        with subprocess.Popen(
            [_cooma_program.path(), self.arguments[0], "--messages=json", *self.arguments[1:]],
            stdin=subprocess.PIPE,
            stdout=subprocess.PIPE,
            stderr=subprocess.PIPE,
            pass_fds=[file.fileno() for file in self._files],
            start_new_session=True,
            env={**os.environ, "COOMA_STOP_WITH_STDIN": "1"},
        ) as process:
            try:
                yield from self._listen(process)
                process.wait()
            finally:
                _stop(process)
                if self._bar is not None:
                    self._bar.close()
        self.stopped_at_limit = process.returncode == STATUS_AT_LIMIT
        if process.returncode != 0 and not self.stopped_at_limit:
            raise self._failure(process.returncode)

    def _listen(self, process: subprocess.Popen[bytes]) -> Iterator[bytes]:
        assert process.stdout
        assert process.stderr
        unfinished_line = b""
        with selectors.DefaultSelector() as selector:
            for pipe in (process.stderr, process.stdout):
                selector.register(pipe, selectors.EVENT_READ)
            while selector.get_map():
                for ready, _ in selector.select():
                    chunk = os.read(ready.fd, 1 << 16)
                    if not chunk:
                        selector.unregister(ready.fd)
                    elif ready.fileobj is process.stdout:
                        yield chunk
                    else:
                        *lines, unfinished_line = (unfinished_line + chunk).split(b"\n")
                        for line in lines:
                            self._take(line.decode(errors="replace"))

    def _take(self, line: str) -> None:
        event: _Event = json.loads(line) if line.startswith('{"') else {"text": line}
        if "progress" in event:
            self._show(event["progress"])
        elif "text" in event:
            self._other_words.append(event["text"])
        elif (diagnostic := event["diagnostic"])["severity"] == "error":
            self._refusal = diagnostic
        elif diagnostic["severity"] == "warning" or diagnostic["code"] in _NOTES_THAT_WARN:
            warn(spell(diagnostic, self.hidden_paths))
        elif diagnostic["code"] not in _NOTES_FOR_A_SHELL:
            self.notes.append(spell(diagnostic, self.hidden_paths))
            log.info("%s", self.notes[-1])

    def _show(self, progress: _Progress) -> None:
        if self._bar is None:
            self._bar = _new_bar(self.arguments[0], self._progress)
        self._bar.set_postfix_str(progress["stage"], refresh=False)
        self._bar.update(progress["done"] - self._bar.n)

    def _failure(self, status: int) -> CoomaError:
        if self._refusal:
            return failure(status, self._refusal["code"], spell(self._refusal, self.hidden_paths))
        if status == -signal.SIGKILL:
            return CoomaError("the program was killed, perhaps for lack of memory; a store keeps its last checkpoint")
        if status < 0 or status > 128:
            return CoomaError(
                f"the program was stopped by signal {abs(status) % 128}; a store keeps its last checkpoint"
            )
        return CoomaError("\n".join([f"the program failed with status {status}", *self._other_words[:10]]))


def _stop(process: subprocess.Popen[bytes]) -> None:
    """Let the program save a checkpoint and end. Another interrupt kills it, which loses only the latest work."""
    if process.poll() is not None:
        return
    try:
        process.send_signal(signal.SIGINT)
        assert process.stdout
        process.stdout.close()  # or it might wait to write
        process.communicate()
    except BaseException:
        os.killpg(process.pid, signal.SIGKILL)
        process.wait()
        raise


def _new_bar(title: str, wanted: bool | None) -> tqdm[NoReturn]:
    """Return a bar. Unless it is asked for, it shows only in a notebook or a terminal, and only after a second."""
    in_notebook = "ipykernel" in sys.modules
    kind: type[tqdm[NoReturn]] = tqdm
    if in_notebook and importlib.util.find_spec("ipywidgets"):
        from tqdm.auto import tqdm as kind  # type: ignore[assignment]
    return kind(
        desc=title,
        total=1,
        bar_format="{l_bar}{bar}| {elapsed}{postfix}",
        disable=not (in_notebook or sys.stderr.isatty()) if wanted is None else not wanted,
        delay=0 if wanted else 1,
        miniters=0,
        leave=False,
    )
