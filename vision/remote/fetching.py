"""Has Ollama download a model."""

import time
from collections.abc import Callable

from vision.errors import VisionError
from vision.remote.exchange import LOADING_S, Cancelled, Exchange, json_object, never
from vision.remote.servers import Server

SUGGESTED_MODEL, SUGGESTED_SIZE = "qwen3-vl:4b-instruct", "about 3 GB"
"""Small enough for a laptop, and it answers without thinking first."""
_MAX_PROGRESS_BYTES = 2**30  # Ollama reports many times a second, for hours on a slow line


def fetch_model(
    ollama: Server,
    name: str,
    on_progress: Callable[[float], None],
    cancelled: Cancelled = never,
) -> None:
    """Report the share that is done, until all is. Ollama keeps what it has, so a second try resumes."""
    layers: dict[str, tuple[int, int]] = {}
    with Exchange(f"{ollama.root}/api/pull", {"model": name}, None, cancelled, _MAX_PROGRESS_BYTES) as pull:
        try:
            pull.status(time.monotonic() + LOADING_S)
            while line := pull.line(time.monotonic() + LOADING_S):
                report = json_object(line)
                if "error" in report:
                    cause = " ".join("".join(filter(str.isprintable, str(report["error"]))).split())[:200]
                    raise VisionError(
                        f"Ollama could not fetch {name} ({cause}). Check the name, the network and the disk."
                    )
                if report.get("status") == "success":
                    on_progress(1.0)
                    return
                done, total = report.get("completed", 0), report.get("total")
                if isinstance(done, int) and isinstance(total, int) and total > 0:
                    layers[str(report.get("digest"))] = done, total
                    done_bytes, total_bytes = map(sum, zip(*layers.values(), strict=True))
                    on_progress(done_bytes / total_bytes)
        except TimeoutError:
            pass
    raise VisionError(f"Ollama stopped before it had fetched {name}. Try again: it goes on where it stopped.")
